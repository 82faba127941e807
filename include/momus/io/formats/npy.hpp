#pragma once

// NumPy's .npy format, versions 1.0 to 3.0.

#include <momus/io/detail/input_file.hpp>
#include <momus/io/detail/text_scanner.hpp>
#include <momus/io/matrix_contents.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>

namespace momus::detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

using npy_loader = double (*)(const char*, std::endian);

template <class Value>
double load_as_double(const char* bytes, std::endian order) {
    return static_cast<double>(load_value<Value>(bytes, order));
}

inline double load_float16(const char* bytes, std::endian order) {
    const int bits = load_value<std::uint16_t>(bytes, order);
    const int exponent = (bits >> 10) & 31, fraction = bits & 1023;
    const double size = exponent == 31  ? std::numeric_limits<double>::infinity()
                        : exponent == 0 ? std::ldexp(fraction, -24)
                                        : std::ldexp(fraction + 1024, exponent - 25);
    return (bits >> 15) != 0 ? -size : size;
}

/// For a real type of this kind and width, or null. As in NumPy, the widest float is long double.
inline npy_loader npy_loader_for(char kind, std::size_t width) {
    struct type {
        char kind;
        std::size_t width;
        npy_loader load;
    };
    for (const type& each : {type{'f', 2, load_float16},
                             {'f', 4, load_as_double<float>},
                             {'f', 8, load_as_double<double>},
                             {'f', sizeof(long double), load_as_double<long double>},
                             {'i', 1, load_as_double<std::int8_t>},
                             {'i', 2, load_as_double<std::int16_t>},
                             {'i', 4, load_as_double<std::int32_t>},
                             {'i', 8, load_as_double<std::int64_t>},
                             {'u', 1, load_as_double<std::uint8_t>},
                             {'u', 2, load_as_double<std::uint16_t>},
                             {'u', 4, load_as_double<std::uint32_t>},
                             {'u', 8, load_as_double<std::uint64_t>}})
        if (each.kind == kind && each.width == width)
            return each.load;
    return nullptr;
}

/// The value for a key in the header, which is a Python dictionary. Strings and tuples lose their marks.
inline std::string_view npy_field(std::string_view header, std::string_view key) {
    const std::size_t colon = header.find(':', header.find(key));
    const std::string_view value = colon == std::string_view::npos ? "" : trimmed(header.substr(colon + 1));
    if (value.empty())
        throw file_error(text("the NumPy header lacks '", key, '\''));
    if (value[0] == '\'' || value[0] == '"' || value[0] == '(')
        return value.substr(1, value.find(value[0] == '(' ? ')' : value[0], 1) - 1);
    return trimmed(value.substr(0, value.find_first_of(",}")));
}

inline matrix_shape npy_shape(std::string_view tuple) {
    std::vector<std::size_t> sizes;
    for (std::string_view rest = tuple; !trimmed(rest).empty();) {
        std::string_view item = trimmed(rest.substr(0, rest.find(',')));
        rest.remove_prefix(std::min(rest.find(','), rest.size() - 1) + 1);
        item.remove_suffix(item.ends_with('L') ? 1 : 0); // Python 2
        const auto size = parse_integer(item);
        if (!size || *size < 0)
            throw file_error("the NumPy header has a damaged shape: " + excerpt(tuple));
        sizes.push_back(static_cast<std::size_t>(*size));
    }
    if (sizes.empty() || sizes.size() > 2)
        throw file_error(text("the array has ", sizes.size(), " dimensions, ", excerpt(tuple),
                              "; a matrix has 2 and a vector 1"));
    return {sizes[0], sizes.size() == 2 ? sizes[1] : 1};
}

/// Returns the header, and leaves the data in `bytes`.
inline std::string_view take_npy_header(std::string_view& bytes) {
    constexpr std::size_t version_at = 6, length_at = 8, longest_preamble = 12;
    if (bytes.size() >= longest_preamble) {
        const int version = static_cast<unsigned char>(bytes[version_at]);
        if (version < 1 || version > 3)
            throw file_error(text("version ", version, " of the NumPy format is not supported"));
        const std::size_t length = version == 1
                                       ? load_value<std::uint16_t>(&bytes[length_at], std::endian::little)
                                       : load_value<std::uint32_t>(&bytes[length_at], std::endian::little);
        bytes.remove_prefix(length_at + (version == 1 ? 2 : 4));
        if (const std::string_view header = bytes.substr(0, length); header.size() == length) {
            bytes.remove_prefix(length);
            return header;
        }
    }
    throw file_error("the file is truncated: it ends in its NumPy header");
}

inline matrix_file read_npy(std::string_view bytes, const matrix_request& request) {
    const std::string_view header = take_npy_header(bytes);
    const std::string_view type = npy_field(header, "descr");
    const std::string_view code = type.substr(std::min(type.find_first_not_of("<>|="), type.size()));
    const bool is_complex = code.starts_with('c');
    const auto width = static_cast<std::size_t>(code.empty() ? 0 : parse_integer(code.substr(1)).value_or(0));
    const std::size_t part_width = is_complex ? width / 2 : width;
    const npy_loader load = width == 0 ? nullptr : npy_loader_for(is_complex ? 'f' : code[0], part_width);
    if (load == nullptr)
        throw file_error(text("the NumPy type ", excerpt(type),
                              " is not a real or complex number; save a plain dense array"));
    const std::endian order = type[0] == '>'   ? std::endian::big
                              : type[0] == '<' ? std::endian::little
                                               : std::endian::native;

    const std::string_view layout = npy_field(header, "fortran_order");
    if (layout != "True" && layout != "False")
        throw file_error("the NumPy header's fortran_order is neither True nor False: " + excerpt(layout));
    const bool by_columns = layout == "True";

    const matrix_shape shape = npy_shape(npy_field(header, "shape"));
    const double needed =
        static_cast<double>(shape.rows) * static_cast<double>(shape.columns) * static_cast<double>(width);
    if (const auto held = static_cast<double>(bytes.size()); needed != held)
        throw file_error(text(std::setprecision(15), "the file is ", needed > held ? "truncated" : "too long",
                              ": ", shape.rows, " x ", shape.columns, " entries take ", needed,
                              " bytes, and ", held, " follow the header"));

    matrix_file file{request.allocate(shape), text("NumPy ", type), is_complex};
    if (is_complex || code[0] == 'f')
        file.set_float_size(part_width);
    const std::size_t run = by_columns ? shape.rows : shape.columns;
    for (std::size_t i = 0; i * width < bytes.size(); ++i) {
        const char* at = &bytes[i * width];
        const std::size_t row = by_columns ? i % run : i / run, column = by_columns ? i / run : i % run;
        file.entries(as_index(row), as_index(column)) = {load(at, order),
                                                         is_complex ? load(at + part_width, order) : 0};
    }
    return file;
}

/// Straight from the entries' own column-major storage.
template <class Entry>
void write_npy(std::ostream& out, const Entry* entries, const matrix_shape& shape, bool is_vector) {
    std::string header =
        text("{'descr': '", std::endian::native == std::endian::little ? '<' : '>',
             is_complex_entry<Entry> ? 'c' : 'f', sizeof(Entry), "', 'fortran_order': True, 'shape': (",
             shape.rows, ',', is_vector ? "" : text(' ', shape.columns), "), }");
    constexpr std::size_t preamble = 10, data_offset = 128;
    header.resize(data_offset - preamble - 1, ' ');
    out << npy_magic << '\1' << '\0' << static_cast<char>(header.size() + 1) << '\0' << header << '\n';
    out.write(reinterpret_cast<const char*>(entries),
              static_cast<std::streamsize>(shape.rows * shape.columns * sizeof(Entry)));
}

} // namespace momus::detail
