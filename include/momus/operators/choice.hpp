#pragma once

// One of the operators that Momus ships, chosen at run time.

#include <momus/operators/cfie.hpp>
#include <momus/operators/efie.hpp>
#include <momus/operators/mfie.hpp>
#include <momus/operators/pmchwt.hpp>
#include <momus/operators/tmfie.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace momus {

enum class operator_kind { mfie, tangential, efie, cfie, tmfie, pmchwt };

inline constexpr std::array<std::string_view, 6> operator_names{"mfie", "tangential", "efie",
                                                                "cfie", "tmfie",      "pmchwt"};

inline std::string to_string(operator_kind kind) {
    return std::string(operator_names.at(static_cast<std::size_t>(kind)));
}

inline operator_kind operator_named(std::string_view name) {
    const auto found = std::ranges::find(operator_names, name);
    if (found == operator_names.end())
        throw argument_error(detail::text("there is no operator called '", name, "'"));
    return static_cast<operator_kind>(found - operator_names.begin());
}

template <Scalar T = double>
struct operator_choice {
    operator_kind kind = operator_kind::mfie;
    momus::terms terms = momus::terms::both; ///< of the EFIE, term 1 is the vector potential
    T alpha = detail::ratio<T>(1, 2);        ///< of the CFIE
    material<T> body{};                      ///< of the PMCHWT
    T k = T(1);                              ///< weighs the terms of L, if the Green's function has no k()

    [[nodiscard]] std::size_t components() const { return kind == operator_kind::pmchwt ? 2 : 1; }

    /// Whether it holds L, the operator of the EFIE.
    [[nodiscard]] bool is_electric() const {
        return kind == operator_kind::efie || kind == operator_kind::cfie || kind == operator_kind::pmchwt;
    }

    [[nodiscard]] bool needs_closed_body() const {
        return kind != operator_kind::efie && kind != operator_kind::tangential;
    }
};

/// Returns use(op), where op is the chosen operator with this Green's function.
template <GreensFunctionWithPotential Green, class Use>
auto with_operator(const operator_choice<typename Green::scalar>& choice, const Green& green,
                   const Use& use) {
    using enum operator_kind;
    const auto& [kind, which, alpha, body, weight] = choice;
    if (kind == tangential && which == terms::identity)
        throw argument_error("the tangential operator has no term 1");
    if ((kind == cfie || kind == pmchwt) && which != terms::both)
        throw argument_error("the " + to_string(kind) + " has more than two terms, so they cannot be chosen");

    std::complex<typename Green::scalar> k(weight);
    if constexpr (WaveGreensFunction<Green>)
        k = green.k();
    if (kind == efie)
        return use(momus::efie(green, k,
                               which == terms::identity   ? potentials::vector
                               : which == terms::integral ? potentials::scalar
                                                          : potentials::both));
    if (kind == cfie)
        return use(momus::cfie(green, k, alpha));
    if (kind == tmfie)
        return use(momus::tmfie(green, which));
    if (kind == pmchwt) {
        if constexpr (WaveGreensFunction<Green>)
            return use(momus::pmchwt(green, body));
        else
            return use(momus::pmchwt(green, green, k, body));
    }
    return use(kind == mfie ? momus::mfie(green, which) : momus::tangential(green));
}

} // namespace momus
