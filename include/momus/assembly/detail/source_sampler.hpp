#pragma once

#include <momus/assembly/rwg_space.hpp>
#include <momus/core/matrix.hpp>
#include <momus/physics/field.hpp>
#include <momus/quadrature/rule_of_degree.hpp>
#include <momus/quadrature/to_tolerance.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

namespace momus::detail {

/// J and its surface divergence at a quadrature point, each times the area that the point stands for.
template <RealScalar T>
struct source_sample {
    vec3<T> position;
    complex_vec3<T> moment;
    std::complex<T> outflow;
};

template <RealScalar T, class Geometry>
void require_coefficients(const rwg_space<T, Geometry>& space,
                          const dense_vector<std::complex<T>>& coefficients) {
    if (as_size(coefficients.size()) != space.size())
        throw argument_error(text("the current has ", coefficients.size(),
                                  " coefficients, but its space has ", space.size(), " unknowns"));
}

template <RealScalar T, class Geometry>
source_sample<T> sample_source(const rwg_space<T, Geometry>& space,
                               const dense_vector<std::complex<T>>& coefficients, std::size_t triangle,
                               const triangle_point<T>& at) {
    const surface_point<T> point = space.point(triangle, at.s, at.t);
    const std::array<vec3<T>, 3> functions = unit_flux_functions(point, at.s, at.t);
    source_sample<T> sample{point.position, {}, {}};
    space.for_each_piece(triangle, [&](std::size_t i, const rwg_piece<T>& piece) {
        const std::complex<T> flux = coefficients(as_index(piece.unknown)) * T(piece.factor * at.weight);
        sample.moment += flux * (functions[i] / T(2));
        sample.outflow += flux;
    });
    return sample;
}

/// Quadrature over a whole current, fine enough for the field that it radiates. Triangles are halved until
/// each cell is small beside the wavelength, the surface's curvature and its distance from the observer.
template <RealScalar T, class Geometry>
class source_sampler {
public:
    source_sampler(const rwg_space<T, Geometry>& space, const dense_vector<std::complex<T>>& coefficients,
                   double wavenumber, double tolerance)
        : space_(space), coefficients_(coefficients), wavenumber_(wavenumber), tolerance_(tolerance) {
        require_reachable<T>(tolerance);
        require_coefficients(space, coefficients);
        if (constexpr double most = 100;
            wavenumber * std::sqrt(to_double(squared_longest_edge(space.mesh()))) > most)
            throw accuracy_error("the tolerance cannot be kept on triangles that span so many wavelengths");
        for (int degree = 0; degree <= degree_for(largest_closeness, largest_phase); ++degree)
            rules_.push_back(rule_of_degree<T>(degree));
    }

    /// Calls visit(sample) over the surface. With no observer, it is infinitely far away.
    template <class Visit>
    void for_each(const std::optional<vec3<T>>& observer, const Visit& visit) const {
        std::vector<cell> pending;
        for (std::size_t triangle = 0; triangle < space_.mesh().triangles().size(); ++triangle) {
            pending.push_back({{{T(0), T(0), T(0)}, {T(1), T(0), T(0)}, {T(0), T(1), T(0)}}});
            while (!pending.empty()) {
                const cell piece = pending.back();
                pending.pop_back();
                const triangle_rule<T>* rule = rule_or_halves(triangle, piece, observer, pending);
                for (std::size_t i = 0; rule != nullptr && i < rule->points.size(); ++i) {
                    const triangle_point<T>& point = rule->points[i];
                    const surface_point<T> at = planar{}.at(piece, point.s, point.t);
                    visit(sample_source(space_, coefficients_, triangle,
                                        {at.position.x, at.position.y, point.weight * at.area_normal().z}));
                }
            }
        }
    }

private:
    using cell = triangle_corners<T>; // in the plane of s and t

    static constexpr double largest_closeness = 0.4, largest_phase = 2;

    /// The arguments are a cell's radius over the distance to a singularity, and times the wavenumber.
    [[nodiscard]] int degree_for(double closeness, double phase) const {
        int degree = 1;
        for (double near = 1, wave = 1; degree < 3 || near + wave > tolerance_; ++degree) {
            near *= 0.75 * closeness;
            wave *= phase / degree;
        }
        return degree;
    }

    /// The cell's rule, or none after adding its two halves to `pending`.
    const triangle_rule<T>* rule_or_halves(std::size_t triangle, const cell& piece,
                                           const std::optional<vec3<T>>& observer,
                                           std::vector<cell>& pending) const {
        const auto in_space = [&](const vec3<T>& at) { return space_.point(triangle, at.x, at.y).position; };
        const vec3<T> centre = in_space((piece[0] + piece[1] + piece[2]) / T(3));
        const triangle_corners<T> corners{in_space(piece[0]), in_space(piece[1]), in_space(piece[2])};
        double radius = 0;
        for (const vec3<T>& corner : corners)
            radius = std::max(radius, to_double(norm(corner - centre)));
        double reach = space_.geometry().radius_of_curvature();
        if (observer)
            reach = std::min(reach, to_double(norm(*observer - centre)));
        if (radius <= largest_closeness * reach && radius * wavenumber_ <= largest_phase)
            return &rules_[static_cast<std::size_t>(degree_for(radius / reach, radius * wavenumber_))];

        // The coordinates' own rounding, over the distance, is an error in the field.
        const T extent = norm(centre) + norm(space_.mesh().corners(triangle)[0] - centre) +
                         norm(space_.mesh().corners(triangle)[1] - centre);
        if (observer && !(16 * reach * tolerance_ > to_double(epsilon<T>() * extent) &&
                          reach > 64 * to_double(epsilon<T>() * extent)))
            throw accuracy_error(text("the field at ", vec_cast<double>(*observer), " cannot be had to ",
                                      tolerance_, ": that point is on triangle ", triangle,
                                      ", or too close to it"));
        const auto length = [&](std::size_t i) { return squared_norm(corners[(i + 1) % 3] - corners[i]); };
        const std::size_t longest = std::ranges::max(std::array<std::size_t, 3>{0, 1, 2}, {}, length);
        const vec3<T>&from = piece[longest], &to = piece[(longest + 1) % 3], &apex = piece[(longest + 2) % 3];
        pending.push_back({from, (from + to) / T(2), apex});
        pending.push_back({(from + to) / T(2), to, apex});
        return nullptr;
    }

    const rwg_space<T, Geometry>& space_;
    const dense_vector<std::complex<T>>& coefficients_;
    double wavenumber_, tolerance_;
    std::vector<triangle_rule<T>> rules_; // by degree
};

} // namespace momus::detail
