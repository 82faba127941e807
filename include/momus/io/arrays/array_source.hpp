#pragma once

// From an address to the arrays that it names, whatever their format.

#include <momus/io/array_format.hpp>
#include <momus/io/arrays/address.hpp>
#include <momus/io/detail/input_file.hpp>
#include <momus/io/formats/binary_arrays.hpp>
#include <momus/io/formats/delimited.hpp>
#include <momus/io/formats/matrix_market.hpp>
#include <momus/io/formats/npy.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace momus::detail {

/// The arrays of a file that is in one of the formats. A pipe is in none, as a library must seek in it.
inline std::optional<std::vector<stored_array>> named_arrays(const std::filesystem::path& path,
                                                             const array_formats& formats) {
    if (std::error_code ignored; formats.empty() || !std::filesystem::is_regular_file(path, ignored))
        return std::nullopt;
    const std::string start = file_start(path);
    for (const array_format& format : formats)
        if (format.recognises(start, extension_of(path)))
            return format.open(path);
    return std::nullopt;
}

/// The arrays in the formats that need no library. One that has a single array is read at once.
inline std::vector<stored_array> plain_arrays(std::string bytes, const matrix_request& request,
                                              std::optional<bool> by_rows = {}) {
    const auto file = std::make_shared<matrix_file>();
    if (bytes.starts_with(npy_magic)) {
        *file = read_npy(bytes, request);
    } else {
        require_unpacked(bytes);
        if (is_binary(bytes))
            return binary_arrays(std::move(bytes), request.shape, by_rows);
        const std::string_view contents = decode_text(bytes);
        *file = is_matrix_market(contents) ? matrix_market_reader(contents).read(request)
                                           : delimited_reader(contents, request).read();
    }
    return {{"", file->shape(), file->is_complex, [file] { return std::move(*file); }}};
}

/// Their names and shapes, for a message.
inline std::string listed(const std::vector<stored_array>& arrays) {
    constexpr std::size_t most = 12;
    std::string list;
    for (std::size_t i = 0; i < std::min(most, arrays.size()); ++i)
        list += text(i > 0 ? ", " : "", excerpt(arrays[i].name), " (", arrays[i].shape.rows, " x ",
                     arrays[i].shape.columns, ')');
    return arrays.empty() ? "no array of numbers" : arrays.size() > most ? list + " and more" : list;
}

/// The fields of a MATLAB struct and the members of an HDF5 group may be written a.b or a/b.
inline std::string plain_name(std::string name) {
    name.erase(0, name.find_first_not_of('/'));
    std::ranges::replace(name, '/', '.');
    return name;
}

/// The array with this name, or all those below it, or with no name all that there are.
inline std::vector<stored_array> arrays_named(const std::vector<stored_array>& arrays,
                                              const std::string& name) {
    if (name.empty())
        return arrays;
    std::vector<stored_array> found;
    for (const stored_array& array : arrays)
        if ((plain_name(array.name) + '.').starts_with(plain_name(name) + '.'))
            found.push_back(array);
    if (found.empty())
        throw file_error(
            text("there is no array ", excerpt(name), " that fits: the file holds ",
                 arrays.size() == 1 && arrays[0].name.empty() ? "one, with no name" : listed(arrays)));
    return found;
}

inline std::vector<stored_array> arrays_at(const array_address& at, const matrix_request& request,
                                           const array_formats& formats) {
    if (const auto named = named_arrays(at.file, formats))
        return arrays_named(*named, at.name);
    if (at.name == "rows" || at.name == "columns")
        return plain_arrays(read_bytes(at.file), request, at.name == "rows");
    return arrays_named(plain_arrays(read_bytes(at.file), request), at.name);
}

/// Runs `read` on one address of several. An error names the file if they are not all in one.
template <class Read>
auto reading_part(const std::vector<array_address>& parts, const array_address& part, const Read& read) {
    const auto is_elsewhere = [&](const array_address& other) { return other.file != part.file; };
    return std::ranges::any_of(parts, is_elsewhere) ? naming_file(part.file, read) : read();
}

/// One array for each address, of any shape.
inline std::vector<matrix_file> load_each(const std::vector<array_address>& parts,
                                          const array_formats& formats) {
    std::vector<matrix_file> files;
    files.reserve(parts.size());
    for (const array_address& part : parts) {
        files.push_back(reading_part(parts, part, [&] {
            const std::vector<stored_array> arrays = arrays_at(part, {}, formats);
            if (arrays.size() != 1)
                throw file_error(text("name an array, as in FILE:NAME: the file holds ", listed(arrays)));
            return arrays[0].load();
        }));
    }
    return files;
}

} // namespace momus::detail
