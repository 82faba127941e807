#pragma once

// One pair of triangles, integrated as an ordinary code would.

#include <momus/verify/comparison/operator_part.hpp>
#include <momus/verify/replay/common_rules.hpp>
#include <momus/verify/replay/static_integrals.hpp>

#include <optional>
#include <string>
#include <tuple>

namespace momus::detail {

/// For the unit-flux functions of a pair.
using pair_values = Eigen::Matrix3cd;

struct flat_pair {
    triangle_corners<double> test, source;
    vec3<double> normal = normalized(area_normal(test)); ///< the one that the test function is turned with
};

/// What is integrated. Near R = 0 a wave kernel is a static term, a second term in k², and a smooth rest.
struct pair_recipe {
    radial_function kernel{};                   ///< by the rules, or empty
    std::array<double, 2> by_rules{};           ///< multiples of the two terms, also by the rules
    std::optional<closed_form_shares> closed{}; ///< the first term, in closed form over the source
    bool second_closed = false;                 ///< and the second
    complex_number at_zero{};                   ///< what is used where two points coincide
};

inline basis_triple functions_at(const triangle_corners<double>& corners, const vec3<double>& x,
                                 double weight, const vec3<double>& normal) {
    return {{{weight * (x - corners[0]), 2 * weight, normal},
             {weight * (x - corners[1]), 2 * weight, normal},
             {weight * (x - corners[2]), 2 * weight, normal}}};
}

inline void add_scaled(pair_values& sum, complex_number factor, const pair_entries<double>& block) {
    for (std::size_t k = 0; k < 9; ++k)
        sum(as_index(k / 3), as_index(k % 3)) += factor * block[k / 3][k % 3];
}

inline pair_values integrate_local(const operator_part& part, const flat_pair& pair,
                                   const triangle_rule<double>& rule) {
    pair_values sum = pair_values::Zero();
    for (const auto& [s, t, weight] : rule.points) {
        const basis_triple v = functions_at(pair.test, planar{}.at(pair.test, s, t).position, 1, pair.normal);
        add_scaled(sum, weight / (2 * norm(area_normal(pair.test))), part.integrand(v, v, {}));
    }
    return sum;
}

inline pair_values integrate_pair(const operator_part& part, const flat_pair& pair,
                                  const triangle_rule<double>& test_rule,
                                  const triangle_rule<double>& source_rule, const pair_recipe& recipe) {
    const bool is_potential = part.kind == radial_kernel::potential;
    const double first = 1 / (4 * pi<double>()), jacobian = norm(area_normal(pair.source));
    const complex_number k = part.k.value_or(0), second = (is_potential ? -0.5 : 0.5) * first * k * k;
    const auto kernel_at = [&](double distance) {
        if (distance * distance < 1e-20 * jacobian)
            return recipe.at_zero;
        const complex_number terms =
            recipe.by_rules[0] * first / distance + recipe.by_rules[1] * distance * second;
        return (recipe.kernel ? recipe.kernel(distance) : 0) +
               terms / (is_potential ? 1 : distance * distance);
    };

    pair_values sum = pair_values::Zero();
    for (const triangle_point<double>& at : test_rule.points) {
        const vec3<double> x = planar{}.at(pair.test, at.s, at.t).position;
        const basis_triple v = functions_at(pair.test, x, at.weight / 2, pair.normal);
        std::array<source_integrals<double>, 2> integrals{}; // their real and imaginary parts
        const auto add = [&](complex_number factor, const source_integrals<double>& share) {
            for (std::size_t n = 0; n < 2; ++n) {
                integrals[n].of_kernel += (n == 0 ? factor.real() : factor.imag()) * share.of_kernel;
                integrals[n].of_kernel_r += (n == 0 ? factor.real() : factor.imag()) * share.of_kernel_r;
            }
        };
        for (const auto& [s, t, weight] : source_rule.points) {
            const vec3<double> y = planar{}.at(pair.source, s, t).position, r = x - y;
            const complex_number kernel = weight / 2 * kernel_at(norm(r));
            if (part.kind)
                add(kernel, {1, r});
            else
                add_scaled(sum, kernel,
                           part.integrand(
                               v, functions_at(pair.source, y, 1, area_normal(pair.source) / jacobian), r));
        }
        if (recipe.closed || recipe.second_closed) {
            const static_integrals exact(x, pair.source);
            if (recipe.closed)
                add(first / jacobian,
                    is_potential ? exact.inverse(*recipe.closed) : exact.inverse_cube(*recipe.closed));
            if (recipe.second_closed)
                add(second / jacobian, is_potential ? exact.linear() : exact.inverse());
        }
        const triangle_corners<double> from_corners{x - pair.source[0], x - pair.source[1],
                                                    x - pair.source[2]};
        for (std::size_t n = 0; n < 2 && part.kind; ++n)
            add_scaled(sum, n == 0 ? 1 : complex_number(0, 1),
                       part.over_source(v, from_corners, integrals[n]));
    }
    return sum;
}

/// What a wave kernel tends to at R = 0, once its static term is gone.
inline complex_number smooth_limit(const operator_part& part) {
    return part.kind == radial_kernel::potential
               ? complex_number(0, -1) * part.k.value_or(0) / (4 * pi<double>())
               : 0;
}

/// The kernel less its static term.
inline pair_recipe remainder_of(const operator_part& part) {
    return {.kernel = part.kernel, .by_rules = {-1, 0}, .at_zero = smooth_limit(part)};
}

enum class pair_method {
    exact,
    plain,            ///< the product of the two rules, less any points that coincide
    subtracted,       ///< the static term in closed form over the source
    subtracted_twice, ///< the second term too
    static_exact      ///< the static term exactly over both triangles
};

struct treatment {
    pair_method method = pair_method::exact;
    std::size_t test = 0, source = 0; ///< places in `common_rules`

    friend bool operator==(const treatment&, const treatment&) = default;
    friend bool operator<(const treatment& a, const treatment& b) {
        return std::tie(a.method, a.test, a.source) < std::tie(b.method, b.test, b.source);
    }

    [[nodiscard]] const triangle_rule<double>& test_rule() const { return common_rules()[test].rule; }
    [[nodiscard]] const triangle_rule<double>& source_rule() const { return common_rules()[source].rule; }

    [[nodiscard]] std::string description() const {
        if (method == pair_method::exact)
            return "accurate integrals";
        constexpr std::array endings{"", "", ", with the static term subtracted",
                                     ", with two terms of the singularity subtracted",
                                     ", with the static term exact"};
        return text(common_rules()[test].name,
                    test == source
                        ? ""
                        : " on the test triangle and " + common_rules()[source].name + " on the source",
                    endings.at(static_cast<std::size_t>(method)));
    }
};

/// The 7-point and 16-point rules.
inline constexpr std::size_t usual_rule = 4, fine_rule = 10;

/// `truth` is the pair's exact block. A part whose static term is not known cannot be subtracted from, and is
/// then taken as exact.
inline pair_values treated(const operator_part& part, const flat_pair& pair, const treatment& how,
                           const pair_values& truth) {
    using enum pair_method;
    if (how.method == exact || (how.method != plain && !part.k))
        return truth;
    pair_recipe recipe = how.method == plain ? pair_recipe{part.kernel} : remainder_of(part);
    if (how.method == plain && !part.k && std::isfinite(modulus(part.kernel(0))))
        recipe.at_zero = part.kernel(0);
    if (how.method == subtracted || how.method == subtracted_twice)
        recipe.closed.emplace();
    const auto with_second_term = [](pair_recipe made) {
        made.by_rules[1] = -1;
        made.second_closed = true;
        return made;
    };
    pair_values sum = integrate_pair(part, pair, how.test_rule(), how.source_rule(),
                                     how.method == subtracted_twice ? with_second_term(recipe) : recipe);
    if (how.method != static_exact)
        return sum;
    return sum + truth -
           integrate_pair(part, pair, common_rules()[fine_rule].rule, common_rules()[usual_rule].rule,
                          with_second_term(recipe));
}

} // namespace momus::detail
