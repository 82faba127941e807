#pragma once

// The paper's studies, with another code's numbers in place of Momus's own.

#include <momus/assembly/assemble.hpp>
#include <momus/assembly/detail/function_sizes.hpp>
#include <momus/solve/solution_set.hpp>
#include <momus/solve/square.hpp>
#include <momus/verify/manufactured_system.hpp>
#include <momus/verify/run_study.hpp>
#include <momus/verify/studies/stored_rounding.hpp>

#include <array>
#include <concepts>
#include <functional>
#include <limits>
#include <variant>
#include <vector>

namespace momus {

/// What a code made of one mesh. A solution study takes the solution, or else solves with the matrix. A
/// cancellation study takes the matrix for form a and the right-hand side for form b. The rest is unused.
struct host_level {
    rwg_space<double> space; ///< with the code's order, signs and normalisation
    dense_matrix<double> matrix{};
    dense_vector<double> right_hand_side{}; ///< in place of the exact V
    dense_vector<double> solution{};
    int stored_digits = std::numeric_limits<double>::max_digits10; ///< if the numbers went through text
};

/// host(n, mesh) gives the code's numbers on the mesh with n cells per edge.
using ladder_host = std::function<host_level(int, const triangle_mesh<double>&)>;

namespace detail {

inline std::array<std::span<double>, 3> numbers_of(host_level& level) {
    const auto all = [](auto& numbers) { return std::span(numbers.data(), as_size(numbers.size())); };
    return {all(level.matrix), all(level.right_hand_side), all(level.solution)};
}

/// The factor by which text raises the round-off level. Below 12 digits no allowance is made, as it would
/// excuse real faults.
inline double text_rounding(int digits) {
    return digits < 12 ? 1 : std::max(1.0, std::pow(10.0, 16 - digits));
}

/// Says why, if the error that `measure` gives on a level moves when its numbers move by their own rounding.
/// Then it is the error of the digits, and says nothing of the code.
inline std::optional<std::string> blurred_by_digits(const host_level& level, double error,
                                                    const std::function<double(host_level)>& measure) {
    constexpr int trials = 2;
    constexpr double telling_share = 0.05;
    std::mt19937 random;
    for (int trial = 0; trial < trials; ++trial) {
        host_level shaken = level;
        std::string digits;
        for (const std::span<double> numbers : numbers_of(shaken)) {
            if (const std::optional<stored_rounding> rounding = stored_rounding::of(numbers)) {
                rounding->shake(numbers, random);
                digits = rounding->description();
            }
        }
        try {
            if (!digits.empty() &&
                std::abs(std::abs(measure(std::move(shaken))) - error) > telling_share * error)
                return text(" But the numbers have only ", digits,
                            ", and rounding alone moves this error: save them with 17 digits.");
        } catch (const solve_error&) { // nothing to compare
        }
    }
    return std::nullopt;
}

/// Correct code can fail where the operator is nearly singular, and so can a host that gives its errors.
template <std::same_as<double> T>
void excuse_if_correct_code_agrees(study<T> control, const std::vector<int>& meshes, int threads,
                                   study_result& failed) {
    control.engine = exact_of(control.solution).kernel().separable ? engine::separable : engine::pairwise;
    control.fault = {};
    const study_result correct = run(control, meshes, {threads});
    const auto agree = [](const convergence_level& a, const convergence_level& b) {
        return std::abs(a.error - b.error) <= 0.05 * b.error;
    };
    if (std::ranges::equal(failed.levels, correct.levels, agree)) {
        failed.verdict = verdict::inconclusive;
        failed.reason +=
            " But correct code has the same errors on these meshes: use finer ones, or another d.";
    }
}

/// On finer meshes than it was given, a code would show a higher order than its own.
inline void require_same_mesh(const triangle_mesh<double>& used, const triangle_mesh<double>& given, int n) {
    if (used.triangles().size() != given.triangles().size() ||
        !(std::abs(surface_area(used) / surface_area(given) - 1) < 1e-5))
        throw argument_error(text("the host did not use mesh ", n, ", of ", given.triangles().size(),
                                  " triangles and area ", surface_area(given), ": its own has ",
                                  used.triangles().size(), " and ", surface_area(used)));
}

/// A template only so that a program that never calls it does not compile its solvers.
template <std::same_as<double> T>
class hosted_level {
public:
    hosted_level(const manufactured_solution<T>& solution, host_level host, int threads)
        : solution_(solution), host_(std::move(host)), how_{threads},
          space_(rwg_space<T>(host_.space.mesh()).renumbered(host_.space.unknowns())),
          exact_(normal_currents(solution.problem(), space_, how_)) {
        const Eigen::Index size = exact_.size();
        for (const Eigen::Index side :
             {host_.matrix.rows(), host_.matrix.cols(), host_.right_hand_side.size(), host_.solution.size()})
            if (side != 0 && side != size)
                throw argument_error(text("the host gave ", side, " entries for ", size, " unknowns"));
        if (host_.space.normalization() == basis::flux)
            convert_to_rwg();
    }

    /// The error, and what rounding could make of it.
    std::pair<double, double> operator()(const solution_error& which) {
        double uncertainty = exact_of(solution_).solve_rounding();
        dense_vector<T> errors;
        if (host_.solution.size() > 0) {
            errors = host_.solution - exact_;
        } else if (which.terms != terms::integral) {
            errors = solve(std::move(given(host_.matrix, "solution or matrix")), right(which.terms)) - exact_;
        } else if (which.minimize == vector_norm::rms) {
            const auto all =
                solutions_around(given(host_.matrix, "solution or matrix"), right(which.terms), exact_, how_);
            errors = least_two_norm(all, how_);
            uncertainty = all.uncertainty;
        } else {
            throw argument_error("of a host's term 2 alone, only the least-2-norm solution is studied");
        }
        return {size_in(which.norm, errors), uncertainty * exact_of(solution_).scales().peak};
    }

    std::pair<double, double> operator()(const cancellation_error<T>& which) {
        const auto& green = exact_of(solution_).kernel().separable;
        if (which.as_solution || !green)
            throw argument_error(
                "a host's cancellation error is that of a form, under the manufactured kernel");
        dense_vector<T> difference;
        if (which.form == form::a) {
            given(host_.matrix, "matrix") -= assemble(mfie(*green), space_, exact_polynomial{}, how_);
            difference = product<T>(view_of(host_.matrix), exact_, how_.threads);
        } else {
            difference = given(host_.right_hand_side, "right-hand side") -
                         manufactured_right_hand_side(solution_, space_, terms::both, how_);
        }
        return {exact_.dot(difference), exact_of(solution_).form_rounding()};
    }

    std::pair<double, double> operator()(const elimination_error<T>& /*which*/) const {
        throw argument_error(
            "an elimination study uses no matrix or solution, so a host has nothing to give it");
    }

private:
    template <class Numbers>
    static Numbers& given(Numbers& numbers, const char* name) {
        if (numbers.size() == 0)
            throw argument_error(text("this study needs the host's ", name));
        return numbers;
    }

    [[nodiscard]] dense_vector<T> right(terms which) const {
        return host_.right_hand_side.size() > 0
                   ? host_.right_hand_side
                   : manufactured_right_hand_side(solution_, space_, which, how_);
    }

    /// Coefficients of unit flux shrink with the mesh, which would add one to their order.
    void convert_to_rwg() {
        const std::vector<double> lengths = edge_lengths(space_);
        for (Eigen::Index i = 0; i < exact_.size(); ++i) {
            const double length = lengths[as_size(i)];
            if (host_.matrix.size() > 0)
                for (Eigen::Index k = 0; k < exact_.size(); ++k)
                    host_.matrix(k, i) *= lengths[as_size(k)] * length;
            if (host_.right_hand_side.size() > 0)
                host_.right_hand_side(i) *= length;
            if (host_.solution.size() > 0)
                host_.solution(i) /= length;
        }
    }

    const manufactured_solution<T>& solution_;
    host_level host_;
    execution how_;
    rwg_space<T> space_;
    dense_vector<T> exact_;
};

} // namespace detail

/// Runs a solution or cancellation study on another code, and judges it by the same rule as Momus's own.
template <std::same_as<double> T = double>
study_result check_ladder(const study<T>& wanted, const std::vector<int>& meshes, const ladder_host& host,
                          const execution& how = {}) {
    require_ladder(meshes);
    const std::optional<int> order = expected_order(wanted);
    const detail::exact_solution<T>& exact = detail::exact_of(wanted.solution);
    std::vector<convergence_level> levels;
    std::string unsolvable;
    std::optional<host_level> rounded; // the finest level, if it has few digits
    const auto measure = [&](host_level numbers) {
        return std::visit(detail::hosted_level(wanted.solution, std::move(numbers), how.threads),
                          wanted.measure);
    };
    for (const int n : meshes) {
        const triangle_mesh<T> mesh = exact.mesh(n);
        try {
            host_level numbers = host(n, mesh);
            const double coarsening = detail::text_rounding(numbers.stored_digits);
            detail::require_same_mesh(numbers.space.mesh(), mesh, n);
            if (n == meshes.back() &&
                std::ranges::any_of(detail::numbers_of(numbers), [](std::span<double> each) {
                    return detail::stored_rounding::of(each).has_value();
                }))
                rounded = numbers;
            const auto [error, rounding] = measure(std::move(numbers));
            levels.push_back(measured_level(exact, n, mesh, error, coarsening * rounding));
        } catch (const solve_error& failure) {
            levels.push_back(measured_level(exact, n, mesh, std::numeric_limits<double>::infinity(), 0));
            unsolvable = detail::text("On mesh ", n, " ", failure.what(), ", so the code is wrong.");
        }
        if (how.progress)
            how.progress(std::pow(static_cast<double>(n) / meshes.back(), 4));
    }
    const double finest_error = std::abs(levels.back().error);
    study_result result = judge(std::move(levels), order);
    result.title = title_of(wanted);
    if (!unsolvable.empty())
        result.reason = unsolvable;
    else if (const auto blur = result.verdict == verdict::fail && rounded
                                   ? detail::blurred_by_digits(*rounded, finest_error,
                                                               [&](host_level numbers) {
                                                                   return measure(std::move(numbers)).first;
                                                               })
                                   : std::nullopt) {
        result.verdict = verdict::inconclusive;
        result.reason += *blur;
    } else if (result.verdict == verdict::fail && std::holds_alternative<solution_error>(wanted.measure))
        detail::excuse_if_correct_code_agrees(wanted, meshes, how.threads, result);
    detail::note_untested_term(wanted, result);
    if (result && std::holds_alternative<cancellation_error<T>>(wanted.measure))
        result.notes.emplace_back("this study sees one sum, weighted by J_n, and nothing where J_n is zero: "
                                  "`check` compares every entry");
    return result;
}

} // namespace momus
