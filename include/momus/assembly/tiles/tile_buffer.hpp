#pragma once

#include <momus/assembly/tiles/cluster.hpp>
#include <momus/assembly/tiles/placement.hpp>
#include <momus/core/detail/parts.hpp>
#include <momus/operators/short_cuts.hpp>

#include <algorithm>
#include <vector>

namespace momus::detail {

/// Collects the blocks of one tile in cache, so that Z is touched about once an entry.
///
/// A line belongs to an unknown of the test cluster and runs over the slots of the source cluster, so a batch
/// of source triangles adds to consecutive numbers.
template <Scalar T, class Entry>
class tile_buffer {
    static constexpr std::size_t count = part_count<Entry>;

public:
    void start(const cluster<T>& test, const cluster<T>& source) {
        test_ = &test;
        source_ = &source;
        values_.assign(test.unknowns.size() * line_length, T(0));
    }

    /// The blocks of one test member with the source members from `source` on, one in each lane.
    /// `Reversed` blocks have their rows on the source members.
    template <bool Reversed, class V>
    void add(std::size_t test, std::size_t source, const pair_entries<parts<V, count>>& block) {
        for (const auto& [unknown, corner, scale] : test_->pieces_of(test)) {
            const V factor(scale);
            T* line = &values_[unknown * line_length + source];
            MOMUS_UNROLL
            for (std::size_t j = 0; j < 3; ++j) {
                const parts<V, count>& entry = Reversed ? block[j][corner] : block[corner][j];
                MOMUS_UNROLL
                for (std::size_t part = 0; part < count; ++part) {
                    T* at = line + part * slots + j * cluster_size;
                    store(multiply_add(factor, entry[part], load<V>(at)), at);
                }
            }
        }
    }

    /// With `Transposed`, it goes to the mirror image of the tile.
    template <bool Transposed>
    void add_to(const placement<Entry>& target) {
        const cluster<T>&down = *(Transposed ? source_ : test_), &across = *(Transposed ? test_ : source_);
        find_lines(down, target.rows, target.matrix.row_stride, rows_);
        find_lines(across, target.columns, target.matrix.column_stride, columns_);
        const auto add_all = [&](const auto& weighted) {
            for (std::size_t j = 0; j < columns_.size(); ++j) {
                const line column = columns_[j];
                Entry* const entries = target.matrix.data + column.offset;
                // The places jump about, so the processor cannot foresee them.
                const Entry* ahead =
                    target.matrix.data + columns_[std::min(j + 3, columns_.size() - 1)].offset;
                for (const line& row : rows_) {
                    MOMUS_PREFETCH(ahead + row.offset);
                    entries[row.offset] +=
                        join_parts(weighted(Transposed ? entry(column, row) : entry(row, column)));
                }
            }
        };
        if (const Entry weight = target.weight; weight == Entry(T(1)))
            add_all([](const parts<T, count>& value) { return value; });
        else
            add_all([weight](const parts<T, count>& value) { return times(weight, value); });
    }

private:
    /// An unknown of a cluster that has a row or column in the matrix.
    struct line {
        std::size_t number, offset;
        typename cluster<T>::unknown unknown;
    };

    static void find_lines(const cluster<T>& of, const std::vector<std::size_t>& places, std::size_t stride,
                           std::vector<line>& lines) {
        lines.clear();
        for (std::size_t i = 0; i < of.unknowns.size(); ++i)
            if (const std::size_t place = places[of.unknowns[i].place]; place != unselected)
                lines.push_back({i, place * stride, of.unknowns[i]});
    }

    [[nodiscard]] parts<T, count> entry(const line& test, const line& source) const {
        const auto& [place, at, factors] = source.unknown;
        const T* values = &values_[test.number * line_length];
        parts<T, count> sum;
        MOMUS_UNROLL
        for (std::size_t part = 0; part < count; ++part)
            sum[part] = factors[0] * values[part * slots + at[0]] + factors[1] * values[part * slots + at[1]];
        return sum;
    }

    static constexpr std::size_t slots = 3 * cluster_size;
    static constexpr std::size_t padding = 8; // or all lines would fall on the same cache sets
    static constexpr std::size_t line_length = count * slots + padding;

    const cluster<T>* test_ = nullptr;
    const cluster<T>* source_ = nullptr;
    std::vector<T, Eigen::aligned_allocator<T>> values_;
    std::vector<line> rows_, columns_;
};

} // namespace momus::detail
