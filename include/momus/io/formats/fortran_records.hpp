#pragma once

// Fortran's unformatted sequential files: each record lies between two copies of its length.

#include <momus/io/detail/input_file.hpp>

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace momus::detail {

struct fortran_record {
    std::size_t start, size;
};

struct fortran_framing {
    std::size_t marker_size;
    std::endian order;

    /// Calls visit(contents, continues) for each piece, and says whether they fill the file. A record beyond
    /// 2 GB is in pieces, and a negative length says that another piece follows, or that one came before.
    template <class Visit>
    [[nodiscard]] bool walk(std::string_view bytes, const Visit& visit) const {
        bool continues = false;
        while (bytes.size() >= 2 * marker_size) {
            const std::int64_t opening = marker(bytes.data());
            const auto room = static_cast<std::int64_t>(bytes.size() - 2 * marker_size);
            if (opening > room || opening < -room)
                return false;
            const std::int64_t length = opening < 0 ? -opening : opening;
            const std::string_view contents = bytes.substr(marker_size, static_cast<std::size_t>(length));
            if (marker(contents.data() + length) != (continues ? -length : length))
                return false;
            continues = opening < 0;
            bytes.remove_prefix(contents.size() + 2 * marker_size);
            visit(contents, continues);
        }
        return bytes.empty() && !continues;
    }

    [[nodiscard]] std::int64_t marker(const char* at) const {
        return marker_size == 4 ? load_value<std::int32_t>(at, order) : load_value<std::int64_t>(at, order);
    }
};

inline std::optional<fortran_framing> find_fortran_framing(std::string_view bytes) {
    for (const std::size_t marker_size : {4U, 8U})
        for (const std::endian order : {std::endian::little, std::endian::big})
            if (const fortran_framing framing{marker_size, order};
                bytes.size() > 2 * marker_size && framing.marker(bytes.data()) != 0 &&
                framing.walk(bytes, [](std::string_view, bool) {}))
                return framing;
    return std::nullopt;
}

/// Takes the markers out of `bytes`, so that the records follow each other.
inline std::vector<fortran_record> strip_fortran_markers(std::string& bytes, const fortran_framing& framing) {
    std::vector<fortran_record> records;
    std::size_t start = 0, end = 0;
    std::ignore = framing.walk(bytes, [&](std::string_view contents, bool continues) {
        std::char_traits<char>::move(bytes.data() + end, contents.data(), contents.size());
        end += contents.size();
        if (continues)
            return;
        if (records.size() == records.capacity())
            require_memory(3.0 * static_cast<double>(records.size() * sizeof(fortran_record)), "the records");
        records.push_back({start, end - start});
        start = end;
    });
    bytes.resize(end);
    return records;
}

} // namespace momus::detail
