#pragma once

// From a code's own factor, time convention and order of components to Momus's, and back.

#include <momus/core/error.hpp>
#include <momus/core/matrix_view.hpp>
#include <momus/verify/check_options.hpp>
#include <momus/verify/comparison/numbers.hpp>

#include <utility>

namespace momus::detail {

class conventions {
public:
    conventions(const check_options& options, std::size_t components, std::size_t unknowns)
        : options_(options), components_(components), unknowns_(unknowns) {
        if (options.factor.size() != 1 && options.factor.size() != components * components)
            throw argument_error(text("give one factor", components > 1 ? ", or one for each block" : "",
                                      ", not ", options.factor.size()));
        for (const complex_number factor : options.factor)
            if (!std::isnormal(std::abs(factor)))
                throw argument_error("a factor must be finite and not zero");
        if (options.interleaved && components == 1)
            throw argument_error("only an operator of several components can be interleaved");
    }

    /// The code's number for one of Momus's rows or columns.
    [[nodiscard]] std::size_t their_index(std::size_t i) const {
        return options_.interleaved ? i % unknowns_ * components_ + i / unknowns_ : i;
    }

    [[nodiscard]] complex_number in_either_time(complex_number z) const {
        return options_.time == time_convention::minus_iwt ? std::conj(z) : z;
    }

    [[nodiscard]] complex_number factor_at(std::size_t i, std::size_t j) const {
        return options_.factor[options_.factor.size() == 1 ? 0 : i / unknowns_ * components_ + j / unknowns_];
    }

    /// Entry (i, j) as the code would have it.
    [[nodiscard]] complex_number theirs(complex_number z, std::size_t i, std::size_t j) const {
        const complex_number factor = factor_at(i, j);
        return factor == 1.0 ? in_either_time(z) : factor * in_either_time(z);
    }

    [[nodiscard]] complex_matrix undone(complex_matrix matrix) const {
        const std::size_t size = components_ * unknowns_;
        if (as_size(matrix.rows()) != size || as_size(matrix.cols()) != size)
            throw argument_error(text("the matrix is ", matrix.rows(), " by ", matrix.cols(),
                                      ", but there are ", size, " unknowns"));
        const complex_matrix given = options_.interleaved ? matrix : complex_matrix();
        const auto from = view_of(options_.interleaved ? given : std::as_const(matrix));
        for (std::size_t j = 0; j < size; ++j) {
            for (std::size_t i = 0; i < size; ++i) {
                const complex_number z = from(their_index(i), their_index(j)), factor = factor_at(i, j);
                view_of(matrix)(i, j) = in_either_time(factor == 1.0 ? z : z / factor);
            }
        }
        return matrix;
    }

private:
    const check_options& options_;
    std::size_t components_, unknowns_;
};

} // namespace momus::detail
