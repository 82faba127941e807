#pragma once

// What a study measures.

#include <momus/core/detail/norms.hpp>
#include <momus/verify/manufactured_solution.hpp>
#include <momus/verify/planted_fault.hpp>

#include <ostream>
#include <string>
#include <variant>

namespace momus {

enum class engine {
    pairwise, ///< the assembly kernel, pair of triangles by pair
    separable ///< moments of the manufactured kernel, at a cost linear in the mesh
};

inline std::string to_string(engine which) {
    return which == engine::pairwise ? "pairwise" : "separable";
}

inline std::ostream& operator<<(std::ostream& out, engine which) {
    return out << to_string(which);
}

enum class vector_norm {
    max,
    rms ///< the 2-norm over the square root of the number of unknowns
};

namespace detail {

template <RealScalar T>
double size_in(vector_norm norm, const dense_vector<T>& values) {
    return norm == vector_norm::max
               ? to_double(max_norm(values))
               : to_double(values.norm()) / std::sqrt(static_cast<double>(values.size()));
}

} // namespace detail

/// a(u, v) is the operator's form, and b(H, v) the right-hand side's.
enum class form { a, b };

/// The error in the solution's coefficients, with every integral exact.
struct solution_error {
    momus::terms terms =
        momus::terms::both; ///< term 1 is the Gram matrix, if there is one, and term 2 the rest
    vector_norm norm = vector_norm::max;
    vector_norm minimize = vector_norm::rms; ///< picks one of the many solutions if there is no term 1
};

/// The error of a rule in a form of the current's RWG interpolant, which cancels the error of that.
template <RealScalar T>
struct cancellation_error {
    momus::form form = momus::form::a;
    triangle_rule<T> rule;
    triangle_rule<T> source_rule = rule;
    bool as_solution = false; ///< report the max norm of the least change to J_n that would make up for it
};

/// The error of a rule in a form of the current itself, with no basis functions.
template <RealScalar T>
struct elimination_error {
    momus::form form = momus::form::a;
    triangle_rule<T> rule;
    triangle_rule<T> source_rule = rule;
    bool curved_elements = false; ///< integrate on the body's true surface, and not on flat triangles
};

template <class T, class... More>
cancellation_error(form, triangle_rule<T>, More...) -> cancellation_error<T>;

template <class T, class... More>
elimination_error(form, triangle_rule<T>, More...) -> elimination_error<T>;

template <RealScalar T>
using study_measure = std::variant<solution_error, cancellation_error<T>, elimination_error<T>>;

template <RealScalar T>
struct study {
    manufactured_solution<T> solution;
    study_measure<T> measure = solution_error{};
    momus::engine engine = momus::engine::pairwise;
    planted_fault<T> fault{};
};

template <class T, class... More>
study(manufactured_solution<T>, More...) -> study<T>;

namespace detail {

/// Whether the study's matrix has no term 1, and so many solutions.
template <RealScalar T>
bool is_singular(const manufactured_solution<T>& solution, const solution_error& measure) {
    return measure.terms == terms::integral || !exact_of(solution).op().has(terms::identity);
}

} // namespace detail

/// Such as "Solution error on the cube, d = 3, term 2, max norm of the least-2-norm solution".
template <RealScalar T>
std::string title_of(const study<T>& wanted) {
    using detail::text;
    const detail::study_operator<T>& op = detail::exact_of(wanted.solution).op();
    const std::optional<int> d = op.exponent();
    const std::string setting =
        text(op.is_mfie() ? "" : " of ", op.name(), " on the ", wanted.solution.problem().name,
             d ? text(", d = ", *d) : "", op.setting());
    const auto integration = [&](const char* name, const auto& measure) {
        const std::size_t points = measure.rule.points.size();
        return measure.form == form::a
                   ? text(name, setting, ", form a, ", points, " x ", measure.source_rule.points.size(),
                          " points")
                   : text(name, setting, ", form b, ", points, points == 1 ? " point" : " points");
    };
    std::string title;
    if (const auto* solution = std::get_if<solution_error>(&wanted.measure)) {
        title = text("Solution error", setting,
                     solution->terms == terms::both       ? (op.is_mfie() ? ", both terms" : "")
                     : solution->terms == terms::identity ? ", term 1"
                                                          : ", term 2",
                     solution->norm == vector_norm::max ? ", max norm" : ", 2-norm");
        if (detail::is_singular(wanted.solution, *solution))
            title += text(" of the least-", solution->minimize == vector_norm::max ? "max" : "2",
                          "-norm solution");
    } else if (const auto* cancellation = std::get_if<cancellation_error<T>>(&wanted.measure)) {
        title = integration("Cancellation", *cancellation) +
                (cancellation->as_solution ? ", as a solution error" : "");
    } else {
        const auto& elimination = std::get<elimination_error<T>>(wanted.measure);
        title = integration("Elimination", elimination);
        if (wanted.solution.problem().surface.is_curved())
            title += elimination.curved_elements ? ", curved elements" : ", planar elements";
    }
    return wanted.fault.name.empty() ? title : text(title, ", with the fault '", wanted.fault.name, "'");
}

} // namespace momus
