#pragma once

// Rows and columns are exchanged.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

inline candidates transposed(const inquiry& now) {
    return {{.findings = {{cause::transposed,
                           "it is the transpose of the reference, whose rows are test functions"}},
             .undone = [entry = now.entry](std::size_t i, std::size_t j) { return entry(j, i); }}};
}

} // namespace momus::detail::hypotheses
