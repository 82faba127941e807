#pragma once

#include <momus/assembly/rwg_function.hpp>
#include <momus/operators/choice.hpp>
#include <momus/verify/check_options.hpp>

#include <complex>
#include <optional>

namespace momus {

/// η, in ohms: the factor of most codes' EFIE.
inline constexpr double vacuum_impedance = 376.730313668;

/// What a matrix is meant to be: `factor` times the operator's matrix, or with exp(−iωt) its conjugate.
struct matrix_identity {
    operator_kind kind = operator_kind::mfie;
    std::optional<double> alpha{}; ///< of a CFIE
    std::complex<double> factor = 1;
    time_convention time = time_convention::plus_jwt;
    basis normalization = basis::rwg;
};

} // namespace momus
