#pragma once

#include <momus/verify/expected_order.hpp>

#include <optional>
#include <variant>

namespace momus::detail {

/// All that decides the matrix of a study, so that studies which agree in it can share their work.
template <RealScalar T>
struct matrix_recipe {
    momus::engine engine;
    T diagonal_factor, kernel_factor;
    std::optional<triangle_rule<T>> identity_rule{}; ///< empty if there is no term 1
    std::optional<fixed_rule<T>> integral_rules{};   ///< empty if there is no term 2

    [[nodiscard]] bool shares_integral_with(const matrix_recipe& other) const {
        return integral_rules && engine == other.engine && integral_rules == other.integral_rules;
    }

    friend bool operator==(const matrix_recipe&, const matrix_recipe&) = default;
};

/// The rules of a cancellation or elimination study, as its fault leaves them.
template <RealScalar T, class Measure>
fixed_rule<T> rules_under(const planted_fault<T>& fault, const Measure& measure) {
    return {fault.rule(measure.rule), fault.rule(measure.source_rule)};
}

template <RealScalar T>
matrix_recipe<T> recipe_of(const study<T>& wanted) {
    const planted_fault<T>& fault = wanted.fault;
    matrix_recipe<T> recipe{wanted.engine, fault.diagonal_factor, fault.kernel_factor};
    if (const auto* solution = std::get_if<solution_error>(&wanted.measure)) {
        if (solution->terms != terms::integral)
            recipe.identity_rule = fault.rule(rule_of_degree<T>(2));
        if (solution->terms != terms::identity)
            recipe.integral_rules = fixed_rule<T>{fault.rule(solution_rule(wanted.solution))};
    } else if (const auto* cancellation = std::get_if<cancellation_error<T>>(&wanted.measure);
               cancellation && cancellation->form == form::a) {
        recipe.integral_rules = rules_under(fault, *cancellation);
        recipe.identity_rule = recipe.integral_rules->test;
    }
    if (!exact_of(wanted.solution).op().has(terms::identity))
        recipe.identity_rule.reset();
    if (!exact_of(wanted.solution).op().has(terms::integral))
        recipe.integral_rules.reset();
    return recipe;
}

} // namespace momus::detail
