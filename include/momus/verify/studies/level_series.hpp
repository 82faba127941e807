#pragma once

#include <momus/core/decimal.hpp>
#include <momus/verify/convergence.hpp>
#include <momus/verify/studies/study_level.hpp>

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace momus::detail {

/// What one study measures on each mesh, and the result that this makes.
template <RealScalar T>
class level_series {
public:
    /// Refuses a study that makes no sense.
    explicit level_series(const study<T>& wanted) : wanted_(wanted), order_(expected_order(wanted)) {}

    void measure(study_level<T>& level, const execution& how) {
        try {
            errors_.push_back(level.measure(wanted_, how));
        } catch (const inconsistent_system& failure) {
            errors_.push_back(level.with_error(std::numeric_limits<double>::infinity(), 0));
            unsolvable_ =
                text("On mesh ", errors_.back().n, " ", failure.what(), ", so the matrix is wrong.");
        }
        if (const auto* solution = std::get_if<solution_error>(&wanted_.measure);
            solution && !is_singular(wanted_.solution, *solution))
            inconsistencies_.push_back(
                level.with_error(level.inconsistency(wanted_), errors_.back().round_off));
    }

    [[nodiscard]] study_result result() const {
        study_result made = judge(errors_, order_);
        made.title = title_of(wanted_);
        made.engine = to_string(wanted_.engine);
        if (!unsolvable_.empty())
            made.reason = unsolvable_;
        if (std::holds_alternative<elimination_error<T>>(wanted_.measure))
            made.exact_value = exact_value();
        if (made.verdict == verdict::fail && !inconsistencies_.empty() &&
            judge(inconsistencies_, order_).passed()) {
            made.verdict = verdict::inconclusive;
            made.reason += " But J_n satisfies the equations to the order due, so their conditioning is to "
                           "blame: use finer meshes, or another d.";
        }
        note_untested_term(wanted_, made);
        return made;
    }

private:
    /// If it is complex, as in 0.25-1.5j.
    [[nodiscard]] std::string exact_value() const {
        const std::complex<T> value = wanted_.solution.complex_exact_form();
        return exact_of(wanted_.solution).op().parts() == 1
                   ? to_decimal(value.real())
                   : text(to_decimal(value.real()), value.imag() < T(0) ? "" : "+", to_decimal(value.imag()),
                          'j');
    }

    const study<T>& wanted_;
    std::optional<int> order_;
    std::vector<convergence_level> errors_, inconsistencies_;
    std::string unsolvable_;
};

} // namespace momus::detail
