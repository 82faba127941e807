#pragma once

#include <momus/core/detail/multiprecision.hpp>
#include <momus/core/scalar.hpp>

#pragma push_macro("I") // of complex.h, which Eigen includes under EIGEN_USE_LAPACKE
#undef I
#include <boost/multiprecision/cpp_int.hpp>
#pragma pop_macro("I")

#include <optional>

namespace momus {

/// Boost's `cpp_rational`, without expression templates so that `auto` is safe in generic code.
using rational =
    boost::multiprecision::number<boost::multiprecision::cpp_rational_backend, boost::multiprecision::et_off>;

template <>
struct exact_root<rational> {
    static std::optional<rational> of(const rational& x) {
        using integer = boost::multiprecision::cpp_int;
        if (x < 0)
            return std::nullopt;
        const integer top = sqrt(integer(numerator(x)));
        const integer bottom = sqrt(integer(denominator(x)));
        const rational root = rational(top) / rational(bottom);
        return root * root == x ? std::optional(root) : std::nullopt;
    }
};

} // namespace momus
