#pragma once

#include <momus/core/limits.hpp>
#include <momus/core/vec3.hpp>
#include <momus/physics/manufactured_green.hpp>

#include <array>
#include <cstddef>
#include <vector>

namespace momus::detail {

/// The manufactured kernel as a sum of products: g(x, x') = Σ weight(k) φ_k(x) φ_k(x').
///
/// With r = (x − centre)/Rm, 1 − R²/Rm² = (1 − r²)(1 − r'²) − r² r'² + 2 r·r', and the φ_k are the monomials
/// of degree d − 1 in those five factors. About the middle of the body the products hardly cancel.
template <RealScalar T>
class separated_green {
public:
    separated_green(const manufactured_green<T>& green, const vec3<T>& centre)
        : separated_green(green.gradient_factor(T(0)), green.degree(), green.rm_squared(), centre) {}

    /// G itself, in place of g: its monomials are of degree d.
    static separated_green potential(const manufactured_green<T>& green, const vec3<T>& centre) {
        return {T(1), green.d(), green.rm_squared(), centre};
    }

    [[nodiscard]] std::size_t size() const { return weights_.size(); }
    [[nodiscard]] const T& weight(std::size_t k) const { return weights_[k]; }
    [[nodiscard]] const vec3<T>& centre() const { return centre_; }

    /// Calls use(k, φ_k(x)) for each k in turn.
    template <class Use>
    void for_each_factor(const vec3<T>& x, const Use& use) const {
        const vec3<T> r = inverse_rm_ * (x - centre_);
        const T r_squared = squared_norm(r);
        std::array<T, limits::manufactured_exponent + 1> powers;
        powers[0] = T(1);
        for (std::size_t i = 1; i <= static_cast<std::size_t>(degree_); ++i)
            powers[i] = powers[i - 1] * (T(1) - r_squared);
        std::size_t k = 0;
        for_each_product(
            T(1), {r_squared, r.x, r.y, r.z},
            [](T& value, const T& factor, int /*exponent*/) { value *= factor; },
            [&](const T& value, int rest) { use(k++, T(value * powers[static_cast<std::size_t>(rest)])); });
    }

private:
    separated_green(const T& peak, int degree, const T& rm_squared, const vec3<T>& centre)
        : degree_(degree), centre_(centre), inverse_rm_(T(1) / square_root(rm_squared)) {
        std::vector<T> factorial{T(1)};
        for (int i = 1; i <= degree_; ++i)
            factorial.push_back(T(i) * factorial.back());
        // The multinomial theorem, with each factor's power divided by its factorial.
        for_each_product(
            peak * factorial.back(), {T(-1), T(2), T(2), T(2)},
            [](T& value, const T& factor, int exponent) { value *= factor / T(exponent); },
            [&](const T& value, int rest) {
                weights_.push_back(value / factorial[static_cast<std::size_t>(rest)]);
            });
    }

    /// Visits each product of powers of four factors, with the exponent that is left for the fifth.
    template <std::size_t Next = 0, class Raise, class Visit>
    void for_each_product(T value, const std::array<T, 4>& factors, const Raise& raise, const Visit& visit,
                          int used = 0) const {
        if constexpr (Next == 4) {
            visit(value, degree_ - used);
        } else {
            for (int exponent = 0; used + exponent <= degree_; ++exponent) {
                if (exponent > 0)
                    raise(value, factors[Next], exponent);
                for_each_product<Next + 1>(value, factors, raise, visit, used + exponent);
            }
        }
    }

    int degree_;
    vec3<T> centre_;
    T inverse_rm_;
    std::vector<T> weights_;
};

} // namespace momus::detail
