#pragma once

#include <momus/operators/efie.hpp>
#include <momus/operators/mfie.hpp>

#include <complex>

namespace momus {

/// The combined-field integral equation, α EFIE + (1 − α) MFIE, which has no interior resonances.
/// k weighs the two terms of the EFIE.
template <GreensFunctionWithPotential Green>
auto cfie(const Green& green, const std::complex<typename Green::scalar>& k,
          const typename Green::scalar& alpha) {
    using T = typename Green::scalar;
    auto sum = alpha * efie(green, k) + T(T(1) - alpha) * mfie(green);
    sum.closed_body_for = "the CFIE";
    return sum;
}

/// The same with the Green's function's own k.
template <WaveGreensFunction Green>
auto cfie(const Green& green, const typename Green::scalar& alpha = typename Green::scalar(0.5)) {
    return cfie(green, green.k(), alpha);
}

} // namespace momus
