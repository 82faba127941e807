#pragma once

#include <momus/core/error.hpp>
#include <momus/core/scalar.hpp>

#include <array>
#include <charconv>
#include <iomanip>
#include <string>
#include <string_view>

namespace momus {

/// All the digits of x: a decimal that reads back to the same value, or p/q for an exact scalar.
template <Scalar T>
std::string to_decimal(const T& x) {
    if constexpr (ExactScalar<T>)
        return detail::text(x);
    else
        return detail::text(std::setprecision(std::numeric_limits<T>::max_digits10), x);
}

/// The fewest digits that read back to the same double.
inline std::string shortest_decimal(double x) {
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), x).ptr};
}

/// The T that a person who wrote x down meant: 0.1 becomes one tenth, not the double nearest to it.
template <Scalar T>
T as_written(double x) {
    if (!is_finite(x))
        throw argument_error(detail::text(x, " is not a finite number"));
    if constexpr (RealScalar<T> && std::numeric_limits<T>::digits <= std::numeric_limits<double>::digits) {
        return static_cast<T>(x);
    } else {
        std::array<char, 32> buffer{};
        const auto end =
            std::to_chars(buffer.begin(), buffer.end(), std::abs(x), std::chars_format::scientific);
        const std::string_view shortest(buffer.data(), end.ptr);
        const std::size_t mark = shortest.find('e');
        int exponent = std::stoi(std::string(shortest.substr(mark + 1))) + 1;
        T digits(0);
        for (const char c : shortest.substr(0, mark)) {
            if (c != '.') {
                digits = T(10) * digits + T(c - '0');
                --exponent;
            }
        }
        const T scale = detail::power(T(10), std::abs(exponent));
        const T value = exponent < 0 ? T(digits / scale) : T(digits * scale);
        return x < 0 ? T(-value) : value;
    }
}

} // namespace momus
