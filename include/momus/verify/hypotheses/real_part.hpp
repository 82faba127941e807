#pragma once

// The entries went through a real array, or were saved without their phase.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

inline candidates real_part(const inquiry& now) {
    const complex_number factor = now.sample.block.whole.options.factor[0];
    const bool conjugates = now.sample.block.whole.options.time == time_convention::minus_iwt;
    const auto as_saved = [&](complex_number z) { return factor * (conjugates ? std::conj(z) : z); };
    const auto as_read = [&](complex_number z) { return conjugates ? std::conj(z / factor) : z / factor; };
    const std::array<std::pair<const char*, complex_number (*)(complex_number)>, 4> ways{
        {{"only the real parts are there", [](complex_number z) { return complex_number(z.real()); }},
         {"only the imaginary parts are there", [](complex_number z) { return complex_number(0, z.imag()); }},
         {"the imaginary parts were saved as real numbers",
          [](complex_number z) { return complex_number(z.imag()); }},
         {"the entries are the moduli of the reference's",
          [](complex_number z) { return complex_number(modulus(z)); }}}};
    const complex_matrix saved = now.seen.unaryExpr(as_saved);
    if (std::min(saved.real().norm(), saved.imag().norm()) > 1e-12 * saved.norm())
        return {};
    candidates found;
    for (const auto& way : ways) {
        const auto kept = [&](complex_number z) { return as_read(way.second(as_saved(z))); };
        found.push_back(
            {.findings = {{cause::real_part,
                           text(way.first,
                                ": look for a real array, or a file format without complex numbers")}},
             .added = now.expected.unaryExpr(kept) - now.expected});
    }
    return found;
}

} // namespace momus::detail::hypotheses
