#pragma once

#include <momus/core/detail/parts.hpp>
#include <momus/core/scalar.hpp>

#include <array>
#include <complex>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>

namespace momus {

template <class Value, class T>
concept RealOrComplex = std::same_as<Value, T> || std::same_as<Value, std::complex<T>>;

/// The Green's function policy: a function G of the distance R alone.
///
/// - `scalar`: the real type that it computes in.
/// - `singular`: whether it is infinite at R = 0, as 1/R at worst.
/// - `gradient_factor(R²)`: g, real or complex, in ∇'G = g · (x − x').
///
/// It may also have:
/// - `degree()`: the degree of g in R², if g is a polynomial. `exact_polynomial` needs it.
/// - `wavenumber()`: a bound on the rate at which it oscillates or decays. `to_tolerance` needs it.
/// - `potential(R²)`: G itself. The EFIE needs it, and it makes thin gaps and slivers much cheaper for K.
/// - `potential_primitive(R²)`: the integral of G R dR from 0, which does the same for the EFIE.
/// - `vectorized = true`: its functions are templates that take SIMD batches too.
template <class Green>
concept GreensFunction = Scalar<typename Green::scalar> && std::copy_constructible<Green> &&
    requires(const Green& green, typename Green::scalar squared_distance) {
    { Green::singular } -> std::convertible_to<bool>;
    { green.gradient_factor(squared_distance) } -> RealOrComplex<typename Green::scalar>;
};

/// The type of g, and so of the entries of Z.
template <GreensFunction Green>
using entry_of =
    decltype(std::declval<const Green&>().gradient_factor(std::declval<typename Green::scalar>()));

/// A Green's function that a manufactured study can use: one whose source terms plain rules can integrate.
template <class Green, class T>
concept SmoothRealGreen = GreensFunction<Green> && std::same_as<entry_of<Green>, T> && !Green::singular;

template <class Green>
concept GreensFunctionWithPotential = GreensFunction<Green> &&
    requires(const Green& green, typename Green::scalar squared_distance) {
    { green.potential(squared_distance) } -> std::same_as<entry_of<Green>>;
};

/// One that also knows its wavenumber, `k()`.
template <class Green>
concept WaveGreensFunction = GreensFunctionWithPotential<Green> && requires(const Green& green) {
    { green.k() } -> std::convertible_to<std::complex<typename Green::scalar>>;
};

namespace detail {

template <class Green>
concept HasPrimitive = requires(const Green& green, typename Green::scalar squared_distance) {
    { green.potential_primitive(squared_distance) } -> std::same_as<entry_of<Green>>;
};

template <class Green>
concept HasDegree = requires(const Green& green) {
    { green.degree() } -> std::convertible_to<int>;
};

template <class Green>
concept HasWavenumber = requires(const Green& green) {
    { green.wavenumber() } -> std::convertible_to<double>;
};

template <GreensFunction Green>
std::optional<double> wavenumber_of([[maybe_unused]] const Green& green) {
    if constexpr (HasWavenumber<Green>) {
        const double rate = green.wavenumber();
        if (!(rate >= 0))
            throw argument_error(text("a kernel's wavenumber() cannot be ", rate));
        return rate;
    } else {
        return std::nullopt;
    }
}

/// Of term 2 on flat triangles, in the test point.
template <HasDegree Green>
int integrand_degree(const Green& green) {
    if (green.degree() < 0)
        throw argument_error(text("a kernel's degree() cannot be ", green.degree()));
    return 2 * green.degree() + 2;
}

template <GreensFunction Green>
inline constexpr std::size_t parts_of = part_count<entry_of<Green>>;

template <GreensFunction Green, class V>
auto gradient_parts(const Green& green, const V& squared_distance) {
    return evaluate_parts<Vectorized<Green>>([&](const auto& x) { return green.gradient_factor(x); },
                                             squared_distance);
}

} // namespace detail
} // namespace momus
