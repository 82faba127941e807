#pragma once

// The one place where files are read and their text decoded.

#include <momus/core/detail/memory.hpp>
#include <momus/core/error.hpp>
#include <momus/core/limits.hpp>
#include <momus/io/detail/text_scanner.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

namespace momus::detail {

/// In lower case, with its dot.
inline std::string extension_of(const std::filesystem::path& path) {
    return lower_case(path.extension().string());
}

/// Runs `read`, and puts the file's name before the message of any error.
template <class Read>
auto naming_file(const std::filesystem::path& path, const Read& read) {
    const auto named = [&](const error& failure) { return path.string() + ": " + failure.what(); };
    try {
        return read();
    } catch (const file_error& failure) {
        throw file_error(named(failure));
    } catch (const mesh_error& failure) {
        throw mesh_error(named(failure));
    } catch (const limit_error& failure) {
        throw limit_error(named(failure));
    }
}

/// The whole of a file or a pipe.
inline std::string read_bytes(const std::filesystem::path& path) {
    namespace fs = std::filesystem;
    std::error_code failure;
    const fs::file_status status = fs::status(path, failure);
    if (failure)
        throw file_error("cannot be read: " + failure.message());
    if (!fs::is_regular_file(status) && !fs::is_fifo(status))
        throw file_error(fs::is_directory(status) ? "is a directory, not a file" : "is a device, not a file");
    std::ifstream in(path, std::ios::binary);
    if (!in)
        throw file_error("cannot be read: " + std::generic_category().message(errno));

    constexpr std::uintmax_t first_guess = 1 << 16;
    std::uintmax_t size = fs::is_fifo(status) ? first_guess : fs::file_size(path, failure);
    std::string bytes;
    for (; in.peek() != std::ifstream::traits_type::eof(); size = 2 * size + first_guess) {
        require_at_most(static_cast<double>(size), limits::file_bytes, "bytes");
        require_memory(static_cast<double>(size), "reading the file");
        const std::size_t filled = bytes.size();
        bytes.resize(size);
        in.read(bytes.data() + filled, static_cast<std::streamsize>(size - filled));
        bytes.resize(filled + static_cast<std::size_t>(in.gcount()));
    }
    if (in.bad())
        throw file_error("cannot be read: " + std::generic_category().message(errno));
    if (bytes.empty())
        throw file_error("the file is empty");
    return bytes;
}

/// Enough of a file to tell its format.
inline std::string file_start(const std::filesystem::path& path) {
    std::string start(4096, '\0');
    std::ifstream in(path, std::ios::binary);
    start.resize(static_cast<std::size_t>(in.read(start.data(), std::ssize(start)).gcount()));
    return start;
}

/// A number as a binary file stores it.
template <class Value>
Value load_value(const char* bytes, std::endian order) {
    std::array<char, sizeof(Value)> raw{};
    std::copy_n(bytes, raw.size(), raw.begin());
    if (order != std::endian::native)
        std::reverse(raw.begin(), raw.end());
    return std::bit_cast<Value>(raw);
}

/// Only ASCII carries meaning in the formats that are read, so other characters need no more than a stand-in.
template <class Unit>
void narrow_in_place(std::string& bytes, std::endian order) {
    constexpr char32_t byte_order_mark = 0xFEFF, no_break_space = 0xA0, minus_sign = 0x2212;
    std::size_t size = 0;
    for (std::size_t at = 0; at + sizeof(Unit) <= bytes.size(); at += sizeof(Unit)) {
        const char32_t c = load_value<Unit>(&bytes[at], order);
        if (c != byte_order_mark)
            bytes[size++] = c < 0x80              ? static_cast<char>(c)
                            : c == no_break_space ? ' '
                            : c == minus_sign     ? '-'
                                                  : '?';
    }
    bytes.resize(size);
}

inline void replace_in_place(std::string& bytes, std::string_view sequence, char stand_in) {
    std::size_t size = std::min(bytes.find(sequence), bytes.size());
    for (std::size_t at = size; at < bytes.size(); ++size) {
        const bool found = bytes.compare(at, sequence.size(), sequence) == 0;
        bytes[size] = found ? stand_in : bytes[at];
        at += found ? sequence.size() : 1;
    }
    bytes.resize(size);
}

/// Turns UTF-16 and UTF-32, with or without a byte-order mark, into single bytes, and drops the marks that
/// editors put at either end. Of UTF-8, only the no-break space and the minus sign matter.
inline std::string_view decode_text(std::string& bytes) {
    using namespace std::string_view_literals;
    std::string shape = bytes.substr(0, 4); // 'a' for each ASCII character
    for (char& c : shape)
        c = c == '\0' ? '0' : static_cast<unsigned char>(c) < 0x80 ? 'a' : c;
    if (shape == "a000" || shape == "\xFF\xFE"
                                    "00")
        narrow_in_place<char32_t>(bytes, std::endian::little);
    else if (shape == "000a" || shape == "00\xFE\xFF")
        narrow_in_place<char32_t>(bytes, std::endian::big);
    else if (shape == "a0a0" || shape.starts_with("\xFF\xFE"))
        narrow_in_place<char16_t>(bytes, std::endian::little);
    else if (shape == "0a0a" || shape.starts_with("\xFE\xFF"))
        narrow_in_place<char16_t>(bytes, std::endian::big);

    const std::size_t end = bytes.find_last_not_of("\x1A\0"sv) + 1;
    if (bytes.find('\0') < end)
        return bytes; // binary
    bytes.resize(end);
    replace_in_place(bytes, "\xC2\xA0", ' ');
    replace_in_place(bytes, "\xE2\x88\x92", '-');

    std::string_view contents = bytes;
    while (contents.starts_with("\xEF\xBB\xBF"))
        contents.remove_prefix(3);
    return contents;
}

/// Whether the bytes are no text in any encoding that `decode_text` knows.
inline bool is_binary(std::string_view bytes) {
    constexpr std::size_t enough = 4096;
    std::string start(bytes.substr(0, enough));
    const bool has_zero = start.find('\0') != std::string::npos;
    const std::string_view sample = decode_text(start);
    const auto controls = std::ranges::count_if(
        sample, [](char c) { return static_cast<unsigned char>(c) < ' ' && !is_blank(c); });
    return 100 * controls > std::ssize(sample) || sample.find('\0') != std::string_view::npos ||
           (has_zero && 2 * std::ranges::count(sample, '?') >= std::ssize(sample));
}

inline bool is_mat_file(std::string_view bytes) {
    return bytes.starts_with("MATLAB ") && bytes.substr(0, 28).find("MAT-file") != std::string_view::npos;
}

/// Refuses, by name, a file that only has to be unpacked or exported.
inline void require_unpacked(std::string_view bytes) {
    constexpr std::array<std::array<std::string_view, 2>, 7> containers{{
        {"\x1F\x8B\x08", "compressed with gzip; unpack it"},
        {"\3757zXZ", "compressed with xz; unpack it"},
        {"BZh9", "compressed with bzip2; unpack it"},
        {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it"},
        {"PK\3\4", "a zip archive (such as .npz or .xlsx); save the one mesh or table by itself"},
        {"\x89HDF", "an HDF5 file, which is read from a disk, by hdf5_files of momus/io/hdf5.hpp"},
        {"version https://git-lfs", "a Git LFS pointer, not the file itself"},
    }};
    if (is_mat_file(bytes))
        throw file_error(
            "this is a MAT-file, which is read from a disk, by matlab_files of momus/io/matlab.hpp");
    for (const auto& [magic, what] : containers)
        if (bytes.starts_with(magic))
            throw file_error(text("this is ", what));
}

} // namespace momus::detail
