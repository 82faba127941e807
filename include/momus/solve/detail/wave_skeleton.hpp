#pragma once

// Over a body of finite size, plane waves from close directions are nearly dependent. So a few of them make
// all the others, and only those few need a solve.

#include <momus/assembly/selection.hpp>
#include <momus/geometry/triangle_mesh.hpp>
#include <momus/physics/plane_wave.hpp>
#include <momus/solve/detail/complex_products.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace momus::detail {

/// Wave j is the sum over i of weights(i, j) times wave chosen[i].
struct wave_skeleton {
    selection chosen;
    complex_matrix weights;
};

/// The box around a mesh, over which the mean product of two plane waves has a closed form.
struct wave_box {
    vec3<double> centre, half;

    explicit wave_box(const triangle_mesh<double>& mesh) {
        for (const auto axis : {&vec3<double>::x, &vec3<double>::y, &vec3<double>::z}) {
            double low = mesh.corners(0)[0].*axis, high = low;
            for (const triangle& corners : mesh.triangles()) {
                for (const std::size_t node : corners) {
                    low = std::min(low, mesh.nodes()[node].*axis);
                    high = std::max(high, mesh.nodes()[node].*axis);
                }
            }
            centre.*axis = (low + high) / 2;
            half.*axis = (high - low) / 2;
        }
    }

    /// Of E and H together, with phases taken at the centre. It is 1 for a wave and itself.
    [[nodiscard]] double overlap(const plane_wave<double>& a, const plane_wave<double>& b) const {
        const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(x) / x; };
        const vec3<double> beat = a.k().real() * (a.from() - b.from());
        return (dot(a.electric_axis(), b.electric_axis()) + dot(a.magnetic_axis(), b.magnetic_axis())) / 2 *
               sinc(beat.x * half.x) * sinc(beat.y * half.y) * sinc(beat.z * half.z);
    }
};

/// By a pivoted Cholesky factorisation of the overlaps. As those are squares, their rounding hides an error
/// under 3e-7; if the tolerance needs less, every wave is chosen.
inline wave_skeleton skeleton_of(const std::vector<plane_wave<double>>& waves,
                                 const triangle_mesh<double>& mesh, double tolerance) {
    constexpr double margin = 30; // the error in the box's corners is far above its mean
    constexpr double rounding = 1e-13;
    const Eigen::Index count = as_index(waves.size());
    const double goal = power(tolerance / margin, 2);
    if (goal < rounding)
        return {consecutive(0, waves.size()), complex_matrix::Identity(count, count)};

    const wave_box box(mesh);
    selection chosen;
    std::vector<dense_vector<double>> factor;
    dense_vector<double> left = dense_vector<double>::Ones(count); // of each wave, squared
    while (left.maxCoeff() > goal) {
        // Not the largest itself: rounding would break its ties, and processes must choose alike.
        const double enough = 0.7 * left.maxCoeff();
        Eigen::Index pivot = 0;
        while (left(pivot) < enough)
            ++pivot;
        dense_vector<double> row(count);
        for (Eigen::Index j = 0; j < count; ++j)
            row(j) = box.overlap(waves[as_size(pivot)], waves[as_size(j)]);
        for (const dense_vector<double>& earlier : factor)
            row -= earlier(pivot) * earlier;
        row /= std::sqrt(left(pivot));
        left -= row.cwiseAbs2();
        left(pivot) = 0;
        chosen.push_back(as_size(pivot));
        factor.push_back(std::move(row));
    }

    complex_matrix weights(as_index(chosen.size()), count);
    for (std::size_t i = chosen.size(); i-- > 0;) {
        const dense_vector<double> row = factor[i];
        for (std::size_t later = i + 1; later < chosen.size(); ++later)
            factor[i] -= row(as_index(chosen[later])) * factor[later];
        factor[i] /= row(as_index(chosen[i]));
        for (Eigen::Index j = 0; j < count; ++j) {
            const plane_wave<double>& wave = waves[as_size(j)];
            const double lead = wave.k().real() * dot(wave.from() - waves[chosen[i]].from(), box.centre);
            weights(as_index(i), j) = factor[i](j) * std::polar(1.0, lead);
        }
    }
    return {std::move(chosen), std::move(weights)};
}

} // namespace momus::detail
