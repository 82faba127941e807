#pragma once

// The code has the opposite time convention.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

inline candidates conjugated(const inquiry& now) {
    return {{.findings = {{cause::conjugated, opposite_time}},
             .undone = [entry = now.entry](std::size_t i, std::size_t j) { return std::conj(entry(i, j)); }}};
}

} // namespace momus::detail::hypotheses
