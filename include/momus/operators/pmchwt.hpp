#pragma once

#include <momus/operators/double_layer.hpp>
#include <momus/operators/efie.hpp>
#include <momus/physics/helmholtz_green.hpp>
#include <momus/physics/material.hpp>

#include <complex>

namespace momus {

/// The PMCHWT equations of a homogeneous body. With 0 for outside, 1 for inside and η its impedance,
///
///     [ L₀ + η L₁     K₀ + K₁   ] [ J    ]   [ ∫ v·E/η₀ ]
///     [ −K₀ − K₁      L₀ + L₁/η ] [ M/η₀ ] = [ ∫ v·H    ]
///
/// where L is the EFIE's operator, J = n × H and M = E × n. All of J comes before all of M.
/// k is the wavenumber outside. It only weighs the terms of L, so the kernels may be manufactured.
template <GreensFunctionWithPotential Green>
auto pmchwt(const Green& outside, const Green& inside, const std::complex<typename Green::scalar>& k,
            const material<typename Green::scalar>& body) {
    using T = typename Green::scalar;
    const std::complex<T> zero, one(T(1)), eta = body.impedance();
    return equation(
        in_blocks({one, zero, zero, one}, efie(outside, k)) +
            in_blocks({eta, zero, zero, one / eta}, efie(inside, k * body.index())) +
            in_blocks({zero, one, -one, zero}, double_layer<Green>{outside} + double_layer<Green>{inside}),
        {{.electric = one}, {.magnetic = one}}, "the PMCHWT");
}

/// The same with the physical kernels.
template <RealScalar T>
auto pmchwt(const helmholtz_green<T>& outside, const material<std::type_identity_t<T>>& body) {
    return pmchwt(outside, helmholtz_green<T>(outside.k() * body.index()), outside.k(), body);
}

} // namespace momus
