#pragma once

// Finds which pairs a code gave one of two treatments, from the entries alone.

#include <momus/verify/replay/sampled_block.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace momus::detail {

/// The ways in which codes measure how close two triangles are.
inline constexpr std::array<double (*)(const pair_spacing&), 5> closeness_measures{
    [](const pair_spacing& s) { return s.distance; }, [](const pair_spacing& s) { return s.in_radii(); },
    [](const pair_spacing& s) { return s.distance / (s.test_radius + s.source_radius); },
    [](const pair_spacing& s) { return s.distance / s.test_radius; },
    [](const pair_spacing& s) { return s.distance / s.source_radius; }};

/// Each of some pairs is either left alone or `taken`, which adds its block of a table to the model.
class pair_choice {
public:
    pair_choice(const sampled_block& sample, const pair_table& change, std::vector<pair_index> pairs,
                complex_matrix residual)
        : sample_(&sample), change_(&change), pairs_(std::move(pairs)), taken_(pairs_.size(), false),
          residual_(std::move(residual)), rows_on_(3 * sample.triangles.size()),
          columns_on_(3 * sample.sources()) {
        const auto invert = [](const auto& halves, auto& lines_on) {
            for (std::size_t line = 0; line < halves.size(); ++line)
                for (const auto& [slot, factor] : halves[line])
                    if (factor != 0)
                        lines_on[slot].push_back({line, factor});
        };
        invert(sample.row_halves, rows_on_);
        invert(sample.column_halves, columns_on_);
    }

    [[nodiscard]] const complex_matrix& residual() const { return residual_; }

    /// What the choice has added to the sum of the squared relative residuals.
    [[nodiscard]] double cost() const { return cost_; }

    [[nodiscard]] std::vector<pair_index> pairs(bool taken) const {
        std::vector<pair_index> found;
        for (std::size_t n = 0; n < pairs_.size(); ++n)
            if (taken_[n] == taken)
                found.push_back(pairs_[n]);
        return found;
    }

    void take_if(const pair_filter& wanted) {
        for (std::size_t n = 0; n < pairs_.size(); ++n)
            if (wanted(pairs_[n]) != taken_[n])
                flip(n);
    }

    /// Takes the pairs within the distance that fits best, by whichever measure does. None is taken yet.
    void take_closest() {
        pair_choice best = *this;
        for (const auto measure : closeness_measures) {
            std::vector<std::pair<double, std::size_t>> order;
            for (std::size_t n = 0; n < pairs_.size(); ++n)
                order.emplace_back(measure(sample_->spacing(pairs_[n])), n);
            std::sort(order.begin(), order.end());
            pair_choice trial = *this;
            std::pair<double, std::size_t> least{cost_, 0}; // a cost, and the count of pairs that gives it
            for (std::size_t count = 1; count <= order.size(); ++count) {
                trial.flip(order[count - 1].second);
                least = std::min(least, {trial.cost_, count});
            }
            for (std::size_t count = order.size(); count > least.second; --count)
                trial.flip(order[count - 1].second);
            if (trial.cost_ < best.cost_)
                best = std::move(trial);
        }
        *this = std::move(best);
    }

    /// Changes one pair at a time for as long as that helps, the greatest gains first.
    void settle() {
        constexpr int most_sweeps = 12;
        for (int sweep = 0; sweep < most_sweeps; ++sweep) {
            std::vector<std::pair<double, std::size_t>> gains;
            for (std::size_t n = 0; n < pairs_.size(); ++n)
                if (const double cost = cost_of_flip(n); cost < 0)
                    gains.emplace_back(cost, n);
            if (gains.empty())
                return;
            std::sort(gains.begin(), gains.end());
            for (const auto& gain : gains)
                if (cost_of_flip(gain.second) < 0.5 * gain.first) // else a neighbour has taken most of it
                    flip(gain.second);
        }
    }

private:
    using lines = std::vector<rwg_piece<double>>;

    /// Calls visit(row, column, what a flip takes from that entry's residual).
    template <class Visit>
    void for_each_entry(std::size_t n, const Visit& visit) const {
        for (std::size_t k = 0; k < 9; ++k) {
            const std::size_t test = 3 * pairs_[n].test + k % 3, source = 3 * pairs_[n].source + k / 3;
            const complex_number value =
                (taken_[n] ? -1.0 : 1.0) * (*change_)(as_index(test), as_index(source));
            for (const rwg_piece<double>& column : columns_on_[source])
                for (const rwg_piece<double>& row : rows_on_[test])
                    visit(as_index(row.unknown), as_index(column.unknown),
                          row.factor * column.factor * value);
        }
    }

    [[nodiscard]] double cost_of_flip(std::size_t n) const {
        double cost = 0;
        for_each_entry(n, [&](Eigen::Index i, Eigen::Index j, complex_number step) {
            cost += (squared_modulus(residual_(i, j) - step) - squared_modulus(residual_(i, j))) /
                    (sample_->sizes(i, j) * sample_->sizes(i, j));
        });
        return cost;
    }

    void flip(std::size_t n) {
        cost_ += cost_of_flip(n);
        for_each_entry(n,
                       [&](Eigen::Index i, Eigen::Index j, complex_number step) { residual_(i, j) -= step; });
        taken_[n] = !taken_[n];
    }

    const sampled_block* sample_;
    const pair_table* change_;
    std::vector<pair_index> pairs_;
    std::vector<bool> taken_;
    complex_matrix residual_;
    std::vector<lines> rows_on_, columns_on_;
    double cost_ = 0;
};

} // namespace momus::detail
