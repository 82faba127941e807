#pragma once

#include <momus/core/detail/batch.hpp>
#include <momus/geometry/element.hpp>
#include <momus/operators/detail/form_traits.hpp>

#include <array>
#include <cstddef>

namespace momus::detail {

template <class V>
vec3<V> unit_normal(const vec3<V>& area_normal) {
    if constexpr (ExactScalar<V>)
        return area_normal / square_root(squared_norm(area_normal), "twice the area of a triangle");
    else
        return inverse_sqrt(squared_norm(area_normal)) * area_normal;
}

/// Flat triangles, one in each lane, for a form that has a formula from moments.
///
/// The loop over points takes only the moments of the kernel, and they give both directions of a pair.
template <class V>
struct flat_element : flat_triangle<V> {
    using T = scalar_of<V>;

    /// corners_of(lane) is the triangle in that lane. `outward` is −1 if its corners are in reversed order.
    template <class Corners>
    flat_element(planar /*geometry*/, const Corners& corners_of, bool with_normal, int outward = 1) {
        std::array<triangle_corners<T>, lanes<V>> corners;
        for (std::size_t lane = 0; lane < lanes<V>; ++lane)
            corners[lane] = corners_of(lane);
        const auto corner = [&](std::size_t i) {
            return vectors_from_lanes<V>([&](std::size_t lane) { return corners[lane][i]; });
        };
        this->origin = corner(0);
        this->side_s = corner(1) - this->origin;
        this->side_t = corner(2) - this->origin;
        if (with_normal)
            this->normal = unit_normal(V(outward) * cross(this->side_s, this->side_t));
    }

    struct point {
        vec3<V> offset;
        std::array<V, 4> weights; ///< the rule's weight times 1, s, t and |offset|²
    };

    /// Fills a point in place: copying batches in bulk stalls the loads that follow.
    void sample(const V& s, const V& t, const V& weight, point& into) const {
        const vec3<V> offset = s * this->side_s + t * this->side_t;
        into.offset.x = offset.x;
        into.offset.y = offset.y;
        into.offset.z = offset.z;
        into.weights[0] = weight;
        into.weights[1] = weight * s;
        into.weights[2] = weight * t;
        into.weights[3] = weight * squared_norm(offset);
    }

    template <HasMoments Form>
    struct sums {
        using moment = kernel_lanes<Form, V>;
        static constexpr std::size_t count = Form::moment_count;

        pair_moments<moment, count> moments{};

        struct inner {
            std::array<moment, count> moments;

            void add(const Form& /*form*/, const point& /*test*/, const point& source, const vec3<V>& /*r*/,
                     const moment& kernel) {
                MOMUS_UNROLL
                for (std::size_t b = 0; b < count; ++b)
                    moments[b].add_product(source.weights[b], kernel);
            }
        };

        void add(const point& test, const inner& row) {
            MOMUS_UNROLL
            for (std::size_t a = 0; a < count; ++a) {
                MOMUS_UNROLL
                for (std::size_t b = 0; b < count; ++b)
                    if (a + b < 6) // never both squares
                        moments[a][b].add_product(test.weights[a], row.moments[b]);
            }
        }

        [[nodiscard]] auto blocks(const Form& form, const flat_triangle<V>& test,
                                  const flat_triangle<V>& source) const {
            return form.from_moments(test, source, moments);
        }

        /// With the roles of the two triangles exchanged.
        [[nodiscard]] auto reversed_blocks(const Form& form, const flat_triangle<V>& test,
                                           const flat_triangle<V>& source) const {
            pair_moments<moment, count> exchanged;
            MOMUS_UNROLL
            for (std::size_t a = 0; a < count; ++a) {
                MOMUS_UNROLL
                for (std::size_t b = 0; b < count; ++b)
                    exchanged[a][b] = moments[b][a];
            }
            return form.from_moments(source, test, exchanged);
        }
    };
};

} // namespace momus::detail
