#pragma once

#include <momus/physics/helmholtz_green.hpp>
#include <momus/verify/diagnosis/identity_search.hpp>
#include <momus/verify/matrix_identity.hpp>

#include <complex>
#include <optional>

namespace momus {

/// Which operator a matrix is meant to be, with its factor, time convention and basis, if any fits. It takes
/// coarse quadrature in its stride, and gives no verdict. `space` has the code's order and signs.
inline std::optional<matrix_identity> identify(const dense_matrix<std::complex<double>>& matrix,
                                               const helmholtz_green<double>& medium,
                                               const rwg_space<double>& space, const execution& how = {}) {
    if (detail::as_size(matrix.rows()) != space.size() || matrix.cols() != matrix.rows() || space.size() == 0)
        throw argument_error(detail::text("the matrix is ", matrix.rows(), " by ", matrix.cols(),
                                          ", but there are ", space.size(), " unknowns"));
    if (!matrix.allFinite() || matrix.isZero(0))
        return std::nullopt;
    const std::vector<detail::operator_part> parts = detail::standard_parts(medium);
    const auto found = detail::identity_search(view_of(matrix), parts, space, how.threads).best();
    return found ? std::optional(found->identity) : std::nullopt;
}

} // namespace momus
