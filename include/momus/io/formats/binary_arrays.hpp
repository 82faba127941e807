#pragma once

// Raw binary and Fortran records. Neither says what it holds, so the expected shape and the contents decide,
// and a note says what was taken.

#include <momus/io/array_format.hpp>
#include <momus/io/arrays/value_layout.hpp>
#include <momus/io/formats/binary_numbers.hpp>
#include <momus/io/formats/fortran_records.hpp>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace momus::detail {

/// The bytes of one array: a raw file, a record, or a run of records of one length.
struct binary_block {
    std::string_view bytes;
    std::optional<std::endian> order{}; ///< records show it
    std::size_t records = 0;

    [[nodiscard]] std::string format() const { return records == 0 ? "raw binary" : "Fortran unformatted"; }
};

/// The bytes of each entry: 4, 8 or 16, or 0 if the block is no such matrix. Sizes before it are taken off.
inline std::size_t fit_entries(binary_block& block, const matrix_shape& shape) {
    const double count = static_cast<double>(shape.rows) * static_cast<double>(shape.columns);
    const auto gives_size = [&](std::size_t header) {
        for (const std::size_t width : {4U, 8U})
            for (const std::endian order : {std::endian::little, std::endian::big})
                if (width <= header &&
                    binary_numbers{block.bytes, width, order, true}(0) == static_cast<double>(shape.rows))
                    return true;
        return header == 0;
    };
    for (const std::size_t header : {0U, 4U, 8U, 16U}) {
        for (const std::size_t entry : {4U, 8U, 16U}) {
            if (static_cast<double>(block.bytes.size()) ==
                    static_cast<double>(header) + count * static_cast<double>(entry) &&
                gives_size(header)) {
                block.bytes.remove_prefix(header);
                return entry;
            }
        }
    }
    return 0;
}

/// Eight bytes are a double or a pair of floats. The low half of a double makes an absurd float.
inline binary_numbers entry_numbers(const binary_block& block, std::size_t entry_bytes) {
    const auto floats = entry_bytes <= 8 ? plausible_numbers(block.bytes, 4, block.order) : std::nullopt;
    const auto doubles = entry_bytes >= 8 ? plausible_numbers(block.bytes, 8, block.order) : std::nullopt;
    if (!floats && !doubles)
        throw file_error("the size fits, but as floats of either byte order the numbers are zero or absurd");
    if (floats && doubles &&
        ((floats->could_be_round_doubles() && !floats->use_all_bits()) || floats->size() < 16))
        throw file_error(
            "the type is ambiguous: the entries could be real doubles or complex floats; save them "
            "as complex doubles, or in a format that names its type");
    return floats && (!doubles || floats->span() < doubles->span()) ? *floats : *doubles;
}

inline matrix_file read_binary_matrix(const binary_block& block, std::size_t entry_bytes,
                                      const matrix_shape& shape, std::optional<bool> by_rows) {
    const binary_numbers numbers = entry_numbers(block, entry_bytes);
    const std::size_t run = by_rows.value_or(false) ? shape.columns : shape.rows;
    const std::array<value_layout, 3> ways{
        {{2, 2 * run, 1}, {1, 2 * run, run}, {1, run, shape.rows * shape.columns}}};
    const bool is_complex = entry_bytes > numbers.width;
    const std::size_t way = is_complex ? likeliest_layout(numbers, shape, ways) : 0;
    const value_layout layout = is_complex ? ways[way] : value_layout{1, run};

    matrix_file file = gather(numbers, shape, by_rows.value_or(false) ? layout.transposed() : layout);
    file.format = block.format();
    file.set_float_size(numbers.width);
    file.order_is_guessed = !by_rows && block.records != 1 && shape.rows > 1 && shape.columns > 1;
    file.notes.push_back(
        text("the bytes are taken as ", numbers.type(), is_complex ? " complex" : " real", " numbers",
             way > 0 ? ", real parts and then imaginary ones" : "",
             file.order_is_guessed
                 ? ", by columns; the file does not say, so add :rows to its name if it is by rows"
                 : ""));
    return file;
}

inline std::vector<std::pair<std::string, binary_block>> binary_blocks(std::string& bytes) {
    const std::optional<fortran_framing> framing = find_fortran_framing(bytes);
    if (!framing)
        return {{"", {bytes}}};
    const std::vector<fortran_record> records = strip_fortran_markers(bytes, *framing);
    constexpr std::size_t most_blocks = 1000;
    std::vector<std::pair<std::string, binary_block>> blocks;
    for (std::size_t first = 0, count = 0; first < records.size(); first += count) {
        for (count = 1; first + count < records.size() && records[first + count].size == records[first].size;)
            ++count;
        count = count == 2 ? 1 : count; // two arrays are likelier than two columns
        require_at_most(static_cast<double>(blocks.size() + 1), most_blocks, "arrays");
        blocks.push_back({text(first + 1),
                          {std::string_view(bytes).substr(records[first].start, count * records[first].size),
                           framing->order, count}});
    }
    return blocks;
}

/// The arrays of the expected shape, or with none expected, all as plain lists. A record's name is its
/// number.
inline std::vector<stored_array> binary_arrays(std::string contents, std::optional<matrix_shape> shape,
                                               std::optional<bool> by_rows = {}) {
    const std::size_t file_size = contents.size();
    const auto bytes = std::make_shared<std::string>(std::move(contents));
    std::vector<stored_array> arrays;
    for (auto& [name, found] : binary_blocks(*bytes)) {
        binary_block block = found;
        if (const std::size_t entry = shape ? fit_entries(block, *shape) : 0; entry != 0) {
            arrays.push_back({name, *shape, entry == 16, [bytes, block, entry, shape, by_rows] {
                                  return read_binary_matrix(block, entry, *shape, by_rows);
                              }});
        } else if (const auto list = shape ? std::nullopt : plausible_list(block.bytes, block.order)) {
            arrays.push_back({name, {list->size(), 1}, false, [bytes, block, list] {
                                  matrix_file file = gather(*list, {list->size(), 1}, {1, 0});
                                  file.format = block.format();
                                  if (!list->are_integers)
                                      file.set_float_size(list->width);
                                  return file;
                              }});
        }
    }
    if (arrays.empty() && shape) {
        const double count = static_cast<double>(shape->rows) * static_cast<double>(shape->columns);
        throw file_error(text(
            std::setprecision(15), "this binary file is truncated, or its format is not recognised: it has ",
            file_size, " bytes, and as raw numbers or Fortran records ", shape->rows, " x ", shape->columns,
            " entries take ", 4 * count, ", ", 8 * count, " or ", 16 * count));
    }
    if (arrays.empty())
        throw file_error("this binary file is truncated, or its format is not recognised");
    return arrays;
}

} // namespace momus::detail
