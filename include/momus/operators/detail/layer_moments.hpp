#pragma once

// The entries of L and K on two flat triangles, from the moments of their kernels.
//
// v and u are the corners that the test and source functions start from, so those are a = x − v and
// b = y − u. In reference coordinates, starting from corner 1 or 2 takes 1 from s or t.

#include <momus/core/detail/batch.hpp>
#include <momus/operators/short_cuts.hpp>

#include <array>
#include <cstddef>

namespace momus::detail {

/// a·b, and the product of the divergences.
template <class V, class M>
std::array<pair_entries<M>, 2> single_layer_entries(const flat_triangle<V>& test,
                                                    const flat_triangle<V>& source,
                                                    const pair_moments<M, 3>& m) {
    const V ss = dot(test.side_s, source.side_s), st = dot(test.side_s, source.side_t);
    const V ts = dot(test.side_t, source.side_s), tt = dot(test.side_t, source.side_t);
    const M first = ss * m[1][1] + st * m[1][2] + ts * m[2][1] + tt * m[2][2];
    const M from_s = first - (ss * m[0][1] + st * m[0][2]), from_t = first - (ts * m[0][1] + tt * m[0][2]);
    const M to_s = ss * m[1][0] + ts * m[2][0], to_t = st * m[1][0] + tt * m[2][0];
    const M charges = V(4) * m[0][0];
    return {{{{{first, first - to_s, first - to_t},
               {from_s, from_s - to_s + ss * m[0][0], from_s - to_t + st * m[0][0]},
               {from_t, from_t - to_s + ts * m[0][0], from_t - to_t + tt * m[0][0]}}},
             {{{charges, charges, charges}, {charges, charges, charges}, {charges, charges, charges}}}}};
}

/// Calls column(apex, along) for each source function, and it returns the entries for the three v. `apex` is
/// u, from the test triangle's origin, and along(d, k) is the moment of d·b against test weight k.
template <class V, class M, class Column>
std::array<pair_entries<M>, 1> by_source_corner(const flat_triangle<V>& test, const flat_triangle<V>& source,
                                                const pair_moments<M, 4>& m, const Column& column) {
    std::array<pair_entries<M>, 1> entries;
    MOMUS_UNROLL
    for (std::size_t j = 0; j < 3; ++j) {
        vec3<V> apex = source.origin - test.origin;
        if (j > 0)
            apex += j == 1 ? source.side_s : source.side_t;
        const auto along = [&](const vec3<V>& direction, std::size_t k) -> M {
            return dot(direction, source.side_s) * (j == 1 ? m[k][1] - m[k][0] : m[k][1]) +
                   dot(direction, source.side_t) * (j == 2 ? m[k][2] - m[k][0] : m[k][2]);
        };
        const std::array<M, 3> made = column(apex, along);
        MOMUS_UNROLL
        for (std::size_t i = 0; i < 3; ++i)
            entries[0][i][j] = made[i];
    }
    return entries;
}

/// (n × a)·(b × (x − y)) = (n·u)(a·b) + (n·b) a·(x − u)
template <class V, class M>
auto rotated_entries(const flat_triangle<V>& test, const flat_triangle<V>& source,
                     const pair_moments<M, 4>& m) {
    return by_source_corner(test, source, m, [&](const vec3<V>& apex, const auto& along) {
        const V height = dot(test.normal, apex);
        const M n_b = along(test.normal, 0), n_b_s = along(test.normal, 1), n_b_t = along(test.normal, 2);
        const M first = height * (along(test.side_s, 1) + along(test.side_t, 2)) + along(test.normal, 3) -
                        dot(test.side_s, apex) * n_b_s - dot(test.side_t, apex) * n_b_t;
        const auto from = [&](const vec3<V>& v) -> M {
            return first - height * along(v, 0) - dot(v, test.side_s) * n_b_s - dot(v, test.side_t) * n_b_t +
                   dot(v, apex) * n_b;
        };
        return std::array{first, from(test.side_s), from(test.side_t)};
    });
}

/// a·(b × (x − y)) = b·((v − u) × a) = b·(v × x + x × u − v × u)
template <class V, class M>
auto tangential_entries(const flat_triangle<V>& test, const flat_triangle<V>& source,
                        const pair_moments<M, 4>& m) {
    return by_source_corner(test, source, m, [&](const vec3<V>& apex, const auto& along) {
        const vec3<V> s_apex = cross(test.side_s, apex), t_apex = cross(test.side_t, apex);
        const vec3<V> area = cross(test.side_s, test.side_t);
        const M first = along(s_apex, 1) + along(t_apex, 2);
        return std::array{first, first - along(s_apex, 0) + along(area, 2),
                          first - along(t_apex, 0) - along(area, 1)};
    });
}

} // namespace momus::detail
