#pragma once

// Numbers with nothing to say what type they are. Read as the wrong one, they are absurdly large or small.

#include <momus/io/detail/input_file.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace momus::detail {

struct binary_numbers {
    std::string_view bytes;
    std::size_t width;
    std::endian order;
    bool are_integers = false;

    [[nodiscard]] std::size_t size() const { return bytes.size() / width; }

    double operator()(std::size_t i) const {
        const char* at = &bytes[i * width];
        if (are_integers)
            return width == 4 ? load_value<std::int32_t>(at, order)
                              : static_cast<double>(load_value<std::int64_t>(at, order));
        return width == 4 ? load_value<float>(at, order) : load_value<double>(at, order);
    }

    /// Integers must be positions in a mesh, or -1. Reals that are not finite are left for a better message.
    [[nodiscard]] bool are_plausible() const {
        const double most = are_integers ? static_cast<double>(limits::nodes) : width == 4 ? 1e15 : 1e30;
        double largest = 0;
        for (std::size_t i = 0; i < size(); ++i) {
            const double value = (*this)(i);
            if (are_integers && value < -1)
                return false;
            largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
        }
        return bytes.size() % width == 0 && largest <= most && largest >= 1e-30;
    }

    /// Whether floats could as well be doubles with few digits, whose low halves are zero.
    [[nodiscard]] bool could_be_round_doubles() const {
        for (std::size_t i = order == std::endian::little ? 0 : 1; i < size(); i += 2)
            if ((*this)(i) != 0)
                return false;
        return binary_numbers{bytes, 8, order}.are_plausible();
    }

    /// Whether floats fill their last bits, which a double with few digits leaves empty too.
    [[nodiscard]] bool use_all_bits() const {
        for (std::size_t i = 0; i < size(); ++i)
            if (load_value<std::uint32_t>(&bytes[i * width], order) % 2 != 0)
                return true;
        return false;
    }

    /// How many binades the numbers span. The wrong byte order puts digits where the exponent belongs.
    [[nodiscard]] int span() const {
        int least = 0, most = 0;
        for (std::size_t i = 0; i < size(); ++i) {
            if (const double value = (*this)(i); value != 0 && std::isfinite(value)) {
                least = std::min(least, std::ilogb(value));
                most = std::max(most, std::ilogb(value));
            }
        }
        return most - least;
    }

    [[nodiscard]] std::string type() const {
        return text(order == std::endian::big ? "big-endian " : "", 8 * width, "-bit");
    }
};

/// In the byte order that is known, or else in the one that makes sense of them.
inline std::optional<binary_numbers> plausible_numbers(std::string_view bytes, std::size_t width,
                                                       std::optional<std::endian> order,
                                                       bool are_integers = false) {
    std::optional<binary_numbers> best;
    for (const std::endian tried : {std::endian::little, std::endian::big})
        if (const binary_numbers numbers{bytes, width, tried, are_integers};
            order.value_or(tried) == tried && numbers.are_plausible() &&
            (!best || numbers.span() < best->span()))
            best = numbers;
    return best;
}

/// A list of positions or coordinates, whose length is not known.
inline std::optional<binary_numbers> plausible_list(std::string_view bytes,
                                                    std::optional<std::endian> order) {
    const auto floats = plausible_numbers(bytes, 4, order), doubles = plausible_numbers(bytes, 8, order);
    const auto reals =
        floats && (!doubles || (!floats->could_be_round_doubles() && floats->span() < doubles->span()))
            ? floats
            : doubles;
    for (const std::size_t width : {8U, 4U})
        if (const auto integers = plausible_numbers(bytes, width, order, true);
            integers && (!reals || integers->span() <= reals->span()))
            return integers;
    return reals;
}

} // namespace momus::detail
