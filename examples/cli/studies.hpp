#pragma once

// The studies by the names of their flags. Each precision is compiled once, in a file of its own.

#include "study_equation.hpp"

#include <momus/core/execution.hpp>
#include <momus/verify/study_result.hpp>

#include <string>
#include <vector>

namespace cli {

/// One run of `momus study`. Each field holds what its flag would; those that do not apply are ignored.
struct study_request {
    std::string study = "solution"; ///< solution, cancellation or elimination
    std::string geometry = "cube";
    int d = 1;
    std::string terms = "both", minimize = "l2", norm = "linf";
    std::string form = "a", rule = "1";
    std::string source_rule{}; ///< empty: the same as `rule`
    std::string measure = "functional", elements = "planar";
    std::string engine = "pairwise";
    std::string inject{}; ///< empty, diagonal, suboptimal-rule, kernel-sign or quadrature-weight
    study_equation equation{};
};

/// The results, in the order asked for. Requests share whatever they can: on each mesh, a matrix is
/// assembled once however many of them need it, so ask for everything in one call.
std::vector<momus::study_result> run_in_double(const std::vector<study_request>& requests,
                                               const std::vector<int>& meshes, const momus::execution& how);
std::vector<momus::study_result> run_in_quad(const std::vector<study_request>& requests,
                                             const std::vector<int>& meshes, const momus::execution& how);

inline std::vector<momus::study_result> run_studies(const std::vector<study_request>& requests,
                                                    const std::vector<int>& meshes,
                                                    const std::string& precision,
                                                    const momus::execution& how) {
    return (precision == "quad" ? run_in_quad : run_in_double)(requests, meshes, how);
}

/// Whether theory says that the request's fault spoils the order of its study.
bool fault_shows(const study_request& request);

/// For pictures: the normal current on each edge of the body's mesh n, as manufactured and as solved for in a
/// solution study. Both hold coefficients of `rwg_space(mesh)`.
struct solved_current {
    std::vector<double> manufactured, solved;
};
solved_current solve_current(const study_request& request, int n, const momus::execution& how);

} // namespace cli
