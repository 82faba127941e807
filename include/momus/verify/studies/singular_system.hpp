#pragma once

#include <momus/solve/solution_set.hpp>
#include <momus/verify/study.hpp>

namespace momus::detail {

/// Tells the solver what theory knows of term 2 alone, whose products these are.
template <RealScalar T>
linear_operator<T> with_known_limits(linear_operator<T> products, const exact_solution<T>& exact,
                                     const rwg_space<T>& space, bool pair_by_pair) {
    // A fault can give any matrix but the MFIE's, whose diagonal is nearly all zero, full rank.
    if (!exact.op().is_mfie() && exact.op().is_separable())
        products.highest_rank = as_index(exact.op().separable_columns());
    // An entry of the scalar potential is what is left of four shares that are 1/h² times as large. Its
    // source cancels too, if less.
    double shares = 0;
    for (const rwg_unknown& edge : space.unknowns())
        shares +=
            4 *
            to_double(squared_norm(space.mesh().nodes()[edge.node_a] - space.mesh().nodes()[edge.node_b])) /
            power(exact.scales().rate(), 2);
    for (const exact_term<T>& each : exact.exact_terms()) {
        if (!each.term->reads_test_divergence || !each.term->reads_source_divergence)
            continue;
        products.right_rounding = static_cast<T>(exact.rounding(16));
        if (pair_by_pair)
            products.rounding += static_cast<T>(exact.rounding(each.weight() * each.largest * shares) / 4);
    }
    return products;
}

/// A singular system shows its order only once it has many more unknowns than its rank. For the MFIE's
/// bodies, any mesh that resolves the kernel has.
template <RealScalar T>
bool has_too_few_unknowns(const study<T>& wanted, std::size_t unknowns) {
    const study_operator<T>& op = exact_of(wanted.solution).op();
    const auto* measure = std::get_if<solution_error>(&wanted.measure);
    return measure && is_singular(wanted.solution, *measure) && !op.is_mfie() && op.is_separable() &&
           unknowns < op.separable_columns();
}

} // namespace momus::detail
