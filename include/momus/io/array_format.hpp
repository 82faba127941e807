#pragma once

// Files that hold several arrays by name. The readers take a list of such formats, so that the library that
// reads one is needed only where its header is included.

#include <momus/io/matrix_contents.hpp>

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace momus {

/// An array of numbers in a file, not yet read.
struct stored_array {
    std::string name;
    matrix_shape shape;
    bool is_complex;
    std::function<matrix_file()> load; ///< its entries need not be finite
};

struct array_format {
    /// From the file's first 4096 bytes, or all if it has fewer, and its extension in lower case.
    bool (*recognises)(std::string_view start, std::string_view extension);
    /// Throws a `file_error` if the file is damaged.
    std::vector<stored_array> (*open)(const std::filesystem::path&);
};

using array_formats = std::vector<array_format>;

} // namespace momus
