#pragma once

// The separable engine: the double integrals of the manufactured kernel at a cost linear in the mesh. It
// shares no loop with the pairwise one, and so checks it. With positions taken from the centre, and w the
// test function or n × that,
//
//     w·(u × (x − x')) = (x × w)·u − w·(u × x'),
//
// so each product in the kernel gives K six products of a test moment and a source moment. It gives the
// vector potential three, and the scalar potential one.

#include <momus/assembly/rwg_space.hpp>
#include <momus/core/detail/compensated_sum.hpp>
#include <momus/core/detail/parallel.hpp>
#include <momus/core/matrix_view.hpp>
#include <momus/operators/form.hpp>
#include <momus/physics/detail/separated_green.hpp>
#include <momus/quadrature/triangle_rule.hpp>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace momus::detail {

/// The real double integrals that L and K are made of.
enum class layer { rotated, tangential, vector_potential, scalar_potential };

enum class pair_side { test, source };

template <class T>
using moment_pair = std::array<vec3<T>, 2>;

/// How many of the six numbers of a `moment_pair` it uses.
inline std::size_t moment_width(layer which) {
    return which == layer::scalar_potential ? 1 : which == layer::vector_potential ? 3 : 6;
}

template <RealScalar T>
moment_pair<T> moments_of(layer which, pair_side side, const basis_value<T>& f, const vec3<T>& x) {
    if (which == layer::scalar_potential)
        return {vec3<T>{f.divergence, T(0), T(0)}, {}};
    if (which == layer::vector_potential)
        return {f.value, {}};
    if (side == pair_side::source)
        return {f.value, cross(f.value, x)};
    const vec3<T> w = which == layer::rotated ? cross(f.normal, f.value) : f.value;
    return {cross(x, w), -w};
}

template <class T>
struct point_moments {
    vec3<T> position;
    moment_pair<T> moments;
};

/// The sum of add(i, sums) over i, where that adds to `size` moments: short plain sums inside a compensated
/// one.
template <RealScalar T, class Add>
std::vector<moment_pair<T>> summed_moments(std::size_t count, std::size_t size, const Add& add) {
    constexpr std::size_t run = 32;
    std::vector<std::array<compensated_sum<vec3<T>>, 2>> totals(size);
    std::vector<moment_pair<T>> sums(size);
    for (std::size_t first = 0; first < count; first += run) {
        for (std::size_t i = first; i < std::min(first + run, count); ++i)
            add(i, sums);
        for (std::size_t k = 0; k < size; ++k)
            for (std::size_t i = 0; i < 2; ++i)
                totals[k][i] += std::exchange(sums[k][i], {});
    }
    for (std::size_t k = 0; k < size; ++k)
        sums[k] = {totals[k][0].value(), totals[k][1].value()};
    return sums;
}

/// Adds φ_k(x) times these moments to each sums[k].
template <RealScalar T>
void add_moments(std::vector<moment_pair<T>>& sums, const separated_green<T>& green,
                 const point_moments<T>& point) {
    const moment_pair<T> moments = point.moments; // a copy cannot alias the sums, so it stays in registers
    green.for_each_factor(point.position, [&](std::size_t k, const T& factor) {
        sums[k][0] += factor * moments[0];
        sums[k][1] += factor * moments[1];
    });
}

/// Σ kernel(x, x') moments(x') over some points, at a cost that does not grow with their number.
template <RealScalar T>
class separable_sum {
public:
    separable_sum(separated_green<T> green, const std::vector<point_moments<T>>& sources)
        : green_(std::move(green)),
          moments_(summed_moments<T>(sources.size(), green_.size(), [&](std::size_t i, auto& sums) {
              add_moments(sums, green_, sources[i]);
          })) {
        for (std::size_t k = 0; k < moments_.size(); ++k)
            for (vec3<T>& moment : moments_[k])
                moment = green_.weight(k) * moment;
    }

    moment_pair<T> operator()(const vec3<T>& x) const {
        moment_pair<T> sum{};
        green_.for_each_factor(x, [&](std::size_t k, const T& factor) {
            sum[0] += factor * moments_[k][0];
            sum[1] += factor * moments_[k][1];
        });
        return sum;
    }

private:
    separated_green<T> green_;
    std::vector<moment_pair<T>> moments_;
};

/// The moments of one basis function, for each product in the kernel.
template <RealScalar T>
std::vector<moment_pair<T>> function_moments(const separated_green<T>& green, layer which, pair_side side,
                                             const rwg_space<T>& space, std::size_t unknown,
                                             const triangle_rule<T>& rule) {
    std::vector<moment_pair<T>> sums(green.size());
    for (const std::size_t triangle : space.support(unknown)) {
        if (triangle == no_triangle)
            continue;
        const triangle_corners<T> corners = space.mesh().corners(triangle);
        const vec3<T> normal = normalized(area_normal(corners));
        space.for_each_piece(triangle, [&](std::size_t corner, const rwg_piece<T>& piece) {
            if (piece.unknown != unknown)
                return;
            for (const auto& [s, t, weight] : rule.points) {
                const surface_point<T> point = planar{}.at(corners, s, t);
                const T flux = piece.factor * weight;
                const basis_value<T> f{T(flux / T(2)) * unit_flux_functions(point, s, t)[corner], flux,
                                       normal};
                add_moments(sums, green,
                            {point.position, moments_of(which, side, f, point.position - green.centre())});
            }
        });
    }
    return sums;
}

/// Fills `moment_width` columns for each product in the kernel. Each unknown has a row for each of `scales`,
/// which multiplies it. The integral is the test moments times the transposed source moments.
template <RealScalar T>
void basis_moments(const matrix_view<T>& moments, const std::vector<T>& scales,
                   const separated_green<T>& green, layer which, pair_side side, const rwg_space<T>& space,
                   const triangle_rule<T>& rule, const execution& how) {
    constexpr std::size_t unknowns_at_once = 256;
    parallel_chunks(space.size(), unknowns_at_once, how, [&](std::size_t begin, std::size_t end) {
        // Gathered here, so that each column of the result is written in one run.
        std::vector<T> rows((end - begin) * moments.columns);
        T* next = rows.data();
        for (std::size_t unknown = begin; unknown < end; ++unknown) {
            const auto sums = function_moments(green, which, side, space, unknown, rule);
            for (std::size_t k = 0; k < sums.size(); ++k) {
                const T weight = side == pair_side::test ? green.weight(k) : T(1);
                const vec3<T> a = weight * sums[k][0], b = weight * sums[k][1];
                const std::array all{a.x, a.y, a.z, b.x, b.y, b.z};
                next = std::copy_n(all.begin(), moment_width(which), next);
            }
        }
        for (std::size_t j = 0; j < moments.columns; ++j)
            for (std::size_t part = 0; part < scales.size(); ++part)
                for (std::size_t i = begin; i < end; ++i)
                    moments(scales.size() * i + part, j) =
                        scales[part] * rows[(i - begin) * moments.columns + j];
    });
}

} // namespace momus::detail
