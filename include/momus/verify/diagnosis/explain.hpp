#pragma once

#include <momus/verify/diagnosis/refinement.hpp>
#include <momus/verify/diagnosis/suggestion.hpp>

#include <utility>
#include <vector>

namespace momus::detail {

/// Fills in the assessment, the causes and the advice of a comparison that failed.
inline void explain_failure(const comparison& compared, const std::vector<compared_block>& blocks,
                            const std::vector<complex_matrix>& refined, check_result& failed) {
    const complex_view truth = view_of(compared.truth);
    diagnosis made =
        compared.theirs.isZero(0)
            ? diagnosis{assessment::faulty, {{cause::unknown, "every entry is zero", failed.error}}}
            : diagnose(blocks);
    if (!refined.empty())
        made = with_refinements(std::move(made), compared, refined, row_sum_norm(truth.rows, truth));
    failed.assessment = made.assessment;
    failed.findings = std::move(made.findings);
    failed.pairs = std::move(made.pairs);
    failed.notes = std::move(made.notes);
    failed.next_step = std::move(made.next_step);
    if (failed.assessment == assessment::faulty)
        suggest_declaration(compared, failed);
}

} // namespace momus::detail
