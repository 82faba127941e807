#pragma once

// The basis functions lack their edge's length, or have it twice.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

inline candidates edge_length_powers(const inquiry& now) {
    const std::vector<double> lengths = edge_lengths(now.sample.space);
    const int to_other_basis = now.sample.space.normalization() == basis::rwg ? -1 : 1;
    candidates found;
    for (const int power : {to_other_basis, -to_other_basis}) {
        for (const auto& [of_rows, of_columns] : {std::pair(true, true), {true, false}, {false, true}}) {
            std::vector<double> rows(lengths.size(), 1.0), columns = rows;
            for (std::size_t i = 0; i < lengths.size(); ++i) {
                rows[i] = std::pow(lengths[i], of_rows ? -power : 0);
                columns[i] = std::pow(lengths[i], of_columns ? -power : 0);
            }
            const std::string evidence =
                text("each ",
                     of_rows == of_columns ? "basis"
                     : of_rows             ? "test"
                                           : "source",
                     " function is ", power < 0 ? "divided" : "multiplied", " by its edge's length");
            found.push_back({.findings = {{cause::basis_scaling, evidence}},
                             .undone = [entry = now.entry, rows, columns](std::size_t i, std::size_t j) {
                                 return rows[i] * columns[j] * entry(i, j);
                             }});
        }
    }
    return found;
}

} // namespace momus::detail::hypotheses
