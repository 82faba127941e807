#pragma once

#include <momus/assembly/pairs/pair_kernel.hpp>
#include <momus/quadrature/policy.hpp>

#include <array>
#include <vector>

namespace momus::detail {

/// Elements, one in each lane, with the points of one rule on them.
template <class V, class Element>
class sampled_element {
public:
    using element = Element;
    using point = typename element::point;

    explicit sampled_element(const element& shape) : shape_(shape) {}

    /// Keeps the points' storage.
    void reset(const element& shape) {
        shape_ = shape;
        rule_ = nullptr;
    }

    [[nodiscard]] const element& shape() const { return shape_; }

    /// The points are kept until another rule is asked for.
    std::span<const point> points(const triangle_rule<scalar_of<V>>& rule) {
        if (rule_ != &rule) {
            rule_ = &rule;
            points_.resize(rule.points.size());
            for (std::size_t i = 0; i < points_.size(); ++i) {
                const auto& [s, t, share] = rule.points[i];
                const scalar_of<V> weight = share / scalar_of<V>(2); // the reference triangle's area
                shape_.sample(V(s), V(t), V(weight), points_[i]);
            }
        }
        return points_;
    }

private:
    element shape_;
    const triangle_rule<scalar_of<V>>* rule_ = nullptr;
    std::vector<point> points_;
};

/// A form by a product of triangle rules, for one pair in each lane.
template <PairForm Form, class V, class Element>
void integrate_regular_pairs(const form_with_weights<Form>& weighted, const product_rule<scalar_of<V>>& rule,
                             sampled_element<V, Element>& test, sampled_element<V, Element>& source,
                             bool reverse_too, two_way_blocks<Form, V>& blocks) {
    inlined<V>([&] {
        typename Element::template sums<Form> sums;
        add_point_pairs(weighted.form, test.shape().origin - source.shape().origin, test.points(rule.test),
                        source.points(rule.source), sums);
        get_blocks(weighted, sums, test.shape(), source.shape(), reverse_too, blocks);
    });
}

} // namespace momus::detail
