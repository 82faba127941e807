#pragma once

#include <momus/verify/replay/row_sample.hpp>

#include <map>
#include <vector>

namespace momus::detail {

/// A few entries of some kinds and the pairs that make them: little enough to try hundreds of guesses on.
class entry_probe {
public:
    std::vector<std::array<Eigen::Index, 2>> entries; ///< a place among the sample's rows, and a column
    std::vector<pair_index> pairs;

    /// The entries lie in a few rows, so that they share their pairs.
    entry_probe(const row_sample& sample, const kind_set& kinds, std::size_t rows, std::size_t in_each_row) {
        std::map<pair_index, std::size_t> number_of;
        rows = std::min(rows, sample.rows.size());
        for (std::size_t n = 0; n < rows; ++n) {
            const std::size_t i = (2 * n + 1) * sample.rows.size() / (2 * rows);
            selection columns;
            for (std::size_t j = 0; j < sample.space.size(); ++j)
                if (kinds.of(sample.kind(i, j)))
                    columns.push_back(j);
            const std::size_t count = std::min(in_each_row, columns.size());
            for (std::size_t m = 0; m < count; ++m) {
                const std::size_t j = columns[m * columns.size() / count];
                sample.for_each_share(
                    i, j, [&](const row_sample::half& test, const row_sample::half& source) {
                        const auto [at, is_new] =
                            number_of.try_emplace({test.slot / 3, source.slot / 3}, pairs.size());
                        if (is_new)
                            pairs.push_back(at->first);
                        shares_.push_back({at->second, as_index(test.slot % 3), as_index(source.slot % 3),
                                           test.factor * source.factor});
                    });
                entries.push_back({as_index(i), as_index(j)});
            }
        }
    }

    [[nodiscard]] std::vector<pair_values>
    blocks(const std::function<pair_values(const pair_index&)>& block_of) const {
        std::vector<pair_values> made(pairs.size());
        std::ranges::transform(pairs, made.begin(), block_of);
        return made;
    }

    /// The entries, given block_of(place in `pairs`).
    template <class Block>
    [[nodiscard]] complex_vector sum(const Block& block_of) const {
        complex_vector made = complex_vector::Zero(std::ssize(entries));
        for (std::size_t n = 0; n < shares_.size(); ++n)
            made(as_index(n / 4)) +=
                shares_[n].factor * block_of(shares_[n].pair)(shares_[n].row, shares_[n].column);
        return made;
    }

    [[nodiscard]] complex_vector values(const std::function<pair_values(const pair_index&)>& block_of) const {
        const std::vector<pair_values> made = blocks(block_of);
        return sum([&](std::size_t pair) -> const pair_values& { return made[pair]; });
    }

    template <class Number>
    [[nodiscard]] dense_vector<Number> pick(const dense_matrix<Number>& of_sample) const {
        dense_vector<Number> made(std::ssize(entries));
        for (std::size_t n = 0; n < entries.size(); ++n)
            made(as_index(n)) = of_sample(entries[n][0], entries[n][1]);
        return made;
    }

private:
    struct share {
        std::size_t pair;
        Eigen::Index row, column;
        double factor;
    };

    std::vector<share> shares_; ///< four for each entry
};

} // namespace momus::detail
