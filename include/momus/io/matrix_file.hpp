#pragma once

#include <momus/core/matrix.hpp>
#include <momus/io/array_format.hpp>
#include <momus/io/arrays/matrix_choice.hpp>
#include <momus/io/detail/input_file.hpp>
#include <momus/io/formats/delimited.hpp>
#include <momus/io/formats/matrix_market.hpp>
#include <momus/io/formats/npy.hpp>
#include <momus/io/matrix_contents.hpp>
#include <momus/io/output_file.hpp>

#include <concepts>
#include <filesystem>
#include <optional>
#include <string>

namespace momus {
/// Whether the format that the path names can hold all the digits of T.
template <Scalar T>
bool matrix_format_holds(const std::filesystem::path& path) {
    const std::string extension = detail::extension_of(path);
    return std::floating_point<T> || extension == ".csv" || (extension == ".mtx" && !ExactScalar<T>);
}

namespace detail {

template <class Entry>
using real_part_t = typename Eigen::NumTraits<Entry>::Real;

/// The extension, if it names a format that can hold T.
template <Scalar T>
std::string matrix_extension(const std::filesystem::path& path) {
    std::string extension = extension_of(path);
    if (extension != ".npy" && extension != ".mtx" && extension != ".csv")
        throw argument_error(path.string() + ": a matrix is written as .npy, .mtx or .csv");
    if (!matrix_format_holds<T>(path))
        throw argument_error(path.string() +
                             (ExactScalar<T>
                                  ? ": this format cannot hold exact fractions; write .csv"
                                  : ": NumPy's format cannot hold this precision; write .mtx or .csv"));
    return extension;
}

} // namespace detail

/// Reads NumPy, Matrix Market, delimited text, raw binary, Fortran records or one of `formats`, told apart by
/// their contents. FILE:NAME picks an array, and a comma joins real and imaginary parts. A NaN or an infinity
/// is refused with its place. Give the shape if it is known: it is checked first, binary numbers need it, and
/// only with it can text hold column pairs, row numbers or one entry on each line.
inline matrix_file read_matrix(const std::filesystem::path& path, std::optional<matrix_shape> expected = {},
                               const array_formats& formats = {}) {
    return detail::naming_file(path, [&] { return detail::matrix_at(path, {expected}, formats); });
}

/// As `read_matrix`, for one row or one column. The result's `entries` is one column.
inline matrix_file read_vector(const std::filesystem::path& path,
                               std::optional<std::size_t> expected_size = {},
                               const array_formats& formats = {}) {
    detail::matrix_request request{.is_vector = true};
    if (expected_size)
        request.shape = {*expected_size, 1};
    return detail::naming_file(path, [&] { return detail::matrix_at(path, request, formats); });
}

/// Throws the error that `write_matrix` would for this scalar, so that a long computation need not start.
template <Scalar T>
void require_matrix_output(const std::filesystem::path& path) {
    detail::matrix_extension<T>(path);
    require_writable(path);
}

/// What `write_matrix` would write to `path`, for an `output_set`. It only refers to the matrix.
template <class Entry, int Columns, int Options>
requires Scalar<detail::real_part_t<Entry>>
    file_writer matrix_writer(const std::filesystem::path& path,
                              const Eigen::Matrix<Entry, Eigen::Dynamic, Columns, Options>& matrix) {
    using T = detail::real_part_t<Entry>;
    return [extension = detail::matrix_extension<T>(path), &matrix](std::ostream& out) {
        const matrix_shape shape{detail::as_size(matrix.rows()), detail::as_size(matrix.cols())};
        const Eigen::Ref<const dense_matrix<Entry>> by_columns = matrix; // copies one that is stored by rows
        if (extension == ".csv")
            detail::write_delimited(out, by_columns.data(), shape);
        else if (extension == ".mtx")
            detail::write_matrix_market(out, by_columns.data(), shape);
        else if constexpr (std::floating_point<T>)
            detail::write_npy(out, by_columns.data(), shape, Columns == 1);
    };
}

/// Writes a `dense_matrix` or a `dense_vector`, real or complex, with all its digits: NumPy (.npy), Matrix
/// Market (.mtx) or comma-separated text (.csv).
template <class Entry, int Columns, int Options>
requires Scalar<detail::real_part_t<Entry>>
void write_matrix(const std::filesystem::path& path,
                  const Eigen::Matrix<Entry, Eigen::Dynamic, Columns, Options>& matrix) {
    write_file(path, matrix_writer(path, matrix));
}

} // namespace momus
