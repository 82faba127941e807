#pragma once

// What theory expects of a study.

#include <momus/verify/convergence.hpp>
#include <momus/verify/study.hpp>

#include <algorithm>
#include <optional>
#include <variant>

namespace momus {

namespace detail {

/// The rule of a solution study for term 2: exact, or else of an order far above the solution's.
template <RealScalar T>
triangle_rule<T> solution_rule(const manufactured_solution<T>& solution) {
    constexpr int ample = 5;
    return rule_of_degree<T>(exact_of(solution).op().degree().value_or(ample));
}

/// The lower of two orders, where none stands for no error.
inline std::optional<int> slower(std::optional<int> a, std::optional<int> b) {
    return a && b ? std::min(a, b) : a ? a : b;
}

/// The order of a study of code that has this fault, or none.
template <RealScalar T>
struct theoretical_order {
    const manufactured_solution<T>& solution;
    const planted_fault<T>& fault;

    /// On an integrand of this degree, or on one that is no polynomial.
    [[nodiscard]] std::optional<int> of_rule(const triangle_rule<T>& right,
                                             std::optional<int> degree = {}) const {
        require_usable(right);
        if (right.degree < 0)
            throw argument_error("a study's rule must state its degree, from which the order due follows");
        const triangle_rule<T> rule = fault.rule(right);
        return degree && rule.degree >= *degree ? no_error : convergence_order(rule);
    }

    std::optional<int> operator()(const solution_error& measure) const {
        if (solution.problem().surface.is_curved())
            throw argument_error("a solution study needs a body with flat faces");
        const study_operator<T>& op = exact_of(solution).op();
        if (!op.has(measure.terms))
            throw argument_error(text(op.name(), " has no ",
                                      measure.terms == terms::identity ? "Gram matrix" : "term 2",
                                      " to study alone"));
        if (measure.terms != terms::identity && op.has(term_kind::local))
            throw argument_error(
                "theory gives a solution no order under a single integral other than the Gram "
                "matrix: use a cancellation or an elimination study");
        const bool singular = is_singular(solution, measure);
        if (singular && !op.degree())
            throw argument_error(
                "a solution study of term 2 alone needs a polynomial kernel, whose rank is finite");
        if (fault.diagonal_factor != T(1) ||
            (measure.terms != terms::identity && op.has(terms::integral) && fault.kernel_factor != T(1)))
            return 0;
        const int order = singular || exact_of(solution).is_superconvergent() ? 2 : 1;
        return slower(order, of_rule(solution_rule(solution), op.degree()));
    }

    std::optional<int> operator()(const cancellation_error<T>& measure) const {
        const study_operator<T>& op = exact_of(solution).op();
        if (measure.form == form::b) {
            exact_of(solution).require_divergence("form b");
            // The field of a double integral is a polynomial if its kernel is, though the current is not.
            const bool local = op.has(term_kind::gram) || op.has(term_kind::local);
            return of_rule(measure.rule, local ? std::nullopt : op.degree());
        }
        const bool wrong_kernel = fault.kernel_factor != T(1), wrong_diagonal = fault.diagonal_factor != T(1);
        if ((wrong_diagonal && op.has(terms::identity)) ||
            (wrong_kernel && !exact_of(solution).integral_form_vanishes()))
            return 0;
        const std::optional<int> order = slower(of_rule(measure.rule, op.degree(pair_side::test)),
                                                of_rule(measure.source_rule, op.degree(pair_side::source)));
        // The interpolant's term 2 is then of order 2, and so is the sum of its diagonal.
        return wrong_kernel || wrong_diagonal ? slower(order, 2) : order;
    }

    std::optional<int> operator()(const elimination_error<T>& measure) const {
        exact_of(solution).require_divergence("an elimination study");
        const bool curved = solution.problem().surface.is_curved();
        if (measure.curved_elements && !curved)
            throw argument_error(
                text("curved elements need a curved body, and the ", solution.problem().name, " is not one"));
        const std::optional<int> order =
            slower(of_rule(measure.rule), curved && !measure.curved_elements ? 2 : no_error);
        if (measure.form == form::b)
            return order;
        return fault.kernel_factor != T(1) && !exact_of(solution).integral_form_vanishes()
                   ? 0
                   : slower(order, of_rule(measure.source_rule));
    }
};

/// A study of form a cannot test a term that is smaller than its own error.
template <RealScalar T>
void note_untested_term(const study<T>& wanted, study_result& result) {
    const auto* cancellation = std::get_if<cancellation_error<T>>(&wanted.measure);
    const auto* elimination = std::get_if<elimination_error<T>>(&wanted.measure);
    const bool of_form_a =
        (cancellation && cancellation->form == form::a) || (elimination && elimination->form == form::a);
    if (result.verdict != verdict::pass || !of_form_a)
        return;
    const exact_solution<T>& exact = exact_of(wanted.solution);
    const auto is_hidden = [&](const std::complex<T>& share) {
        return std::abs(signed_size(share)) <
               std::max(result.levels.back().error, 100 * exact.form_rounding());
    };
    const auto note = [&](const std::string& name, const char* remedy) {
        result.notes.push_back(text(name,
                                    " adds less to this form than the error, so the study does not test its "
                                    "size or sign: use ",
                                    remedy));
    };
    if (exact.op().is_mfie()) {
        if (is_hidden(exact.form(terms::integral)))
            note("term 2", "another d");
        return;
    }
    for (const exact_term<T>& each : exact.exact_terms())
        if (each.form && is_hidden(each.term->weight * *each.form))
            note(each.term->name, "another d, or weigh it more");
}

} // namespace detail

/// The order that correct code shows, from theory alone, or `no_error`. Refuses a study that makes no sense.
template <RealScalar T>
std::optional<int> expected_order(const study<T>& wanted) {
    return std::visit(detail::theoretical_order<T>{wanted.solution, {}}, wanted.measure);
}

/// Whether theory says that the study's fault spoils its order.
template <RealScalar T>
bool fault_shows(const study<T>& wanted) {
    return std::visit(detail::theoretical_order<T>{wanted.solution, wanted.fault}, wanted.measure) !=
           expected_order(wanted);
}

} // namespace momus
