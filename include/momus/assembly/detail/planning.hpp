#pragma once

// What a quadrature policy is told, and what is asked of its answer.

#include <momus/assembly/rwg_space.hpp>
#include <momus/assembly/tiles/bounding_ball.hpp>
#include <momus/operators/sum.hpp>
#include <momus/quadrature/policy.hpp>
#include <momus/quadrature/to_tolerance.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

namespace momus::detail {

template <BilinearForm Form, class T, class Geometry>
integrand<T> describe_integrand([[maybe_unused]] const Form& form, const rwg_space<T, Geometry>& space,
                                const std::vector<bounding_ball>& balls) {
    integrand<T> wanted{std::nullopt, false, 0.0, 0, space.geometry().radius_of_curvature()};
    if constexpr (PairForm<Form>) {
        wanted.singular = green_of<Form>::singular;
        wanted.wavenumber = wavenumber_of(form.green);
        wanted.acts_in_plane = !VanishesInPlane<Form>;
    }
    if constexpr (is_planar<Geometry> && LocalForm<Form>)
        wanted.degree = 2;
    else if constexpr (is_planar<Geometry> && HasDegree<Form>)
        wanted.degree = form.degree();
    for (const bounding_ball& ball : balls)
        wanted.element_radius = std::max(wanted.element_radius, std::sqrt(ball.squared_radius));
    return wanted;
}

template <Scalar T>
void require_usable(const quadrature_plan<T>& plan, bool singular) {
    require_usable(plan.identity_rule);
    for (const product_rule<T>& each : plan.product_rules) {
        require_usable(each.test);
        require_usable(each.source);
        if (std::isnan(each.separation))
            throw argument_error("a separation in the quadrature plan is not a number");
    }
    if (!std::ranges::is_sorted(plan.product_rules, std::greater{}, &product_rule<T>::separation))
        throw argument_error("the rules of a quadrature plan must be listed by falling separation");
    if (singular || plan.product_rules.empty() || plan.product_rules.back().separation > 0) {
        if (plan.close_tolerance == 0)
            throw argument_error(
                "the quadrature plan needs a close_tolerance, for pairs that touch or fit no rule");
        require_reachable<T>(plan.close_tolerance);
    }
}

/// The plan of each term of a sum. A local form shares that of the last pair form, if there is one.
template <class Sum, class T, class Geometry, QuadraturePolicy<T> Quadrature>
std::vector<quadrature_plan<T>> plan_terms(const Sum& sum, const rwg_space<T, Geometry>& space,
                                           const std::vector<bounding_ball>& balls,
                                           const Quadrature& quadrature) {
    const auto planned = [&](const auto& form) {
        const integrand<T> wanted = describe_integrand(form, space, balls);
        quadrature_plan<T> plan = quadrature.plan(wanted);
        require_usable(plan, wanted.singular);
        return plan;
    };
    std::vector<quadrature_plan<T>> plans(std::tuple_size_v<decltype(sum.terms)>);
    const quadrature_plan<T>* shared = nullptr;
    auto next = plans.begin();
    sum.for_each([&]<class Form>(const weighted_form<Form>& term) {
        if constexpr (PairForm<Form>)
            shared = &(*next = planned(term.form));
        ++next;
    });
    next = plans.begin();
    sum.for_each([&]<class Form>(const weighted_form<Form>& term) {
        if constexpr (LocalForm<Form>)
            *next = shared != nullptr ? *shared : planned(term.form);
        ++next;
    });
    return plans;
}

} // namespace momus::detail
