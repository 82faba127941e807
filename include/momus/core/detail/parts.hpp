#pragma once

#include <momus/core/detail/batch.hpp>

#include <array>
#include <complex>
#include <cstddef>

namespace momus::detail {

/// A real or complex number in each lane of V, as its one or two real parts.
template <class V, std::size_t Count>
struct parts : std::array<V, Count> {
    /// From part(0), and part(1) if there is one.
    template <class Part>
    static parts of(const Part& part) {
        if constexpr (Count == 1)
            return {{part(0)}};
        else
            return {{part(0), part(1)}};
    }

    friend parts operator+(const parts& a, const parts& b) {
        return of([&](std::size_t i) -> V { return a[i] + b[i]; });
    }
    friend parts operator-(const parts& a, const parts& b) {
        return of([&](std::size_t i) -> V { return a[i] - b[i]; });
    }
    friend parts operator*(const V& factor, const parts& a) {
        return of([&](std::size_t i) -> V { return factor * a[i]; });
    }
    parts& operator+=(const parts& b) { return *this = *this + b; }

    void add_product(const V& factor, const parts& a) {
        (*this)[0] = multiply_add(factor, a[0], (*this)[0]);
        if constexpr (Count == 2)
            (*this)[1] = multiply_add(factor, a[1], (*this)[1]);
    }
};

template <class Number>
inline constexpr std::size_t part_count = 1;

template <class T>
inline constexpr std::size_t part_count<std::complex<T>> = 2;

template <class T, std::size_t Count>
auto join_parts(const std::array<T, Count>& each) {
    if constexpr (Count == 1)
        return each[0];
    else
        return std::complex<T>(each[0], each[1]);
}

/// A number that is known to be real if `Entry` is.
template <class Entry, class T>
Entry as_entry(const std::complex<T>& z) {
    if constexpr (part_count<Entry> == 1)
        return z.real();
    else
        return z;
}

/// The product with one real or complex weight for all lanes.
template <class V, std::size_t Count>
parts<V, Count> times(const scalar_of<V>& weight, const parts<V, Count>& a) {
    return V(weight) * a;
}

template <class V, std::size_t Count>
parts<V, 2> times(const std::complex<scalar_of<V>>& weight, const parts<V, Count>& a) {
    const V real(weight.real()), imag(weight.imag());
    if constexpr (Count == 1)
        return {{real * a[0], imag * a[0]}};
    else
        return {{real * a[0] - imag * a[1], real * a[1] + imag * a[0]}};
}

/// The parts of function(x) in each lane. Unless it is `Vectorized`, it is called lane by lane.
template <bool Vectorized, class V, class Function>
auto evaluate_parts(const Function& function, const V& x) {
    constexpr std::size_t count = part_count<decltype(function(scalar_of<V>{}))>;
    if constexpr (lanes<V> == 1 || Vectorized) {
        const auto value = function(x);
        if constexpr (count == 1)
            return parts<V, 1>{{value}};
        else
            return parts<V, 2>{{value.real(), value.imag()}};
    } else {
        std::array<parts<scalar_of<V>, count>, lanes<V>> each;
        const auto arguments = to_lanes(x);
        for (std::size_t lane = 0; lane < lanes<V>; ++lane)
            each[lane] = evaluate_parts<false>(function, arguments[lane]);
        return parts<V, count>::of([&](std::size_t part) {
            return from_lanes<V>([&](std::size_t lane) { return each[lane][part]; });
        });
    }
}

template <class Policy>
concept Vectorized = requires {
    requires Policy::vectorized;
};

} // namespace momus::detail
