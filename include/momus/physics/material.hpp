#pragma once

#include <momus/core/scalar.hpp>

#include <complex>

namespace momus {

/// A homogeneous material, relative to the medium outside. With exp(+jωt), loss is a negative imaginary part.
template <Scalar T>
struct material {
    std::complex<T> permittivity{T(1)}, permeability{T(1)};

    /// √(ε μ), the wavenumber inside over that outside, on the branch where waves decay.
    [[nodiscard]] std::complex<T> index() const {
        require_passive(permittivity, "permittivity");
        require_passive(permeability, "permeability");
        const std::complex<T> z = permittivity * permeability;
        const auto root = [](const T& x) { return square_root(x, "the refractive index"); };
        // The larger part comes from a sum, and the smaller from it, so that neither cancels.
        const T larger = root((root(z.real() * z.real() + z.imag() * z.imag()) + magnitude(z.real())) / T(2));
        const T smaller = magnitude(z.imag()) / (T(2) * larger);
        const T real = z.real() < T(0) ? smaller : larger, decay = z.real() < T(0) ? larger : smaller;
        if (z.imag() > T(0) || (permittivity.real() < T(0) && permeability.real() < T(0)))
            throw argument_error("this permittivity and permeability give a negative refractive index, "
                                 "which is not supported");
        return {real, T(0) - decay};
    }

    /// √(μ/ε), the impedance inside over that outside.
    [[nodiscard]] std::complex<T> impedance() const { return permeability / index(); }

private:
    static void require_passive(const std::complex<T>& value, const char* name) {
        if (!is_finite(value.real()) || !is_finite(value.imag()) || value == std::complex<T>())
            throw argument_error(detail::text("the ", name, " must be finite and not zero"));
        if (value.imag() > T(0))
            throw argument_error(detail::text("with exp(+jwt) a lossy ", name,
                                              " has a negative imaginary part, not ", value.imag()));
    }
};

} // namespace momus
