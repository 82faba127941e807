#pragma once

// The outer structure of MAT-files of levels 4 and 5. matio reads zeros past the end of a file that is cut,
// and stops short of the checksum of a compressed variable, so both are looked at here.

#include <momus/io/detail/input_file.hpp>

#include <zlib.h>

#include <array>
#include <bit>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace momus::detail {

[[noreturn]] inline void refuse_mat_file(std::string_view state = "damaged") {
    throw file_error(text("the MAT-file is ", state));
}

/// Where a variable is stored.
struct mat_element {
    std::uintmax_t start, size;
    bool is_compressed = false;
    double unpacked_size = 0;
};

/// The bytes that follow a header of level 4, if it is one.
inline std::optional<double> mat4_body_size(std::string_view header) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        const auto field = [&](std::size_t i) { return load_value<std::uint32_t>(&header[4 * i], order); };
        if (header.size() < 20)
            break;
        const std::uint32_t type = field(0) - (order == std::endian::big ? 1000 : 0);
        constexpr std::array<double, 6> widths{8, 4, 4, 2, 2, 1};
        if (type < 60 && type % 10 <= 2 && field(3) <= 1 && field(4) >= 2 && field(4) <= 64)
            return field(4) + widths[type / 10] * field(1) * field(2) * (1 + field(3));
    }
    return std::nullopt;
}

class mat_framing {
public:
    explicit mat_framing(const std::filesystem::path& path)
        : in_(path, std::ios::binary), size_(std::filesystem::file_size(path)) {}

    std::vector<mat_element> elements() {
        constexpr std::size_t header_size = 128, packed = 15, plain = 14;
        const bool is_level_4 = mat4_body_size(bytes_at(0, 20)).has_value();
        const std::endian order =
            !is_level_4 && bytes_at(header_size - 2, 2) == "MI" ? std::endian::big : std::endian::little;
        std::vector<mat_element> found;
        for (std::uintmax_t at = is_level_4 ? 0 : header_size; at < size_;
             at = found.back().start + found.back().size) {
            const std::string tag = bytes_at(at, is_level_4 ? 20 : 8);
            const auto type = load_value<std::uint32_t>(tag.data(), order);
            const double size =
                is_level_4 ? mat4_body_size(tag).value_or(-1) : load_value<std::uint32_t>(&tag[4], order);
            if (size < 0 || (!is_level_4 && type != packed && type != plain))
                refuse_mat_file();
            if (size > static_cast<double>(size_ - at - tag.size()))
                refuse_mat_file("truncated");
            mat_element element{at + tag.size(), static_cast<std::uintmax_t>(size),
                                !is_level_4 && type == packed, size};
            if (element.is_compressed)
                element.unpacked_size = load_value<std::uint32_t>(&unpack(element, true)[4], order);
            found.push_back(element);
        }
        return found;
    }

    void require_intact(const mat_element& element) {
        if (element.is_compressed)
            unpack(element, false);
    }

private:
    std::string bytes_at(std::uintmax_t start, std::size_t count) {
        std::string bytes(count, '\0');
        if (!in_.seekg(static_cast<std::streamoff>(start)).read(bytes.data(), std::ssize(bytes)))
            refuse_mat_file("truncated");
        return bytes;
    }

    /// Gives the inner tag, or else goes on to the checksum and keeps nothing.
    std::string unpack(const mat_element& element, bool wants_tag) {
        constexpr std::uintmax_t piece = 1 << 16, tag_size = 8;
        z_stream stream{};
        if (inflateInit(&stream) != Z_OK)
            throw std::bad_alloc();
        const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
        std::string input, output(wants_tag ? tag_size : piece, '\0');
        double unpacked = 0;
        for (std::uintmax_t done = 0;;) {
            if (stream.avail_in == 0) {
                input = bytes_at(element.start + done,
                                 static_cast<std::size_t>(std::min(piece, element.size - done)));
                done += input.size();
                stream.next_in = reinterpret_cast<Bytef*>(input.data());
                stream.avail_in = static_cast<uInt>(input.size());
            }
            if (stream.avail_out == 0) {
                stream.next_out = reinterpret_cast<Bytef*>(output.data());
                stream.avail_out = static_cast<uInt>(output.size());
            }
            const uInt room = stream.avail_out;
            const int status = inflate(&stream, Z_NO_FLUSH);
            unpacked += room - stream.avail_out;
            if (wants_tag ? unpacked == tag_size
                          : status == Z_STREAM_END && unpacked >= element.unpacked_size)
                return output;
            if (status != Z_OK || unpacked > element.unpacked_size + 2 * tag_size)
                refuse_mat_file("damaged: a compressed variable cannot be unpacked");
        }
    }

    std::ifstream in_;
    std::uintmax_t size_;
};

} // namespace momus::detail
