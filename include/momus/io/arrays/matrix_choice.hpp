#pragma once

// The matrix or vector that is asked for, among the arrays of a file.

#include <momus/io/arrays/array_source.hpp>

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

namespace momus::detail {

inline matrix_file joined_parts(matrix_file real, const matrix_file& imaginary) {
    if (real.is_complex || imaginary.is_complex || real.shape() != imaginary.shape())
        throw file_error(
            "two arrays are taken as real and imaginary parts, so they must be real and of one shape");
    real.entries.imag() = imaginary.entries.real();
    real.is_complex = true;
    real.is_single_precision = real.is_single_precision || imaginary.is_single_precision;
    real.digits = real.is_single_precision ? std::min(real.digits, imaginary.digits)
                                           : std::max(real.digits, imaginary.digits);
    return real;
}

/// Whether the names differ only as Z_re and Z_im do, or Z/real and Z/imag.
inline bool name_two_parts(const std::string& real, const std::string& imaginary) {
    const std::string first = lower_case(real), second = lower_case(imaginary);
    for (const auto& [re, im] : {std::pair<std::string, std::string>{"real", "imaginary"},
                                 {"real", "imag"},
                                 {"re", "im"},
                                 {"r", "i"}})
        for (std::size_t at = first.find(re); at != std::string::npos; at = first.find(re, at + 1))
            if (std::string(first).replace(at, re.size(), im) == second)
                return true;
    return false;
}

/// A complex vector as two real columns, or two real rows.
inline bool is_vector_in_pairs(const stored_array& array, const matrix_request& request) {
    return request.is_vector && request.shape && !array.is_complex &&
           (array.shape == matrix_shape{request.shape->rows, 2} ||
            array.shape == matrix_shape{2, request.shape->rows});
}

inline matrix_file vector_from_pairs(matrix_file file) {
    if (file.entries.cols() != 2)
        file.entries.transposeInPlace();
    file.entries.col(0).imag() = file.entries.col(1).real();
    file.entries.conservativeResize(Eigen::NoChange, 1);
    file.is_complex = true;
    file.notes.emplace_back("the numbers are taken in pairs: real part, imaginary part");
    return file;
}

inline matrix_file the_one_that_fits(const std::vector<stored_array>& arrays, const matrix_request& request) {
    std::vector<stored_array> fitting;
    std::ranges::copy_if(arrays, std::back_inserter(fitting), [&](const stored_array& array) {
        return request.accepts(array.shape) &&
               (request.shape || arrays.size() == 1 || array.shape != matrix_shape{1, 1});
    });
    if (fitting.size() == 1)
        return fitting[0].load();
    if (fitting.size() == 2)
        for (const std::size_t real : {0U, 1U})
            if (name_two_parts(fitting[real].name, fitting[1 - real].name))
                return joined_parts(fitting[real].load(), fitting[1 - real].load());
    if (!fitting.empty())
        throw file_error(text("several arrays fit, so name one, as in FILE:NAME: ", listed(fitting)));
    if (arrays.size() == 1 && is_vector_in_pairs(arrays[0], request))
        return vector_from_pairs(arrays[0].load());
    throw file_error(arrays.size() == 1
                         ? request.mismatch(arrays[0].shape)
                         : text("no array is ", request.wanted(), ": the file holds ", listed(arrays)));
}

/// Finite, and one column if it is a vector.
inline matrix_file chosen_matrix(const std::vector<stored_array>& arrays, const matrix_request& request) {
    matrix_file file = the_one_that_fits(arrays, request);
    for (Eigen::Index j = 0; j < file.entries.cols(); ++j)
        for (Eigen::Index i = 0; i < file.entries.rows(); ++i)
            if (!std::isfinite(file.entries(i, j).real()) || !std::isfinite(file.entries(i, j).imag()))
                throw file_error(text("entry [", i, ", ", j, "] is not finite"));
    if (request.is_vector)
        file.entries.resize(file.entries.size(), 1); // keeps the entries, as their count does not change
    return file;
}

inline matrix_file parse_matrix(std::string bytes, const matrix_request& request) {
    if (!request.shape && !bytes.starts_with(npy_magic) && is_binary(bytes)) {
        require_unpacked(bytes);
        throw file_error(
            "this binary format is not recognised; raw numbers and Fortran records need the shape");
    }
    return chosen_matrix(plain_arrays(std::move(bytes), request), request);
}

inline matrix_file matrix_at(const std::filesystem::path& path, const matrix_request& request,
                             const array_formats& formats) {
    const std::vector<array_address> parts = parse_addresses(path);
    if (parts.size() > 2)
        throw file_error("a matrix is one array, or two for its real and imaginary parts");
    const auto read = [&](const array_address& part) {
        return reading_part(parts, part, [&] {
            if (!part.name.empty())
                return chosen_matrix(arrays_at(part, request, formats), request);
            const auto named = named_arrays(part.file, formats);
            return named ? chosen_matrix(*named, request) : parse_matrix(read_bytes(part.file), request);
        });
    };
    matrix_file first = read(parts[0]);
    return parts.size() == 1 ? std::move(first) : joined_parts(std::move(first), read(parts[1]));
}

} // namespace momus::detail
