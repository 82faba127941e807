#pragma once

#include <momus/core/error.hpp>
#include <momus/io/formats/entry_text.hpp>

#include <complex>
#include <string_view>

namespace momus {

/// A finite number as people write it: 4, 4-0.4j, 2i, -j or 1/3. `what` names it in the error.
inline std::complex<double> parse_complex(std::string_view word, std::string_view what) {
    for (const std::string_view unit : {"j", "i", "+j", "+i", "-j", "-i"})
        if (word == unit)
            return {0, word[0] == '-' ? -1.0 : 1.0};
    const auto entry = detail::parse_entry(word);
    if (!entry || !is_finite(entry->value.real()) || !is_finite(entry->value.imag()))
        throw argument_error(
            detail::text(what, " must be a finite number such as 4 or 4-0.4j, not '", word, "'"));
    return entry->value;
}

} // namespace momus
