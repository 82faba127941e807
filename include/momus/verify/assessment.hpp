#pragma once

#include <array>
#include <cstddef>
#include <ostream>
#include <string>

namespace momus {

/// What a check has shown about the code, beside whether it meets the tolerance.
enum class assessment {
    accurate, ///< the verdict is a pass
    coarse,   ///< it is shown to be correct code with inexact quadrature
    faulty,   ///< it is shown to have a bug
    undecided ///< neither is shown
};

inline std::string to_string(assessment which) {
    constexpr std::array names{"accurate", "coarse", "faulty", "undecided"};
    return names.at(static_cast<std::size_t>(which));
}

inline std::ostream& operator<<(std::ostream& out, assessment which) {
    return out << to_string(which);
}

} // namespace momus
