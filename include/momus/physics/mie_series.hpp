#pragma once

#include <momus/physics/field.hpp>
#include <momus/physics/material.hpp>
#include <momus/physics/plane_wave.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <utility>
#include <vector>

namespace momus {

/// The exact far field of a sphere at the origin, for any ka up to a million.
template <RealScalar T>
class mie_series {
public:
    /// The sphere is a perfect conductor, unless it has a material.
    explicit mie_series(const plane_wave<T>& wave, const std::type_identity_t<T>& radius = T(1),
                        const std::optional<material<std::type_identity_t<T>>>& inside = {})
        : wave_(wave), k_(detail::travelling_wavenumber(wave.k())) {
        if (!(radius > T(0)))
            throw argument_error(detail::text("a sphere's radius must be positive, not ", radius));
        if (!(k_ * radius <= T(1'000'000)))
            throw limit_error(detail::text("ka = ", k_ * radius, " is beyond the Mie series' limit of 1e6"));
        find_terms(k_ * radius, inside);
    }

    /// F in E/η = F exp(−jkr)/r, as `far_fields` gives it.
    [[nodiscard]] complex_vec3<T> far_field(const vec3<T>& toward) const {
        const vec3<T> unit = normalized(toward);
        const T cosine = -dot(unit, wave_.from());
        const vec3<T> aside{dot(unit, wave_.electric_axis()), dot(unit, wave_.magnetic_axis()), T(0)};
        const T sine = norm(aside);
        const vec3<T> azimuth = sine > epsilon<T>() ? aside / sine : vec3<T>{T(1), T(0), T(0)};

        std::complex<T> across, within; // the amplitudes S1 and S2
        T previous(0), angular(1);      // P_n^1 / sin θ
        int n = 1;
        for (const auto& [a, b] : terms_) {
            const T slope = T(n) * cosine * angular - T(n + 1) * previous;
            across += a * angular + b * slope;
            within += a * slope + b * angular;
            previous = std::exchange(angular, (slope + T(n + 1) * cosine * angular) / T(n));
            ++n;
        }
        const vec3<T> outward = azimuth.x * wave_.electric_axis() + azimuth.y * wave_.magnetic_axis();
        const vec3<T> along_phi = cross(outward, wave_.from());
        const vec3<T> along_theta = cosine * outward + sine * wave_.from();
        const std::complex<T> over_jk(T(0), T(-1) / k_);
        return over_jk * within * (azimuth.x * along_theta) - over_jk * across * (azimuth.y * along_phi);
    }

    /// About how far ka is from the nearest resonance of a conducting sphere's inside, where a term vanishes.
    [[nodiscard]] double resonance_distance() const { return resonance_distance_; }

private:
    /// ψ_n′/ψ_n at z = mka, from n = `last` down to 1. It is stable in that direction, for lossy spheres too.
    static std::vector<std::complex<T>> inner_slopes(const std::complex<T>& z, int last) {
        const double size = std::hypot(to_double(z.real()), to_double(z.imag()));
        if (!(size <= 1e7))
            throw limit_error(detail::text("inside, ka = ", size, " is beyond the Mie series' limit of 1e7"));
        std::vector<std::complex<T>> slopes;
        std::complex<T> slope;
        for (int n = last_term(std::max<double>(size, last)); n >= 1; --n) {
            if (n <= last)
                slopes.push_back(slope);
            slope = T(n) / z - T(1) / (slope + T(n) / z);
        }
        return slopes;
    }

    static int last_term(double x) {
        return static_cast<int>(x + std::numeric_limits<T>::digits10 * (1 + std::cbrt(x)));
    }

    /// Of the Riccati–Bessel functions, χ is stable upward and the ratios of ψ downward; their Wronskian
    /// then gives ψ itself, with no division by a zero of sin x.
    void find_terms(const T& x, const std::optional<material<T>>& inside) {
        using complex = std::complex<T>;
        using std::cos, std::sin;
        const int last = last_term(to_double(x));
        const complex impedance = inside ? inside->impedance() : complex();
        const std::vector<complex> slopes = inside
                                                ? inner_slopes(inside->index() * x, last)
                                                : std::vector(static_cast<std::size_t>(last), complex(T(1)));
        std::vector<T> ratios; // ψ_{n−1}/ψ_n, from the last n down
        for (int n = last; n >= 1; --n)
            ratios.push_back(T(2 * n + 1) / x - (ratios.empty() ? T(0) : T(1) / ratios.back()));

        T previous = -sin(x), chi = cos(x);
        for (int n = 1; n <= last; ++n, ratios.pop_back()) {
            previous = std::exchange(chi, T(2 * n - 1) / x * chi - previous);
            const T psi = T(1) / (ratios.back() * chi - previous);
            const T weight = T(2 * n + 1) / (T(n) * T(n + 1));
            const T psi_slope = psi * (ratios.back() - T(n) / x), chi_slope = previous - T(n) / x * chi;
            if (T(n + 1) < x)
                resonance_distance_ = std::min({resonance_distance_, std::abs(to_double(T(psi / chi))),
                                                std::abs(to_double(T(psi_slope / chi_slope)))});
            // The field outside meets `of_slope` u′ = `of_value` u on the surface.
            const auto coefficient = [&](const complex& of_slope, const complex& of_value) {
                return weight * (of_slope * psi_slope - of_value * psi) /
                       (of_slope * complex(psi_slope, chi_slope) - of_value * complex(psi, chi));
            };
            const complex& slope = slopes[ratios.size() - 1];
            const term next{coefficient(T(1), impedance * slope), coefficient(impedance, slope)};
            const T leading = x < T(1) ? T(x * x * x) : T(1);
            if (T(n) > x && !(magnitude(psi / chi) > epsilon<T>() * leading / T(16)))
                break;
            terms_.push_back(next);
        }
    }

    struct term {
        std::complex<T> electric, magnetic;
    };

    plane_wave<T> wave_;
    T k_;
    std::vector<term> terms_;
    double resonance_distance_ = 1;
};

} // namespace momus
