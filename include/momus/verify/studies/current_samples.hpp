#pragma once

// A current at the points of a rule, and integrals as sums over them.

#include <momus/assembly/rwg_space.hpp>
#include <momus/core/detail/compensated_sum.hpp>
#include <momus/core/detail/memory.hpp>
#include <momus/core/detail/parallel.hpp>
#include <momus/core/matrix.hpp>
#include <momus/operators/form.hpp>
#include <momus/physics/manufactured_problem.hpp>
#include <momus/quadrature/triangle_rule.hpp>

#include <functional>
#include <vector>

namespace momus::detail {

/// The degrees that a rule is raised through until an integral is at round-off.
inline constexpr std::array rising_degrees{5, 7, 9, 13, 17, 21, 27, 33, 41, 51, 65, 81, 99};

template <class T>
struct current_sample {
    vec3<T> position, normal, current;
    T divergence{}, area{};

    [[nodiscard]] basis_value<T> function() const { return {current, divergence, normal}; }
};

template <class T>
using current_samples = std::vector<current_sample<T>>;

/// Calls current(triangle, s, t, position, normal) at each point, and keeps those where it flows.
template <RealScalar T, class Current>
current_samples<T> sample_on(const triangle_mesh<T>& mesh, const any_surface<T>& surface,
                             const triangle_rule<T>& rule, const Current& current, int threads) {
    constexpr std::size_t triangles_at_once = 16;
    const std::size_t count = mesh.triangles().size() * rule.points.size();
    require_memory(2.0 * static_cast<double>(count) * sizeof(current_sample<T>), "the quadrature points");
    current_samples<T> samples(count);
    parallel_chunks(
        mesh.triangles().size(), triangles_at_once, {threads}, [&](std::size_t begin, std::size_t end) {
            current_sample<T>* next = &samples[begin * rule.points.size()];
            for (std::size_t triangle = begin; triangle < end; ++triangle) {
                const triangle_corners<T> corners = mesh.corners(triangle);
                for (const auto& [s, t, weight] : rule.points) {
                    const surface_point<T> point = surface.at(corners, s, t);
                    const T stretch = norm(point.area_normal());
                    const vec3<T> normal = point.area_normal() / stretch;
                    const basis_value<T> u = current(triangle, s, t, point.position, normal);
                    *next++ = {point.position, normal, u.value, u.divergence, weight * stretch / T(2)};
                }
            }
        });
    std::erase_if(samples, [](const current_sample<T>& sample) {
        return sample.current == vec3<T>{} && sample.divergence == T(0);
    });
    return samples;
}

/// A current with its divergence, at (position, unit normal).
template <class T>
using current_field = std::function<basis_value<T>(const vec3<T>&, const vec3<T>&)>;

/// The divergence is zero unless it is both wanted and known.
template <RealScalar T>
current_field<T> field_of(const manufactured_problem<T>& problem, bool with_divergence) {
    return [current = problem.current, divergence = with_divergence ? problem.divergence : nullptr](
               const vec3<T>& x, const vec3<T>& normal) {
        return basis_value<T>{current(x, normal), divergence ? divergence(x, normal) : T(0), normal};
    };
}

template <RealScalar T>
current_samples<T> sample_current(const current_field<T>& current, const triangle_mesh<T>& mesh,
                                  const any_surface<T>& surface, const triangle_rule<T>& rule, int threads) {
    const auto at = [&](std::size_t, const T&, const T&, const vec3<T>& x, const vec3<T>& normal) {
        return current(x, normal);
    };
    return sample_on(mesh, surface, rule, at, threads);
}

/// Samples the RWG expansion with these coefficients.
template <RealScalar T>
current_samples<T> sample_expansion(const dense_vector<T>& coefficients, const rwg_space<T>& space,
                                    const triangle_rule<T>& rule, int threads) {
    const auto at = [&](std::size_t triangle, const T& s, const T& t, const vec3<T>&, const vec3<T>& normal) {
        const surface_point<T> point = space.point(triangle, s, t);
        const auto functions = unit_flux_functions(point, s, t);
        const T jacobian = dot(point.area_normal(), normal);
        basis_value<T> sum{{}, T(0), normal};
        space.for_each_piece(triangle, [&](std::size_t corner, const rwg_piece<T>& piece) {
            const T share = piece.factor * coefficients(as_index(piece.unknown)) / jacobian;
            sum.value += share * functions[corner];
            sum.divergence += T(2) * share;
        });
        return sum;
    };
    return sample_on<T>(space.mesh(), {}, rule, at, threads);
}

/// ∫ integrand(sample) dS. The thread count changes no bit.
template <RealScalar T>
T integral_of(const current_samples<T>& samples, const std::function<T(const current_sample<T>&)>& integrand,
              const execution& how) {
    constexpr std::size_t samples_at_once = 256;
    std::vector<T> shares(samples.size());
    parallel_chunks(samples.size(), samples_at_once, how, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            shares[i] = samples[i].area * integrand(samples[i]);
    });
    compensated_sum<T> sum;
    for (const T& share : shares)
        sum += share;
    return sum.value();
}

} // namespace momus::detail
