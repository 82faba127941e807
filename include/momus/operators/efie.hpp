#pragma once

#include <momus/operators/single_layer.hpp>
#include <momus/operators/sum.hpp>

#include <complex>

namespace momus {

/// The two terms of the EFIE.
enum class potentials { vector, scalar, both };

/// The electric-field integral equation, on any surface:
///
///     jk ∬ G v·u dS' dS + 1/(jk) ∬ G div v div' u dS' dS = ∫ v·E/η dS
///
/// Here k only weighs the two terms, so the Green's function may be a manufactured one.
template <GreensFunctionWithPotential Green>
auto efie(const Green& green, const std::complex<typename Green::scalar>& k,
          potentials which = potentials::both) {
    using T = typename Green::scalar;
    const T squared = k.real() * k.real() + k.imag() * k.imag();
    if (!(squared > T(0) && is_finite(squared)))
        throw argument_error("the EFIE divides by k, so the wavenumber must be finite and above zero");
    const std::complex<T> none, jk(-k.imag(), k.real()), over_jk(jk.real() / squared, -jk.imag() / squared);
    return equation(single_layer<Green>{green, which == potentials::scalar ? none : jk,
                                        which == potentials::vector ? none : over_jk},
                    {{.electric = T(1)}});
}

/// The same with the Green's function's own k.
template <WaveGreensFunction Green>
auto efie(const Green& green, potentials which = potentials::both) {
    return efie(green, green.k(), which);
}

} // namespace momus
