#pragma once

// The terms of any form. They know it only by its values, and probe it with unit functions.

#include <momus/operators/detail/form_traits.hpp>
#include <momus/verify/studies/study_term.hpp>

#include <algorithm>
#include <cmath>

namespace momus::detail {

/// The density of a function that is linear in v.
template <RealScalar T, class Linear>
source_density<T> density_of(const Linear& linear, const vec3<T>& normal) {
    source_density<T> density{{}, linear(basis_value<T>{{}, T(1), normal})};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        basis_value<T> unit{{}, T(0), normal};
        unit.value[axis] = T(1);
        density.with_value[axis] = linear(unit);
    }
    return density;
}

/// integrand(v, u, r), without any kernel.
template <class T>
using bilinear_probe = std::function<T(const basis_value<T>&, const basis_value<T>&, const vec3<T>&)>;

/// The largest coefficient of an integrand at a distance, where the divergences of v and u count as given.
template <RealScalar T>
double largest_coefficient(const bilinear_probe<T>& integrand, double distance, double test_divergence,
                           double source_divergence) {
    // In general position, so that no product of them vanishes.
    const auto normal = vec_cast<T>(vec3<double>{2, 3, 6} / 7.0),
               other = vec_cast<T>(vec3<double>{8, -1, 4} / 9.0),
               r = vec_cast<T>(distance / 11 * vec3<double>{-6, 9, 2});
    const auto unit = [](std::size_t i, double divergence, const vec3<T>& facing) {
        basis_value<T> f{{}, static_cast<T>(i == 3 ? divergence : 0), facing};
        if (i < 3)
            f.value[i] = T(1);
        return f;
    };
    double largest = 0;
    for (std::size_t i = 0; i < 4; ++i)
        for (std::size_t j = 0; j < 4; ++j)
            largest = std::max(largest, std::abs(to_double(integrand(unit(i, test_divergence, normal),
                                                                     unit(j, source_divergence, other), r))));
    return largest;
}

template <RealScalar T>
term_facts<T> with_divergences(term_facts<T> facts, const bilinear_probe<T>& integrand) {
    const auto of_divergence = [](basis_value<T> f) { return f.value = {}, f; };
    facts.reads_test_divergence =
        largest_coefficient<T>([&](auto v, auto u, auto r) { return integrand(of_divergence(v), u, r); }, 1,
                               1, 1) > 0;
    facts.reads_source_divergence =
        largest_coefficient<T>([&](auto v, auto u, auto r) { return integrand(v, of_divergence(u), r); }, 1,
                               1, 1) > 0;
    return facts;
}

/// Σ v(x) kernel factor u(x'), over each pair of samples, for factor n of a form.
template <PairForm Form, class T>
T sum_over_pairs(const Form& form, std::size_t n, const basis_value<T>& v, const vec3<T>& x,
                 const current_samples<T>& sources) {
    constexpr std::size_t run = 64; // short plain sums inside a compensated one
    compensated_sum<T> total;
    for (std::size_t first = 0; first < sources.size(); first += run) {
        T sum(0);
        for (std::size_t i = first; i < std::min(first + run, sources.size()); ++i) {
            const vec3<T> r = x - sources[i].position;
            sum +=
                sources[i].area * form.kernel(squared_norm(r)) * form.factors(v, sources[i].function(), r)[n];
        }
        total += sum;
    }
    return total.value();
}

template <PairForm Form, class T>
T pairwise_form(const Form& form, std::size_t n, const current_samples<T>& test,
                const current_samples<T>& source, const execution& how) {
    return integral_of<T>(
        test, [&](const auto& v) { return sum_over_pairs(form, n, v.function(), v.position, source); }, how);
}

template <LocalForm Form, class T = typename Form::scalar>
class local_term final : public study_term<T> {
public:
    local_term(const Form& form, term_facts<T> facts)
        : study_term<T>(with_divergences(std::move(facts), probe_of(form))), form_(form) {}

    [[nodiscard]] double size_at(double /*distance*/, double rate) const override {
        return largest_coefficient(probe_of(form_), 0, rate, rate);
    }

    [[nodiscard]] term_source<T> source(const manufactured_problem<T>& problem,
                                        const current_samples<T>& /*samples*/, source_style /*style*/,
                                        const vec3<T>& /*centre*/) const override {
        return [form = form_, current = field_of(problem, this->reads_source_divergence)](
                   const vec3<T>& x, const vec3<T>& normal) {
            const basis_value<T> u = current(x, normal);
            return density_of([&](const basis_value<T>& v) { return T(form.integrand(v, u)); }, normal);
        };
    }

    [[nodiscard]] T form(const current_samples<T>& test, const current_samples<T>& /*source*/,
                         bool /*pair_by_pair*/, const vec3<T>& /*centre*/,
                         const execution& how) const override {
        return integral_of<T>(test,
                              [&](const auto& v) { return T(form_.integrand(v.function(), v.function())); },
                              {how.threads});
    }

private:
    static bilinear_probe<T> probe_of(const Form& form) {
        return [form](const auto& v, const auto& u, const auto& /*r*/) { return T(form.integrand(v, u)); };
    }

    Form form_;
};

/// One factor of a pair form.
template <PairForm Form, class T = form_scalar<Form>>
class pair_term final : public study_term<T> {
public:
    pair_term(const Form& form, std::size_t factor, term_facts<T> facts)
        : study_term<T>(with_divergences(std::move(facts), probe_of(form, factor))), form_(form),
          factor_(factor) {}

    [[nodiscard]] double size_at(double distance, double rate) const override {
        return to_double(T(form_.kernel(static_cast<T>(distance * distance)))) *
               largest_coefficient(probe_of(form_, factor_), distance, rate, rate);
    }

    [[nodiscard]] term_source<T> source(const manufactured_problem<T>& /*problem*/,
                                        const current_samples<T>& samples, source_style /*style*/,
                                        const vec3<T>& /*centre*/) const override {
        return [form = form_, n = factor_, samples](const vec3<T>& x, const vec3<T>& normal) {
            return density_of([&](const basis_value<T>& v) { return sum_over_pairs(form, n, v, x, samples); },
                              normal);
        };
    }

    [[nodiscard]] T form(const current_samples<T>& test, const current_samples<T>& source,
                         bool /*pair_by_pair*/, const vec3<T>& /*centre*/,
                         const execution& how) const override {
        return pairwise_form(form_, factor_, test, source, how);
    }

private:
    static bilinear_probe<T> probe_of(const Form& form, std::size_t n) {
        return [form, n](const auto& v, const auto& u, const auto& r) { return T(form.factors(v, u, r)[n]); };
    }

    Form form_;
    std::size_t factor_;
};

} // namespace momus::detail
