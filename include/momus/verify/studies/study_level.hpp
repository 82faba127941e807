#pragma once

#include <momus/solve/least_max_norm.hpp>
#include <momus/verify/manufactured_system.hpp>
#include <momus/verify/studies/singular_system.hpp>
#include <momus/verify/studies/study_matrix.hpp>

#include <list>
#include <optional>
#include <variant>

namespace momus::detail {

/// What `judge` needs to know of a signed error on mesh n.
template <RealScalar T>
convergence_level measured_level(const exact_solution<T>& exact, int n, const triangle_mesh<T>& mesh,
                                 double error, double rounding) {
    return {.n = n,
            .triangles = mesh.triangles().size(),
            .unknowns = as_size(std::ranges::count(mesh.edges(), false, &mesh_edge::is_boundary)),
            .error = std::abs(error),
            .round_off = rounding,
            .sign = error < 0 ? -1 : 1,
            .coarse = exact.is_coarse(mesh)};
}

/// Σ values_i coefficients_i, where the values may be complex.
template <RealScalar T>
std::complex<T> summed_with(const dense_vector<T>& values, const dense_vector<T>& coefficients) {
    compensated_sum<std::complex<T>> sum;
    for (Eigen::Index i = 0; i < coefficients.size(); ++i)
        sum += entry_at(values, coefficients.size(), i) * coefficients(i);
    return sum.value();
}

/// One mesh of a manufactured solution. It measures the error of any study of that solution, and keeps what
/// the next study may need again: exact values, solutions, and the last matrix.
template <RealScalar T>
class study_level {
public:
    study_level(manufactured_solution<T> solution, int n, const execution& how = {})
        : solution_(std::move(solution)), n_(n), threads_(how.threads),
          space_(exact().space_on(exact().mesh(n))),
          interpolant_(normal_currents(solution_.problem(), space_, {threads_})) {}

    /// e_J = J_h − J_n, for a solution study: real if the system is singular, else like the operator.
    /// Throws `inconsistent_system` if there is no J_h.
    const dense_vector<T>& coefficient_errors(const study<T>& wanted, const execution& how = {}) {
        const solution_error& which = std::get<solution_error>(wanted.measure);
        solved_system& system = solved(wanted, how);
        if (!is_singular(solution_, which) || which.minimize == vector_norm::rms)
            return system.errors;
        if (system.least_max_errors.size() == 0)
            system.least_max_errors = least_max_norm(system.solutions, {threads_}).e;
        return system.least_max_errors;
    }

    /// Every e_J that satisfies term 2 alone, for a solution study of that term.
    const solution_set<T>& solutions(const study<T>& wanted, const execution& how = {}) {
        return solved(wanted, how).solutions;
    }

    /// For a solution study with term 1: how far J_n is from satisfying the equations, row by row over the
    /// diagonal of term 1. Unlike e_J, it does not depend on how well they are conditioned.
    double inconsistency(const study<T>& wanted) { return solved(wanted, {threads_}).inconsistency; }

    /// The study must be one of this level's solution.
    convergence_level measure(const study<T>& wanted, const execution& how = {}) {
        const auto [error, rounding] =
            std::visit([&](const auto& which) { return error_of(wanted, which, how); }, wanted.measure);
        convergence_level level = with_error(error, rounding);
        level.coarse = level.coarse || has_too_few_unknowns(wanted, level.unknowns);
        return level;
    }

    [[nodiscard]] Eigen::Index unknowns() const { return interpolant_.size(); }

    [[nodiscard]] convergence_level with_error(double error, double rounding) const {
        return measured_level(exact(), n_, space_.mesh(), error, rounding);
    }

private:
    struct measurement {
        double error = 0, rounding = 0;
    };

    struct solved_system {
        matrix_recipe<T> recipe;
        solution_set<T> solutions{}; ///< of term 2 alone
        dense_vector<T> errors{};    ///< the only ones, or those of least 2-norm
        dense_vector<T> least_max_errors{};
        double uncertainty = 0; ///< relative to the current
        double inconsistency = 0;
    };

    [[nodiscard]] const exact_solution<T>& exact() const { return exact_of(solution_); }

    measurement error_of(const study<T>& wanted, const solution_error& which, const execution& how) {
        return {size_in(which.norm, moduli(coefficient_errors(wanted, how), interpolant_.size())),
                solved(wanted, how).uncertainty * exact().scales().peak};
    }

    measurement error_of(const study<T>& wanted, const cancellation_error<T>& which, const execution& how) {
        // Either form is linear in the current: it is the product of this with the coefficients.
        const fixed_rule<T> rules = rules_under(wanted.fault, which);
        const dense_vector<T> gradient = which.form == form::a
                                             ? matrix(recipe_of(wanted), how).transposed_times(interpolant_)
                                             : tested_incident_field(rules.test, how);
        if (which.form == form::a && !interpolant_form_)
            interpolant_form_ = exact().expansion_form(interpolant_, space_, threads_);
        const std::complex<T> truth =
            which.form == form::a ? *interpolant_form_ : summed_with(right(terms::both), interpolant_);
        const double scale =
            which.as_solution ? to_double(T(max_norm(moduli(gradient, unknowns())) / gradient.squaredNorm()))
                              : 1;
        // Assembly adds up the points of a triangle plainly, so its rounding grows with a large rule.
        const auto points =
            static_cast<double>(std::max(rules.test.points.size(), rules.source.points.size()));
        return {scale * signed_size(summed_with(gradient, interpolant_) - truth),
                scale * exact().form_rounding() * std::max(1.0, std::sqrt(points) / 4)};
    }

    measurement error_of(const study<T>& wanted, const elimination_error<T>& which, const execution& how) {
        const auto sampled = [&](const triangle_rule<T>& rule) {
            return exact().sample(space_.mesh(),
                                  which.curved_elements ? solution_.problem().surface : any_surface<T>{},
                                  rule, threads_);
        };
        const fixed_rule<T> rules = rules_under(wanted.fault, which);
        const current_samples<T> test = sampled(rules.test);
        std::complex<T> value;
        if (which.form == form::a) {
            value = exact().form(terms::identity, test, test, false, {threads_}) +
                    wanted.fault.kernel_factor *
                        exact().form(terms::integral, test,
                                     rules.source == rules.test ? test : sampled(rules.source),
                                     wanted.engine == engine::pairwise, how);
        } else { // which takes n × H_MS as ½ J − n × scattered field, even where J leans out of a facet
            for (const exact_term<T>& each : exact().exact_terms()) {
                const auto tested = [&](const current_sample<T>& v) {
                    return each.strong(v.position, v.normal).tested(v);
                };
                value += each.term->weight * (each.term->kind == term_kind::pair
                                                  ? integral_of<T>(test, tested, {threads_})
                                                  : each.term->form(test, test, false, {}, {threads_}));
            }
        }
        return {signed_size(value - solution_.complex_exact_form()), exact().form_rounding()};
    }

    /// V as a code makes it: the incident field, tested by a rule.
    [[nodiscard]] dense_vector<T> tested_incident_field(const triangle_rule<T>& rule,
                                                        const execution& how) const {
        const std::size_t parts = exact().op().parts();
        dense_vector<T> sum = dense_vector<T>::Zero(as_index(parts) * unknowns());
        for (const exact_term<T>& each : exact().exact_terms())
            sum += weighted(each.term->weight,
                            tested_source(each.strong,
                                          each.term->reads_test_divergence && !each.term->integrates_by_parts,
                                          space_, rule, consecutive(0, space_.size()), {how.threads}),
                            parts);
        return sum;
    }

    solved_system& solved(const study<T>& wanted, const execution& how) {
        solved_system system{recipe_of(wanted)};
        for (solved_system& known : solved_)
            if (known.recipe == system.recipe)
                return known;

        const dense_vector<T> V = right(std::get<solution_error>(wanted.measure).terms);
        const study_matrix<T> Z = matrix(system.recipe, how);
        if (system.recipe.identity_rule) {
            system.errors = Z.correction(V, interpolant_);
            system.uncertainty = exact().solve_rounding();
            system.inconsistency = to_double(Z.largest_scaled_residual(V, interpolant_));
        } else {
            const linear_operator<T> products{
                [&](dense_matrix<T> x) { return Z.times(std::move(x)); },
                [&](dense_matrix<T> x) { return Z.times(std::move(x), applied::transposed); }};
            system.solutions = solutions_around(
                with_known_limits(products, exact(), space_, wanted.engine == engine::pairwise), V,
                interpolant_, {threads_});
            system.errors = least_two_norm(system.solutions, {threads_});
            system.uncertainty = system.solutions.uncertainty;
        }
        return solved_.emplace_back(std::move(system));
    }

    study_matrix<T> matrix(const matrix_recipe<T>& recipe, const execution& how) {
        if (!recipe.integral_rules)
            return {exact().op(), space_, recipe, nullptr, threads_};
        if (!integral_ || !assembled_for_ || !assembled_for_->shares_integral_with(recipe)) {
            integral_.emplace(exact(), space_, *recipe.integral_rules, recipe.engine, how);
            assembled_for_ = recipe;
        }
        return {exact().op(), space_, recipe, &*integral_, threads_};
    }

    dense_vector<T> right(terms which) {
        if (which == terms::both)
            return right(terms::identity) + right(terms::integral);
        dense_vector<T>& known = which == terms::identity ? identity_right_ : integral_right_;
        if (known.size() == 0)
            known = exact_right_hand_side(exact(), space_, which, threads_);
        return known;
    }

    manufactured_solution<T> solution_;
    int n_, threads_;
    rwg_space<T> space_;
    dense_vector<T> interpolant_; ///< J_n
    dense_vector<T> identity_right_, integral_right_;
    std::optional<std::complex<T>> interpolant_form_;
    std::optional<integral_matrix<T>> integral_;
    std::optional<matrix_recipe<T>> assembled_for_;
    std::list<solved_system> solved_;
};

} // namespace momus::detail
