#pragma once

#include <momus/core/detail/batch.hpp>
#include <momus/core/detail/phase.hpp>
#include <momus/physics/green.hpp>

#include <cmath>
#include <complex>

namespace momus {

/// The wavenumber in vacuum, per metre.
template <RealScalar T>
T vacuum_wavenumber(const T& hertz) {
    constexpr int speed_of_light = 299'792'458;
    return T(2) * pi<T>() * hertz / T(speed_of_light);
}

template <std::integral Whole>
double vacuum_wavenumber(Whole hertz) {
    return vacuum_wavenumber(static_cast<double>(hertz));
}

/// G = exp(−jkR)/(4πR), for time going as exp(+jωt). A lossy medium has Im k < 0.
template <RealScalar T>
class helmholtz_green {
public:
    using scalar = T;
    static constexpr bool singular = true;
    static constexpr bool vectorized = true;

    explicit helmholtz_green(const T& k) : helmholtz_green(std::complex<T>(k, T(0))) {}

    explicit helmholtz_green(const std::complex<T>& k) : real_(k.real()), decay_(-k.imag()) {
        if (!(real_ >= T(0) && is_finite(real_)))
            throw argument_error(
                detail::text("the wavenumber must be finite and not negative, but it is ", real_));
        if (!(decay_ >= T(0) && is_finite(decay_)))
            throw argument_error(detail::text(
                "with exp(+jwt) a lossy wavenumber has a finite, negative imaginary part, not ", k.imag()));
    }

    [[nodiscard]] std::complex<T> k() const { return {real_, T(0) - decay_}; }
    [[nodiscard]] double wavenumber() const { return std::hypot(to_double(real_), to_double(decay_)); }

    /// (1 + jkR) exp(−jkR)/(4πR³). Both parts keep all their digits as kR goes to 0.
    template <detail::LanesOf<T> V>
    [[nodiscard]] detail::complex_of<V> gradient_factor(const V& squared_distance) const {
        using std::exp;
        const V inverse = detail::inverse_sqrt(squared_distance);
        const V distance = squared_distance * inverse;
        const V angle = V(real_) * distance;
        const auto [sign, cosine, sine, lag] = detail::phase(angle);
        const V amplitude = sign * (V(over_four_pi_) * inverse) * (inverse * inverse);
        const V in_phase = detail::multiply_add(angle, sine, cosine);
        if (decay_ == T(0))
            return {amplitude * in_phase, -amplitude * lag};
        const V loss = V(decay_) * distance;
        const V damped = amplitude * exp(-loss);
        return {damped * (in_phase + loss * cosine), -damped * (lag + loss * sine)};
    }

    template <detail::LanesOf<T> V>
    [[nodiscard]] detail::complex_of<V> potential(const V& squared_distance) const {
        using std::exp;
        const V inverse = detail::inverse_sqrt(squared_distance);
        const V distance = squared_distance * inverse;
        const detail::phase_terms<V> wave = detail::phase(V(real_) * distance);
        V amplitude = wave.sign * V(over_four_pi_) * inverse;
        if (decay_ != T(0))
            amplitude *= exp(-V(decay_) * distance);
        return {amplitude * wave.cosine, -amplitude * wave.sine};
    }

    /// (1 − exp(−jkR))/(4π jk), which tends to R/4π. By half angles, it keeps its digits as kR goes to 0.
    template <detail::LanesOf<T> V>
    [[nodiscard]] detail::complex_of<V> potential_primitive(const V& squared_distance) const {
        using std::expm1, std::sqrt;
        const V distance = sqrt(squared_distance);
        const T squared = real_ * real_ + decay_ * decay_;
        if (!(squared > T(0)))
            return {V(over_four_pi_) * distance, V(0)};
        const detail::phase_terms<V> half = detail::phase(V(real_ / T(2)) * distance);
        const V lost = decay_ == T(0) ? V(0) : V(-expm1(-V(decay_) * distance));
        const V twice_sine = V(2) * (V(1) - lost) * half.sine;
        const V real = lost + twice_sine * half.sine, imag = twice_sine * half.cosine;
        const V by_decay(over_four_pi_ * decay_ / squared), by_real(over_four_pi_ * real_ / squared);
        return {by_decay * real + by_real * imag, by_decay * imag - by_real * real};
    }

private:
    T real_, decay_;
    T over_four_pi_ = T(1) / (T(4) * pi<T>());
};

template <std::integral Whole>
helmholtz_green(Whole) -> helmholtz_green<double>;

} // namespace momus
