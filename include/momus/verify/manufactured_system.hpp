#pragma once

// What a manufactured solution gives on one mesh: J_n, and V to round-off.

#include <momus/assembly/right_hand_side.hpp>
#include <momus/verify/manufactured_solution.hpp>
#include <momus/verify/studies/raised_right_hand_side.hpp>

#include <optional>

namespace momus {

/// J_n: the coefficients that match the current across the middle of each edge. Where the two triangles
/// disagree, as the facets of a curved body do, it is their mean.
template <RealScalar T>
dense_vector<T> normal_currents(const manufactured_problem<T>& problem, const rwg_space<T>& space,
                                const execution& how = {}) {
    constexpr std::size_t unknowns_at_once = 1024;
    dense_vector<T> currents(detail::as_index(space.size()));
    detail::parallel_chunks(space.size(), unknowns_at_once, how, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const mesh_edge edge{space.unknowns()[i].node_a, space.unknowns()[i].node_b};
            const auto leaving = [&](std::size_t triangle) {
                return detail::outflow<T>(problem, {}, space.mesh(), triangle, edge, detail::ratio<T>(1, 2))
                    .first;
            };
            const auto [plus, minus] = space.support(i);
            T current = minus == no_triangle ? leaving(plus) : T((leaving(plus) - leaving(minus)) / T(2));
            if (space.normalization() == basis::flux)
                current *= norm(space.mesh().nodes()[edge.node_a] - space.mesh().nodes()[edge.node_b]);
            currents(detail::as_index(i)) = current;
        }
    });
    return currents;
}

namespace detail {

/// One term's share of V, to round-off and without its weight.
template <RealScalar T>
dense_vector<T> exact_share(const exact_solution<T>& exact, const exact_term<T>& each,
                            const rwg_space<T>& space, int threads) {
    const study_term<T>& term = *each.term;
    if (term.kind == term_kind::pair && term.test_degree)
        return tested_source(each.weak, term.reads_test_divergence, space,
                             rule_of_degree<T>(*term.test_degree), consecutive(0, space.size()), {threads});
    const problem_scales& scales = exact.scales();
    const double noise = exact.rounding(each.source_scale(scales)) *
                         (term.kind == term_kind::pair ? 4 : 2 * (1 + scales.wavenumber * scales.diameter));
    return raised_right_hand_side<T>(each.weak, space, noise,
                                     term.reads_test_divergence ? noise / scales.rate() : 0, threads)
        .values();
}

/// V, or the part of it that balances one term, with as many parts to an entry as the operator has.
template <RealScalar T>
dense_vector<T> exact_right_hand_side(const exact_solution<T>& exact, const rwg_space<T>& space, terms which,
                                      int threads) {
    const study_operator<T>& op = exact.op();
    dense_vector<T> sum = dense_vector<T>::Zero(as_index(op.parts() * space.size()));
    for (const exact_term<T>& each : exact.exact_terms())
        if (op.is_in(*each.term, which))
            sum += weighted(each.term->weight, exact_share(exact, each, space, threads), op.parts());
    return sum;
}

} // namespace detail

/// V_i = a(J_MS, Λ_i) to round-off, or the part of it that balances one term of a, for a real operator.
template <RealScalar T>
dense_vector<T> manufactured_right_hand_side(const manufactured_solution<T>& solution,
                                             const rwg_space<T>& space, terms which = terms::both,
                                             const execution& how = {}) {
    detail::require_real(solution, "complex_right_hand_side");
    return detail::exact_right_hand_side(detail::exact_of(solution), space, which, how.threads);
}

/// The same for any operator.
template <RealScalar T>
dense_vector<std::complex<T>> complex_right_hand_side(const manufactured_solution<T>& solution,
                                                      const rwg_space<T>& space, terms which = terms::both,
                                                      const execution& how = {}) {
    return detail::as_complex(
        detail::exact_right_hand_side(detail::exact_of(solution), space, which, how.threads),
        detail::as_index(space.size()));
}

} // namespace momus
