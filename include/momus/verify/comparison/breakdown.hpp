#pragma once

#include <momus/verify/comparison/compared_block.hpp>
#include <momus/verify/comparison/conventions.hpp>

#include <algorithm>
#include <vector>

namespace momus::detail {

/// The largest sum of |entry(i, j)| along a row of a square matrix.
template <class Entry>
double row_sum_norm(std::size_t size, const Entry& entry) {
    std::vector<double> sums(size, 0.0);
    for (std::size_t j = 0; j < size; ++j)
        for (std::size_t i = 0; i < size; ++i)
            sums[i] += modulus(entry(i, j));
    return largest(sums);
}

/// Keeps the few worst entries, worst first.
inline void offer_entry(std::vector<wrong_entry>& worst, std::size_t row, std::size_t column, double error) {
    constexpr std::size_t kept = 10;
    if (error <= (worst.size() == kept ? worst.back().error : 0))
        return;
    if (worst.size() == kept)
        worst.pop_back();
    worst.insert(std::ranges::upper_bound(worst, error, std::greater{}, &wrong_entry::error),
                 {row, column, {}, {}, error});
}

/// Where the difference between two matrices lies: by class, by entry and as a map. It fills in `error` too.
inline check_result breakdown(const comparison& compared, const complex_view& theirs,
                              const complex_view& truth, double norm) {
    constexpr std::size_t most_cells = 160;
    const std::size_t size = truth.rows, unknowns = compared.space.size();
    check_result result;
    error_map& map = result.map;
    map.rows.assign(size, 0.0);
    map.columns.assign(size, 0.0);
    map.cell = (size + most_cells - 1) / most_cells;
    const Eigen::Index cells = as_index((size + map.cell - 1) / map.cell);
    map.cells.setZero(cells, cells);

    result.classes.resize(static_cast<std::size_t>(entry_class::far) + 1);
    std::vector<std::vector<double>> class_rows(result.classes.size(), std::vector<double>(size, 0.0));
    for (std::size_t j = 0; j < size; ++j) {
        for (std::size_t i = 0; i < size; ++i) {
            const double error = modulus((theirs(i, j) - truth(i, j)) / norm);
            const auto name = static_cast<std::size_t>(compared.classify(i % unknowns, j % unknowns).first);
            ++result.classes[name].entries;
            class_rows[name][i] += error;
            map.rows[i] += error;
            map.columns[j] += error;
            double& cell = map.cells(as_index(i / map.cell), as_index(j / map.cell));
            cell = std::max(cell, error);
            offer_entry(result.worst, i, j, error);
        }
    }
    result.error = largest(map.rows);
    for (std::size_t name = 0; name < class_rows.size(); ++name) {
        result.classes[name].entry_class = static_cast<entry_class>(name);
        result.classes[name].error = largest(class_rows[name]);
    }

    const conventions code(compared.options, compared.op.components, unknowns);
    for (wrong_entry& entry : result.worst) {
        const std::size_t i = entry.row, j = entry.column;
        entry = {code.their_index(i),
                 code.their_index(j),
                 code.theirs(theirs(i, j), i, j),
                 code.theirs(truth(i, j), i, j),
                 entry.error,
                 compared.classify(i % unknowns, j % unknowns).first,
                 compared.space.support(i % unknowns),
                 compared.space.support(j % unknowns)};
    }
    return result;
}

} // namespace momus::detail
