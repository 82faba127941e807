#pragma once

#include <momus/assembly/pairs/aligned_pair.hpp>
#include <momus/assembly/pairs/edge_reduction.hpp>
#include <momus/assembly/pairs/pair_cells.hpp>
#include <momus/assembly/pairs/pair_kernel.hpp>
#include <momus/quadrature/detail/cube_rule.hpp>
#include <momus/quadrature/detail/pair_region.hpp>
#include <momus/quadrature/to_tolerance.hpp>

#include <array>
#include <span>
#include <vector>

namespace momus::detail {

/// A form, to a tolerance, for pairs that touch or are too close for a product of triangle rules.
/// The lanes of V are points of one pair. One integrator serves one thread.
template <PairForm Form, class Geometry, class V>
class close_pair_integrator {
    using T = form_scalar<Form>;
    using element = element_for<Form, V, Geometry>;
    using point = typename element::point;
    static constexpr bool reducible = is_planar<Geometry> && ReducesToEdges<Form>;

public:
    using both_blocks = two_way_blocks<Form, T>;

    close_pair_integrator(const form_with_weights<Form>& form, const Geometry& geometry)
        : weighted_(form), form_(form.form), geometry_(geometry) {}

    both_blocks integrate(const triangle_mesh<T>& mesh, std::size_t test, std::size_t source,
                          double tolerance, bool reverse_too) {
        // The lower number leads, so that a pair gets the same points whichever direction is asked for.
        if (is_reversible<Geometry>(form_) && source < test) {
            const both_blocks blocks = integrate(mesh, source, test, tolerance, true);
            return {blocks[1], blocks[0]};
        }
        const aligned_pair<T> pair(mesh, test, source);
        if (VanishesInPlane<Form> && is_planar<Geometry> && pair.is_coplanar())
            return both_blocks{};
        const double wavenumber = wavenumber_of(form_.green).value_or(0);
        const double size = pair.size();
        require_resolved(wavenumber * size);
        const cell_planner planner(pair.kind, pair.local(0), pair.local(1), contact_degree<Form>(),
                                   wavenumber, size / geometry_.radius_of_curvature(),
                                   cell_margin * tolerance);
        both_blocks blocks{};
        if (planner.plan(cell_budget(tolerance), cells_))
            blocks = by_cells(pair, reverse_too);
        else if (!reducible || pair.meets_elsewhere())
            throw accuracy_error(text("the tolerance cannot be kept: triangles ", test, " and ", source,
                                      ", near ", vec_cast<double>(pair.corners[0][0]),
                                      ", cross or all but touch where they share no node"));
        else if constexpr (reducible)
            blocks = by_edges(pair, edge_margin * tolerance, reverse_too);
        return both_blocks{pair.in_given_order(blocks[0], 0), pair.in_given_order(blocks[1], 1)};
    }

private:
    // What the a-priori orders are asked for, as a share of the tolerance.
    static constexpr double cell_margin = 1.5;
    static constexpr double edge_margin = 0.025; // each of tens of graded panels adds its own error

    /// The points beyond which reducing to the edges is the cheaper way, or beyond all patience.
    static double cell_budget(double tolerance) {
        return reducible ? 40 * std::pow(2 - std::log10(tolerance), 4) : 2e9;
    }

    both_blocks by_cells(const aligned_pair<T>& pair, bool reverse_too) {
        const element test(
            geometry_, [&](std::size_t) { return pair.corners[0]; }, uses_normal(form_), pair.outward[0]);
        const element source(
            geometry_, [&](std::size_t) { return pair.corners[1]; }, uses_normal(form_), pair.outward[1]);
        both_blocks blocks{};
        two_way_blocks<Form, V> shares{};
        for (const pair_cell& cell : cells_) {
            inlined<V>([&] { integrate_cell(pair.kind, cell, test, source, reverse_too, shares); });
            for_each_entry(blocks, shares, [](T& total, const V& share) { total += lane_sum(share); });
        }
        return blocks;
    }

    void integrate_cell(contact kind, const pair_cell& cell, const element& test, const element& source,
                        bool reverse_too, two_way_blocks<Form, V>& shares) {
        // The variables that move the test point go across the lanes, and the others make an inner loop.
        std::array<int, 4> outer_points = cell.points;
        std::array<int, 4> inner_points{};
        for (std::size_t variable = 0; variable < 4; ++variable)
            if (moves_source_only(kind, cell.region, variable))
                std::swap(outer_points[variable], inner_points[variable]);
        const std::vector<cube_point<T>>& inner_rule = inner_rules_(inner_points, gauss_);
        source_points_.resize(inner_rule.size());

        const auto locate = [&](const cube_point<V>& outer, const cube_point<T>& inner) {
            const auto x = [&](std::size_t i) -> V {
                return V(T(cell.width[i])) * outer.x[i] + V(T(cell.start[i]) + T(cell.width[i]) * inner.x[i]);
            };
            return map_region(kind, cell.region, x(0), x(1), x(2), x(3));
        };
        const V volume(T(cell.width[0] * cell.width[1] * cell.width[2] * cell.width[3]));
        typename element::template sums<Form> sums;
        for (const cube_point<V>& outer : outer_rules_(outer_points, gauss_)) {
            for (std::size_t i = 0; i < inner_rule.size(); ++i) {
                const point_pair<V> at = locate(outer, inner_rule[i]);
                source.sample(at.source_s, at.source_t, V(inner_rule[i].weight) * at.jacobian,
                              source_points_[i]);
            }
            const point_pair<V> at = locate(outer, inner_rule.front());
            point test_point;
            test.sample(at.test_s, at.test_t, volume * outer.weight, test_point);
            add_point_pairs(form_, test.origin - source.origin, std::span<const point>(&test_point, 1),
                            std::span<const point>(source_points_), sums);
        }
        get_blocks(weighted_, sums, test, source, reverse_too, shares);
    }

    both_blocks by_edges(const aligned_pair<T>& pair, double tolerance, bool reverse_too) {
        const auto with_test = [&](std::size_t test) {
            return weighted_.entries(
                edge_reduction<Form, V>(form_, gauss_, pair.template local<T>(1 - test))
                    .blocks(pair.template local<T>(test), pair.outward[test], tolerance));
        };
        both_blocks blocks{};
        if (is_symmetric(form_)) { // the shares of the source's sides cancel less if it is the larger
            const auto area = [&](std::size_t which) { return squared_norm(area_normal(pair.local(which))); };
            const std::size_t test = area(0) <= area(1) ? 0 : 1;
            blocks[test] = with_test(test);
            blocks[1 - test] = transposed(blocks[test]);
        } else {
            for (std::size_t test = 0; test < (reverse_too ? 2 : 1); ++test)
                blocks[test] = with_test(test);
        }
        return blocks;
    }

    const form_with_weights<Form>& weighted_;
    const Form& form_;
    const Geometry& geometry_;
    gauss_table<T> gauss_;
    cube_rule_table<V> outer_rules_;
    cube_rule_table<T> inner_rules_;
    std::vector<point> source_points_;
    std::vector<pair_cell> cells_;
};

} // namespace momus::detail
