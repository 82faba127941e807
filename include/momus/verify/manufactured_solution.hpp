#pragma once

#include <momus/physics/field.hpp>
#include <momus/verify/studies/exact_solution.hpp>

#include <memory>
#include <utility>

namespace momus {

template <RealScalar T>
class manufactured_solution;

namespace detail {
template <RealScalar T>
const exact_solution<T>& exact_of(const manufactured_solution<T>& solution);

/// Refuses to drop the imaginary parts that `other`, a function, would give.
template <RealScalar T>
void require_real(const manufactured_solution<T>& solution, const char* other) {
    if (exact_of(solution).op().parts() != 1)
        throw argument_error(text(exact_of(solution).op().name(), " is complex: use ", other));
}

template <RealScalar T>
study_operator<T> chosen_operator(const operator_choice<T>& choice, const manufactured_green<T>& green) {
    const bool efie = choice.kind == operator_kind::efie;
    const std::string setting =
        text(choice.is_electric() ? text(", k = ", to_double(choice.k)) : "",
             choice.kind == operator_kind::cfie ? text(", alpha = ", to_double(choice.alpha)) : "",
             !efie || choice.terms == terms::both ? ""
             : choice.terms == terms::identity    ? ", vector potential"
                                                  : ", scalar potential");
    return with_operator(choice, green, [&](const auto& op) { return study_operator<T>(op, setting); });
}

} // namespace detail

/// A manufactured problem under one operator, with its source terms integrated to round-off. Copies share
/// them.
template <RealScalar T>
class manufactured_solution {
public:
    /// Any operator whose kernels are real and smooth. Refuses a current that is not tangential, jumps across
    /// an edge, crosses the rim of an open surface, or is too rough to integrate.
    template <Operator Op>
    requires std::same_as<operator_scalar<Op>, T>
    manufactured_solution(manufactured_problem<T> problem, const Op& op, const execution& how = {})
        : manufactured_solution(detail::study_operator<T>(op), std::move(problem), how) {}

    /// The MFIE with this kernel.
    template <SmoothRealGreen<T> Green>
    manufactured_solution(manufactured_problem<T> problem, const Green& green, const execution& how = {})
        : manufactured_solution(std::move(problem), mfie(green), how) {}

    /// The MFIE with the manufactured Green's function of exponent d.
    manufactured_solution(const manufactured_problem<T>& problem, int d, const execution& how = {})
        : manufactured_solution(problem, manufactured_green<T>(d, problem.rm_squared()), how) {}

    /// An operator that is chosen at run time.
    manufactured_solution(manufactured_problem<T> problem, const operator_choice<T>& choice,
                          const manufactured_green<T>& green, const execution& how = {})
        : manufactured_solution(detail::chosen_operator(choice, green), std::move(problem), how) {}

    [[nodiscard]] const manufactured_problem<T>& problem() const { return exact_->problem(); }

    /// The field f in V_i = ∫ Λ_i·f dS: E_MS/η for the EFIE, n × H_MS for the MFIE, and their sum for the
    /// CFIE.
    [[nodiscard]] complex_vec3<T> excitation(const vec3<T>& x, const vec3<T>& normal) const {
        exact_->require_divergence("the incident field");
        complex_vec3<T> sum;
        for (const detail::exact_term<T>& each : exact_->exact_terms()) {
            if (each.term->reads_test_divergence && !each.term->integrates_by_parts)
                throw argument_error(
                    "a form that reads the divergence of its test function has no incident field");
            sum += each.term->weight * each.strong(x, normal).with_value;
        }
        return sum;
    }

    /// ∫ J_MS × ∇'G dS', if the operator holds K.
    [[nodiscard]] vec3<T> scattered_field(const vec3<T>& x) const { return exact_->scattered_field(x); }

    /// H_MS, the incident field that makes J_MS the MFIE's solution, or the part of it that balances one
    /// term.
    [[nodiscard]] vec3<T> incident_field(const vec3<T>& x, const vec3<T>& normal,
                                         terms which = terms::both) const {
        const vec3<T> local =
            which == terms::integral ? vec3<T>{} : cross(problem().current(x, normal), normal) / T(2);
        return which == terms::identity ? local : local - scattered_field(x);
    }

    /// a(J_MS, J_MS), or one of its terms. The whole is also b(H_MS, J_MS).
    [[nodiscard]] T exact_form(terms which = terms::both) const {
        detail::require_real(*this, "complex_exact_form");
        return exact_->form(which).real();
    }

    /// The same for any operator.
    [[nodiscard]] std::complex<T> complex_exact_form(terms which = terms::both) const {
        return exact_->form(which);
    }

    /// Whether they are copies of each other.
    friend bool operator==(const manufactured_solution&, const manufactured_solution&) = default;

private:
    manufactured_solution(detail::study_operator<T> op, manufactured_problem<T> problem, const execution& how)
        : exact_(std::make_shared<const detail::exact_solution<T>>(std::move(problem), std::move(op),
                                                                   how.threads)) {}

    friend const detail::exact_solution<T>& detail::exact_of<T>(const manufactured_solution&);

    std::shared_ptr<const detail::exact_solution<T>> exact_;
};

template <RealScalar T>
const detail::exact_solution<T>& detail::exact_of(const manufactured_solution<T>& solution) {
    return *solution.exact_;
}

} // namespace momus
