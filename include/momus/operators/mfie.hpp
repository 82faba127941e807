#pragma once

#include <momus/operators/double_layer.hpp>
#include <momus/operators/gram.hpp>
#include <momus/operators/sum.hpp>

#include <utility>

namespace momus {

/// The two terms of the MFIE: ½ ∫ v·u dS, and −∫ v·(n × ∫ u × ∇'G dS') dS.
enum class terms { identity, integral, both };

/// Half the Gram matrix, and K with either testing. Make one with `mfie` or `tangential`.
template <GreensFunction Green>
struct magnetic_operator {
    Green green;
    momus::testing testing = momus::testing::rotated;
    momus::terms terms = momus::terms::both;

    [[nodiscard]] auto as_sum() const {
        using T = typename Green::scalar;
        const T half = detail::ratio<T>(terms == momus::terms::integral ? 0 : 1, 2);
        const T one(terms == momus::terms::identity ? 0 : 1);
        const auto sum = half * gram<T>{} + one * double_layer<Green>{green, testing};
        return testing == momus::testing::rotated ? equation(sum, {{.rotated_magnetic = T(1)}}, "the MFIE")
                                                  : sum;
    }
};

/// The magnetic-field integral equation, whose right-hand side is ∫ v·(n × H) dS.
template <GreensFunction Green>
magnetic_operator<Green> mfie(Green green, terms which = terms::both) {
    return {std::move(green), testing::rotated, which};
}

/// K_ij = ∫ Λ_i · ∫ Λ_j × ∇'G dS' dS, with no identity term. It takes any surface.
template <GreensFunction Green>
magnetic_operator<Green> tangential(Green green) {
    return {std::move(green), testing::tangential, terms::integral};
}

} // namespace momus
