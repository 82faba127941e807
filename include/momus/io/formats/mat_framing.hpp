#pragma once

// The outer structure of MAT-files of levels 4 and 5. matio says nothing of a file that is cut or of a part
// whose tag is wrong, and stops short of the checksum of a compressed variable, so those are looked at here.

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
        : in_(path, std::ios::binary), size_(std::filesystem::file_size(path)),
          is_level_4_(mat4_body_size(bytes_at(0, 20)).has_value()),
          order_(!is_level_4_ && bytes_at(header_size - 2, 2) == "MI" ? std::endian::big
                                                                      : std::endian::little) {}

    std::vector<mat_element> elements() {
        std::vector<mat_element> found;
        for (std::uintmax_t at = is_level_4_ ? 0 : header_size; at < size_;
             at = found.back().start + found.back().size) {
            const std::string tag = bytes_at(at, is_level_4_ ? 20 : 8);
            const auto type = load_value<std::uint32_t>(tag.data(), order_);
            const double size =
                is_level_4_ ? mat4_body_size(tag).value_or(-1) : load_value<std::uint32_t>(&tag[4], order_);
            if (size < 0 || (!is_level_4_ && type != packed && type != plain))
                refuse_mat_file();
            if (size > static_cast<double>(size_ - at - tag.size()))
                refuse_mat_file("truncated");
            mat_element element{at + tag.size(), static_cast<std::uintmax_t>(size),
                                !is_level_4_ && type == packed, size};
            if (element.is_compressed)
                element.unpacked_size = load_value<std::uint32_t>(&unpack(element, true)[4], order_);
            found.push_back(element);
        }
        return found;
    }

    void require_intact(const mat_element& element) {
        if (element.is_compressed)
            unpack(element, false);
        else if (!is_level_4_)
            require_whole_array(element.start, element.start + element.size, 0);
    }

private:
    static constexpr std::size_t header_size = 128, plain = 14, packed = 15;

    std::uint32_t word_at(std::uintmax_t start) {
        return load_value<std::uint32_t>(bytes_at(start, 4).data(), order_);
    }

    /// An array is its flags, extents and name, and then its parts or the arrays that it holds.
    void require_whole_array(std::uintmax_t at, std::uintmax_t end, int depth) {
        constexpr std::array<double, 14> widths{0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8}; // [type]
        constexpr int deepest = 64;
        std::uint32_t flags = 0, index = 0;
        double count = 1;
        const auto is_dense = [&] { return flags % 256 >= 6 && flags % 256 <= 15; };
        for (; at + 8 <= end; ++index) {
            const std::uint32_t tag = word_at(at), type = tag % 0x10000;
            const bool is_short = tag != type; // then the data share the tag's eight bytes
            const std::uintmax_t size = is_short ? tag / 0x10000 : word_at(at + 4),
                                 data = at + (is_short ? 4 : 8);
            if (size > end - data || depth > deepest ||
                (index >= 3 && is_dense() &&
                 (type >= widths.size() || count * widths[type] != static_cast<double>(size))))
                refuse_mat_file();
            if (index == 0)
                flags = word_at(data);
            for (std::uintmax_t axis = 0; index == 1 && is_dense() && axis < size; axis += 4)
                count *= word_at(data + axis);
            if (type == plain && !is_short)
                require_whole_array(data, data + size, depth + 1);
            at += is_short ? 8 : 8 + (size + 7) / 8 * 8;
        }
        if (constexpr std::uint32_t complex_flag = 0x800;
            is_dense() && count > 0 && index != ((flags & complex_flag) != 0 ? 5 : 4))
            refuse_mat_file();
    }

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
    bool is_level_4_;
    std::endian order_;
};

} // namespace momus::detail
