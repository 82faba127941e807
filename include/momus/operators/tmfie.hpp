#pragma once

#include <momus/operators/mfie.hpp>

namespace momus {

/// The MFIE tested without the n ×: −½ ∫ v·(n × u) dS − K = ∫ v·H dS.
/// Codes use it inside a CFIE. Alone it is nearly singular.
template <GreensFunction Green>
auto tmfie(const Green& green, terms which = terms::both) {
    using T = typename Green::scalar;
    const T half = detail::ratio<T>(which == terms::integral ? 0 : 1, 2);
    const T one(which == terms::identity ? 0 : 1);
    return equation(half * gram<T>{testing::rotated} - one * double_layer<Green>{green}, {{.magnetic = T(1)}},
                    "the tangential MFIE");
}

} // namespace momus
