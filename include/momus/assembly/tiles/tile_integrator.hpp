#pragma once

#include <momus/assembly/pairs/close_pair.hpp>
#include <momus/assembly/pairs/regular_pairs.hpp>
#include <momus/assembly/tiles/cluster.hpp>
#include <momus/assembly/tiles/rung_finder.hpp>
#include <momus/assembly/tiles/tile_buffer.hpp>
#include <momus/core/execution.hpp>
#include <momus/quadrature/policy.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <variant>
#include <vector>

namespace momus::detail {

/// Some rows and columns of a form, to be added to one or more matrices.
template <PairForm Form, class Geometry>
struct integral_request {
    const form_with_weights<Form>& weighted;
    const rwg_space<form_scalar<Form>, Geometry>& space;
    const quadrature_plan<form_scalar<Form>>& plan;
    const std::vector<bounding_ball>& balls;
    const selection& rows;
    const selection& columns;
    const std::vector<placement<form_entry<Form>>>& targets;
    const execution& how;
};

/// What all the tiles of one assembly share.
template <PairForm Form, class Geometry>
struct tile_job : integral_request<Form, Geometry> {
    bool mirrored; ///< each pair is evaluated once, for both directions
};

/// Adds a form to Z, tile by tile. One integrator serves one thread.
///
/// A test triangle meets a batch of neighbouring source triangles, which mostly need the same rule. Those
/// that need another are set aside, and run in batches of their own kind.
template <PairForm Form, class Geometry, class V>
class tile_integrator {
    using T = form_scalar<Form>;
    using element = element_for<Form, V, Geometry>;
    using member_pair = std::array<std::size_t, 2>;
    static constexpr std::size_t width = lanes<V>;
    /// A polynomial on flat triangles needs no care for close pairs, so none is compiled for it.
    static constexpr bool has_close_pairs = RealScalar<T> && !(HasDegree<Form> && is_planar<Geometry>);

public:
    explicit tile_integrator(const tile_job<Form, Geometry>& job)
        : job_(job), ladder_(job.plan.product_rules),
          rungs_(job.space.mesh(), job.balls, ladder_, green_of<Form>::singular),
          set_aside_(ladder_.size() + 1), reverse_too_(job.mirrored && !is_symmetric(job.weighted.form)) {}

    void operator()(const cluster<T>& test, const cluster<T>& source) {
        test_ = &test;
        source_ = &source;
        forward_.start(test, source);
        if (reverse_too_)
            reverse_.start(test, source);
        rungs_.set_sources(source.triangles);
        for (std::size_t first = 0; first < source.triangles.size(); first += width)
            assign(sources_[first / width],
                   make_element(source, [&](std::size_t lane) { return first + lane; }));
        for (std::size_t member = 0; member < test.triangles.size(); ++member)
            sweep(member);
        for (std::size_t rung = 0; rung < ladder_.size(); ++rung)
            run_set_aside(rung);
        run_close_pairs();
        inlined<V>([&] {
            for (const placement<form_entry<Form>>& target : job_.targets) {
                forward_.template add_to<false>(target);
                if (job_.mirrored)
                    (reverse_too_ ? reverse_ : forward_).template add_to<true>(target);
            }
        });
    }

private:
    template <class Member>
    [[nodiscard]] element make_element(const cluster<T>& from, const Member& member_in) const {
        const auto corners = [&](std::size_t lane) {
            return job_.space.mesh().corners(
                from.triangles[std::min(member_in(lane), from.triangles.size() - 1)]);
        };
        return {job_.space.geometry(), corners, uses_normal(job_.weighted.form)};
    }

    static void assign(std::optional<sampled_element<V, element>>& slot, const element& shape) {
        if (slot)
            slot->reset(shape);
        else
            slot.emplace(shape);
    }

    /// One test triangle against the whole source cluster.
    void sweep(std::size_t member) {
        const auto rungs = rungs_.against_sources(test_->triangles[member]);
        const bool on_diagonal = job_.mirrored && test_ == source_; // such a tile holds each pair twice
        const std::size_t begin = on_diagonal ? member + 1 : 0;
        if (on_diagonal && !(VanishesInPlane<Form> && is_planar<Geometry>))
            set_aside_[rungs[member]].push_back({member, member});
        assign(test_element_, make_element(*test_, [&](std::size_t) { return member; }));

        for (std::size_t first = begin / width * width; first < source_->triangles.size(); first += width) {
            const std::span<const std::size_t> wanted(rungs.data() + std::max(first, begin),
                                                      rungs.data() +
                                                          std::min(first + width, source_->triangles.size()));
            const std::size_t rung = majority(wanted);
            std::array<T, width> taken{};
            for (const std::size_t& own : wanted) {
                const auto other = static_cast<std::size_t>(&own - rungs.data());
                if (own == rung && rung < ladder_.size())
                    taken[other - first] = T(1);
                else
                    set_aside_[own].push_back({member, other});
            }
            if (rung == ladder_.size())
                continue;
            integrate_regular_pairs(job_.weighted, ladder_[rung], *test_element_, *sources_[first / width],
                                    reverse_too_, blocks_);
            if (std::ranges::find(taken, T(0)) != taken.end())
                keep_lanes(load<V>(taken.data()));
            add(member, first, blocks_);
        }
    }

    /// The rung that would fill most of a batch, or one past the last.
    [[nodiscard]] std::size_t majority(std::span<const std::size_t> rungs) const {
        for (const std::size_t rung : rungs.first(std::min(rungs.size(), width / 4 + 1)))
            if (4 * static_cast<std::size_t>(std::ranges::count(rungs, rung)) >= 3 * width)
                return rung;
        return ladder_.size();
    }

    /// By selection, not by a product: the other lanes may hold infinities.
    void keep_lanes(const V& wanted) {
        for_each_entry(blocks_, blocks_,
                       [&](V& kept, const V& entry) { kept = choose(wanted > V(0), entry, V(0)); });
    }

    void run_set_aside(std::size_t rung) {
        std::vector<member_pair>& pairs = set_aside_[rung];
        for (std::size_t first = 0; first < pairs.size(); first += width) {
            const auto pair_in = [&](std::size_t lane) {
                return pairs[std::min(first + lane, pairs.size() - 1)];
            };
            assign(test_element_, make_element(*test_, [&](std::size_t lane) { return pair_in(lane)[0]; }));
            assign(sources_[0], make_element(*source_, [&](std::size_t lane) { return pair_in(lane)[1]; }));
            integrate_regular_pairs(job_.weighted, ladder_[rung], *test_element_, *sources_[0], reverse_too_,
                                    blocks_);

            std::array<pair_entries<std::array<std::array<T, width>, part_count<form_entry<Form>>>>, 2>
                by_lane;
            for_each_entry(by_lane, blocks_, [](auto& each, const V& entry) { store(entry, each.data()); });
            for (std::size_t lane = 0; lane < std::min(width, pairs.size() - first); ++lane) {
                two_way_blocks<Form, T> blocks;
                for_each_entry(blocks, by_lane, [lane](T& entry, const auto& each) { entry = each[lane]; });
                add_one(pair_in(lane), blocks);
            }
        }
        pairs.clear();
    }

    void run_close_pairs() {
        for (const member_pair& pair : set_aside_.back()) {
            const std::size_t test = test_->triangles[pair[0]];
            const std::size_t source = source_->triangles[pair[1]];
            if constexpr (has_close_pairs)
                add_one(pair, close_.integrate(job_.space.mesh(), test, source, job_.plan.close_tolerance,
                                               reverse_too_));
            else
                throw argument_error(
                    text("the quadrature plan has no rule for triangles ", test, " and ", source));
        }
        set_aside_.back().clear();
    }

    void add_one(const member_pair& pair, two_way_blocks<Form, T> blocks) {
        if (job_.mirrored && test_ == source_ && pair[0] == pair[1]) // its mirror image is itself
            for_each_entry(blocks, blocks, [](T& half, const T& whole) { half = whole / T(2); });
        add(pair[0], pair[1], blocks);
    }

    template <class Blocks>
    void add(std::size_t test, std::size_t source, const Blocks& blocks) {
        forward_.template add<false>(test, source, blocks[0]);
        if (reverse_too_)
            reverse_.template add<true>(test, source, blocks[1]);
    }

    static auto make_close_integrator(const tile_job<Form, Geometry>& job) {
        if constexpr (has_close_pairs)
            return close_pair_integrator<Form, Geometry, V>(job.weighted, job.space.geometry());
        else
            return std::monostate{};
    }

    two_way_blocks<Form, V> blocks_{};
    std::optional<sampled_element<V, element>> test_element_;
    std::array<std::optional<sampled_element<V, element>>, cluster_size / width> sources_;

    const tile_job<Form, Geometry>& job_;
    const std::vector<product_rule<T>>& ladder_;
    rung_finder<T> rungs_;
    std::vector<std::vector<member_pair>> set_aside_; ///< by rung, and last the close pairs
    decltype(make_close_integrator(job_)) close_ = make_close_integrator(job_);
    const cluster<T>* test_ = nullptr;
    const cluster<T>* source_ = nullptr;
    bool reverse_too_; ///< a symmetric form's mirror image is the tile itself
    tile_buffer<T, form_entry<Form>> forward_, reverse_;
};

} // namespace momus::detail
