#pragma once

// FILE, FILE:NAME, and several of them joined by commas.

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

namespace momus::detail {

struct array_address {
    std::filesystem::path file;
    std::string name{}; ///< empty if none is given

    friend bool operator==(const array_address&, const array_address&) = default;
};

inline bool is_file(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

/// The longest file that `list` begins with, and the length of it and of its name.
inline std::optional<std::pair<array_address, std::size_t>> leading_file(const std::string& list) {
    for (std::size_t end = list.size(); end > 0 && end != std::string::npos;
         end = list.find_last_of(":,", end - 1)) {
        if (!is_file(list.substr(0, end)))
            continue;
        const std::size_t stop = std::min(list.find(',', end), list.size());
        return {{{list.substr(0, end), stop > end ? list.substr(end + 1, stop - end - 1) : ""}, stop}};
    }
    return std::nullopt;
}

/// A file whose own name has a colon or a comma is still that file, and so is one that does not exist.
inline std::vector<array_address> parse_addresses(const std::filesystem::path& path) {
    if (is_file(path) || !leading_file(path.string()))
        return {{path}};
    std::vector<array_address> parts;
    for (std::string rest = path.string(); !rest.empty();) {
        const std::string word = rest.substr(0, rest.find(','));
        const auto found = leading_file(rest);
        // After FILE:NAME, a bare word is one more name, even if a file happens to be called so.
        const bool is_name = !parts.empty() && !parts.back().name.empty() &&
                             (found ? word.find_first_of(".:/") : word.find(':')) == std::string::npos;
        parts.push_back(is_name ? array_address{parts.back().file, word}
                        : found ? found->first
                                : array_address{word});
        rest.erase(0, (found && !is_name ? found->second : word.size()) + 1);
    }
    return parts;
}

} // namespace momus::detail
