#pragma once

// Half of the matrix was copied from the other half, or never filled.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

inline candidates symmetry(const inquiry& now) {
    const auto fact = [&](const std::string& evidence) {
        return candidates{{.findings = {{cause::symmetry, evidence}}, .added = now.residual}};
    };
    const auto is_large = [&](const auto& map) {
        return now.sample.error_of(now.true_entries(map)) > 3 * now.tolerance;
    };
    const auto all_of = [&](const auto& holds) {
        return now.sample
            .tabulate([&](std::size_t i, std::size_t j) {
                const std::size_t row = now.sample.rows[i];
                return row == j || holds(now.entry(row, j), now.entry(j, row), row < j);
            })
            .all();
    };
    using z = complex_number;
    if (now.seen.isZero(0))
        return {};
    for (const bool upper : {true, false})
        if (all_of([&](z entry, z /*mirrored*/, bool above) { return above == upper || entry == 0.0; }))
            return fact(text("only the ", upper ? "upper" : "lower", " triangle of the matrix is filled"));

    // Another operator, or another scale, may be symmetric too; but then its entries are far from these.
    const complex_matrix moduli = now.true_entries(
        [](z entry, z mirrored, auto...) { return (modulus(entry) + modulus(mirrored)) / 2; });
    if (now.fit.misfit_of(now.seen.cwiseAbs().cast<z>(), moduli).of_kind.of(entry_kind::self) > 0.2 ||
        now.in_scope(now.seen, apart_kinds).norm() < 0.3 * now.in_scope(moduli, apart_kinds).norm())
        return {};
    if (now.is_symmetric() && is_large([](z entry, z mirrored, auto...) { return entry - mirrored; }))
        return fact(
            "the matrix is symmetric, and this operator's is not: it was averaged, or half of it copied");
    if (now.seen.imag().norm() > 1e-6 * now.seen.norm() && now.seen.real().norm() > 1e-6 * now.seen.norm() &&
        all_of([](z entry, z mirrored, bool) {
            return modulus(entry - std::conj(mirrored)) <= 1e-6 * modulus(entry);
        }) &&
        is_large([](z entry, z mirrored, auto...) { return entry - std::conj(mirrored); }))
        return fact(
            "one half of the matrix is the conjugate of the other, and this operator's is not Hermitian");
    if (all_of(
            [](z entry, z mirrored, bool) { return modulus(entry + mirrored) <= 1e-6 * modulus(entry); }) &&
        is_large([](z entry, z mirrored, auto...) { return entry + mirrored; }))
        return fact("one half of the matrix is minus the other");
    return {};
}

/// A half that is added to its transpose has its diagonal twice.
inline candidates doubled_diagonal(const inquiry& now) {
    const complex_matrix diagonal = now.sample.tabulate([&](std::size_t i, std::size_t j) {
        return now.sample.rows[i] == j ? view_of(now.expected)(i, j) : 0;
    });
    if (!now.is_symmetric() || modulus(now.fit(now.residual, {diagonal}).numbers(0) - 1.0) > 0.2)
        return {};
    return {{.findings =
                 {{cause::symmetry,
                   "the diagonal is counted twice, as when half of the matrix is added to its transpose"}},
             .added = diagonal}};
}

} // namespace momus::detail::hypotheses
