#pragma once

// The one loop that every form runs through.
//
// V is a scalar or a SIMD batch, whose lanes are different pairs of triangles or different points of one
// pair. The element decides what is summed: `flat_element` or `plain_element`.

#include <momus/assembly/pairs/flat_element.hpp>
#include <momus/assembly/pairs/plain_element.hpp>
#include <momus/core/detail/batch.hpp>
#include <momus/operators/detail/form_traits.hpp>

#include <span>
#include <type_traits>

namespace momus::detail {

template <PairForm Form, class Geometry>
inline constexpr bool takes_moments = (is_planar<Geometry> && HasMoments<Form>);

template <PairForm Form, class V, class Geometry>
using element_for =
    std::conditional_t<takes_moments<Form, Geometry>, flat_element<V>, plain_element<V, Geometry>>;

/// Whether one pass over a pair's points serves both its directions.
template <class Geometry, PairForm Form>
bool is_reversible(const Form& form) {
    return takes_moments<Form, Geometry> || is_symmetric(form);
}

/// Adds the product of two sets of points to `sums`. `gap` is the test element's origin minus the source's;
/// points are held relative to those, so that a mesh far from the origin loses no digits.
template <PairForm Form, class V, class Point, class Sums>
void add_point_pairs(const Form& form, const vec3<V>& gap, std::span<const Point> test,
                     std::span<const Point> source, Sums& sums) {
    for (const Point& p : test) {
        const vec3<V> x = gap + p.offset;
        typename Sums::inner inner{};
        for (const Point& q : source) {
            const vec3<V> r = x - q.offset;
            inner.add(form, p, q, r,
                      kernel_parts(form, multiply_add(r.x, r.x, multiply_add(r.y, r.y, r.z * r.z))));
        }
        sums.add(p, inner);
    }
}

/// A form with the weights that its factors are to have: its own, unless they are wanted apart.
template <PairForm Form>
struct form_with_weights {
    Form form;
    form_weights<Form> weights = weights_of(form);

    template <class V, std::size_t Parts>
    [[nodiscard]] pair_entries<entry_lanes<Form, V>>
    entries(const std::array<pair_entries<parts<V, Parts>>, factor_count<Form>>& of_factors) const {
        pair_entries<entry_lanes<Form, V>> sum;
        MOMUS_UNROLL
        for (std::size_t i = 0; i < 3; ++i) {
            MOMUS_UNROLL
            for (std::size_t j = 0; j < 3; ++j) {
                if constexpr (factor_count<Form> == 1 && !HasWeights<Form>)
                    sum[i][j] = of_factors[0][i][j];
                else
                    sum[i][j] = times(weights[0], of_factors[0][i][j]);
                MOMUS_UNROLL
                for (std::size_t n = 1; n < factor_count<Form>; ++n)
                    sum[i][j] += times(weights[n], of_factors[n][i][j]);
            }
        }
        return sum;
    }
};

/// The blocks of a pair in both directions: as given, then with test and source exchanged.
template <PairForm Form, class V>
using two_way_blocks = std::array<pair_entries<entry_lanes<Form, V>>, 2>;

/// Calls visit(a's part, b's part) for each part of each entry.
template <class A, class B, class Visit>
void for_each_entry(std::array<pair_entries<A>, 2>& a, const std::array<pair_entries<B>, 2>& b,
                    const Visit& visit) {
    for (std::size_t way = 0; way < 2; ++way)
        for (std::size_t i = 0; i < 3; ++i)
            for (std::size_t j = 0; j < 3; ++j)
                for (std::size_t part = 0; part < a[way][i][j].size(); ++part)
                    visit(a[way][i][j][part], b[way][i][j][part]);
}

template <class Entry>
pair_entries<Entry> transposed(const pair_entries<Entry>& a) {
    return {{{a[0][0], a[1][0], a[2][0]}, {a[0][1], a[1][1], a[2][1]}, {a[0][2], a[1][2], a[2][2]}}};
}

/// The second block is left alone unless it is asked for, which only a reversible form allows.
template <PairForm Form, class Sums, class Element, class Blocks>
void get_blocks(const form_with_weights<Form>& weighted, const Sums& sums, const Element& test,
                const Element& source, bool reverse_too, Blocks& blocks) {
    blocks[0] = weighted.entries(sums.blocks(weighted.form, test, source));
    if (!reverse_too)
        return;
    if (is_symmetric(weighted.form))
        blocks[1] = transposed(blocks[0]);
    else if constexpr (requires { sums.moments; })
        blocks[1] = weighted.entries(sums.reversed_blocks(weighted.form, test, source));
}

} // namespace momus::detail
