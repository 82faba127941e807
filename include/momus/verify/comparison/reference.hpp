#pragma once

// The true operator, behind an interface that hides its types, so that the checks compile once.

#include <momus/assembly/assemble.hpp>
#include <momus/assembly/right_hand_side.hpp>
#include <momus/core/detail/allocation.hpp>
#include <momus/verify/comparison/judgement.hpp>
#include <momus/verify/comparison/operator_part.hpp>

#include <functional>
#include <optional>
#include <vector>

namespace momus::detail {

using any_incident_field = std::function<em_field<double>(const vec3<double>&)>;

struct reference_operator {
    std::size_t components = 1;
    bool singular = false;
    std::optional<int> degree{};       ///< of its integrands, if all are polynomials and so are exact
    std::optional<complex_number> k{}; ///< of the waves outside
    std::vector<tested_fields<double>> excitation{};
    std::vector<operator_part> parts{};
    std::vector<operator_part> standard_parts{}; ///< of the shipped operators, with the same Green's function

    /// rows(space, which, accuracy, how), over all columns.
    std::function<complex_matrix(const rwg_space<double>&, const selection&, double, const execution&)>
        rows{};

    /// What `rows` gives when asked for this accuracy.
    [[nodiscard]] double accuracy_for(double wanted) const {
        return degree ? rounding_accuracy * std::max(1.0, *degree / 8.0)
                      : std::max(wanted, tightest_tolerance<double>());
    }

    [[nodiscard]] complex_matrix whole(const rwg_space<double>& space, double accuracy,
                                       const execution& how) const {
        return rows(space, consecutive(0, components * space.size()), accuracy, how);
    }
};

/// V, for the fields that each component tests.
inline complex_vector tested(const std::vector<tested_fields<double>>& excitation,
                             const any_incident_field& incident, const rwg_space<double>& space, int degree,
                             int threads) {
    const operator_sum<double, gram<double>> shell{{}, excitation.size(), excitation};
    return right_hand_side(shell, incident, space, rule_of_degree(degree), {threads});
}

/// Some rows of a form on its own, with these weights on its factors if it has any.
template <BilinearForm Form, class... Weights>
complex_matrix form_rows(const part_request& wanted, const Form& form, const Weights&... weights) {
    const auto& [space, rows, accuracy, rule, threads] = wanted;
    complex_matrix matrix = complex_matrix::Zero(as_index(rows.size()), as_index(space.size()));
    const block_layout<complex_number> layout{
        view_of(matrix), {rows, space.size(), 1}, {consecutive(0, space.size()), space.size(), 1}};
    const std::vector<bounding_ball> balls = bounding_balls(space.mesh());
    const integrand<double> described = describe_integrand(form, space, balls);
    const quadrature_plan<double> plan =
        rule ? rule->plan(described) : to_tolerance{accuracy}.plan(described);
    add_form(form, complex_list(1, 1.0), space, plan, balls, layout, {threads}, weights...);
    return matrix;
}

template <LocalForm Form>
void add_parts(const weighted_form<Form>& term, reference_operator& made) {
    operator_part& part = made.parts.emplace_back(pointwise_part(term.form));
    part.weights = term.weights;
    part.rows = [form = term.form](const part_request& wanted) { return form_rows(wanted, form); };
}

template <PairForm Form>
void add_parts(const weighted_form<Form>& term, reference_operator& made) {
    for (std::size_t n = 0; n < factor_count<Form>; ++n) {
        operator_part& part = made.parts.emplace_back(pointwise_part(term.form, n));
        for (const complex_number weight : term.weights)
            part.weights.push_back(weight * weights_of(term.form)[n]);
        form_weights<Form> alone{};
        alone[n] = 1;
        part.rows = [form = term.form, alone](const part_request& wanted) {
            return form_rows(wanted, form, alone);
        };
    }
    made.singular |= green_of<Form>::singular;
    if constexpr (HasDegree<Form>)
        made.degree = made.degree ? std::optional(std::max(*made.degree, term.form.degree())) : std::nullopt;
    else
        made.degree.reset();
    if (made.standard_parts.empty()) {
        made.standard_parts = standard_parts(term.form.green);
        if constexpr (WaveGreensFunction<green_of<Form>>)
            made.k = term.form.green.k();
    }
}

template <CheckableOperator Op>
reference_operator reference_for(const Op& op) {
    const auto sum = complex_number(1) * op;
    reference_operator made{.components = sum.components, .degree = 2, .excitation = sum.excitation};
    sum.for_each([&](const auto& term) { add_parts(term, made); });
    made.rows = [sum](const rwg_space<double>& space, const selection& rows, double accuracy,
                      const execution& how) {
        return assemble_block(sum, space, to_tolerance{std::max(accuracy, tightest_tolerance<double>())},
                              rows, consecutive(0, sum.components * space.size()), how);
    };
    return made;
}

} // namespace momus::detail
