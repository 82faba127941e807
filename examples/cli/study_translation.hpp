#pragma once

// From the names on the command line to the library's studies.

#include "problem_options.hpp"
#include "studies.hpp"

#include <momus/physics/paper_problems.hpp>
#include <momus/verify/run_study.hpp>

#include <algorithm>
#include <list>
#include <string>
#include <tuple>
#include <utility>

namespace cli {

template <momus::RealScalar T>
class study_translator {
public:
    explicit study_translator(int threads) : threads_(threads) {}

    /// Studies of one body, exponent and operator get the same manufactured solution, and so share their
    /// work.
    momus::study<T> operator()(const study_request& request) {
        const auto measure = measure_of(request);
        const momus::operator_choice<T> choice = request.equation.choice<T>(request.geometry, request.terms);
        const key wanted(request.geometry, request.d, request.equation, choice.terms);
        auto known = std::ranges::find(solutions_, wanted, [](const auto& each) { return each.first; });
        if (known == solutions_.end()) {
            const momus::manufactured_problem<T> problem = momus::paper_problem<T>(request.geometry);
            known = solutions_.insert(
                known, {wanted, {problem, choice, {request.d, problem.rm_squared()}, {threads_}}});
        }
        return {known->second, measure,
                request.engine == "separable" ? momus::engine::separable : momus::engine::pairwise,
                momus::fault_named<T>(request.inject)};
    }

private:
    using key = std::tuple<std::string, int, study_equation, momus::terms>;

    static momus::study_measure<T> measure_of(const study_request& request) {
        const auto norm = [](const std::string& name) {
            return name == "l2" ? momus::vector_norm::rms : momus::vector_norm::max;
        };
        if (request.study == "solution")
            return momus::solution_error{request.equation.terms_studied(request.terms), norm(request.norm),
                                         norm(request.minimize)};
        const momus::form form = request.form == "a" ? momus::form::a : momus::form::b;
        const momus::triangle_rule<T> rule = parse_rule<T>(request.rule);
        const momus::triangle_rule<T> source =
            request.source_rule.empty() ? rule : parse_rule<T>(request.source_rule);
        if (request.study == "cancellation")
            return momus::cancellation_error<T>{form, rule, source, request.measure == "solution"};
        return momus::elimination_error<T>{form, rule, source, request.elements == "spherical"};
    }

    int threads_;
    std::list<std::pair<key, momus::manufactured_solution<T>>> solutions_;
};

template <momus::RealScalar T>
std::vector<momus::study_result> run_in(const std::vector<study_request>& requests,
                                        const std::vector<int>& meshes, const momus::execution& how) {
    momus::require_ladder(meshes);
    study_translator<T> translate(how.threads);
    std::vector<momus::study<T>> studies;
    studies.reserve(requests.size());
    for (const study_request& request : requests)
        studies.push_back(translate(request));
    return momus::run(studies, meshes, how);
}

} // namespace cli
