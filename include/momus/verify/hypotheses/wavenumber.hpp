#pragma once

// The kernel has another k, or another Rm.

#include <momus/geometry/measures.hpp>
#include <momus/verify/diagnosis/inquiry.hpp>
#include <momus/verify/diagnosis/stretched_kernel.hpp>

#include <numbers>

namespace momus::detail::hypotheses {

/// From the declared value, else from the best of the usual slips and every k that the mesh resolves.
inline stretch_trial::result best_stretch(const inquiry& now, const stretch_trial& trial) {
    constexpr double turn = 2 * std::numbers::pi;
    constexpr int most_steps = 200;
    const treatment rules = now.pointwise_treatment(contact::none);
    const stretch_trial::result declared = trial.at(1, rules);
    stretch_trial::result close = trial.refined(declared);
    if (close.misfit < declared.misfit / 100 || declared.misfit < 0.05)
        return close;
    complex_list ratios{1 / turn, 0.5, 0.8, 1.25, 2, turn};
    const triangle_mesh<double>& mesh = now.sample.space.mesh();
    const double k = modulus(now.sample.block.whole.op.k.value_or(0));
    const double step = 0.5 / std::sqrt(squared_diameter(mesh)),
                 most = turn / std::sqrt(squared_longest_edge(mesh));
    for (int n = 0; k > 0 && n < most_steps && n * step < most; ++n)
        ratios.emplace_back(n * step / k);
    if (k > 0)
        ratios.insert(ratios.end(), {{0, -1}, {0, 1}});
    const complex_number start = std::ranges::min(ratios, {}, [&](complex_number ratio) {
        return trial.at(ratio, {pair_method::plain, 1, 1}).misfit;
    });
    const stretch_trial::result other = trial.refined(trial.at(start, rules));
    return other.misfit < close.misfit ? other : close;
}

inline finding wavenumber_finding(const inquiry& now, complex_number ratio) {
    const std::optional<complex_number>& k = now.parts.back().k ? now.parts.back().k : now.parts.front().k;
    if (!k)
        return {cause::wavenumber,
                "it fits a kernel whose length, such as Rm, is " + times_reference(1 / modulus(ratio))};
    if (std::abs(ratio.imag()) > std::max(0.5, 5 * std::abs(ratio.real())))
        return {cause::kernel, text("the kernel ", ratio.imag() < 0 ? "decays" : "grows",
                                    " and does not oscillate, as if its exponent lacked the j")};
    const double change = modulus(*k * (ratio - 1.0));
    if (modulus(*k * ratio - complex_number(to_single(k->real()), to_single(k->imag()))) < 0.05 * change)
        return {cause::single_precision, "k was rounded to single precision"};
    const int digits = std::clamp(4 + static_cast<int>(std::log10(modulus(*k) / change + 1)), 4, 16);
    // The loss is known to no more decimals than k is.
    const complex_number fitted = *k * ratio;
    const double last_place = std::pow(10.0, std::floor(std::log10(modulus(fitted))) + 1 - digits);
    const complex_number shown(fitted.real(), std::abs(fitted.imag()) < 0.02 * change
                                                  ? 0
                                                  : last_place * std::round(fitted.imag() / last_place));
    return {cause::wavenumber, text("it fits k = ", complex_text(shown, digits), ", not ",
                                    complex_text(*k, digits), " (", factor_text(ratio), " times)")};
}

inline candidates wavenumber(const inquiry& now) {
    const stretch_trial trial(now);
    if (!now.is_wrong_apart() || !trial.can_tell())
        return {};
    const stretch_trial::result best = best_stretch(now, trial);
    // A negative k is the opposite time convention.
    if (best.ratio.real() < -0.05 || !(3 * best.misfit < trial.at(1, best.rules).misfit))
        return {};

    // The change in the kernel is smooth, so a plain rule serves on all pairs.
    const sampled_block& sample = now.sample;
    std::vector<complex_matrix> shapes;
    complex_matrix in_kernel = complex_matrix::Zero(now.seen.rows(), now.seen.cols()), everywhere = in_kernel;
    for (std::size_t n = 0; n < now.parts.size(); ++n) {
        const operator_part& part = now.parts[n];
        complex_matrix& shape = shapes.emplace_back(now.weights[n] * now.quadrature->parts.entries[n]);
        if (!part.is_local() && now.weights[n] != 0.0) {
            pair_recipe change{[&, other = stretched(part, best.ratio)](double distance) {
                return other(distance) - part.kernel(distance);
            }};
            change.at_zero = change.kernel(1e-8 * sample.spacing({0, 0}).test_radius);
            shape += now.weights[n] *
                     sample.entries(sample.table_of(sample.pairs(any_pair), [&](const pair_index& pair) {
                         return integrate_pair(part, sample.corners(pair), best.rules.test_rule(),
                                               best.rules.source_rule(), change);
                     }));
        }
        in_kernel += shape;
        everywhere += weight_ratio(part, best.ratio) * shape;
    }
    const complex_matrix before = now.expected - now.added;
    const finding other_k = wavenumber_finding(now, best.ratio);
    const double ratio = best.ratio.real(), factor = units_factor(sample.space, ratio);
    candidates found{{.findings = {other_k}, .added = everywhere - before},
                     {.findings = {other_k}, .added = in_kernel - before}};
    const complex_number overall = now.fit(now.seen - now.added, {everywhere}).numbers(0);
    if (ratio > 0 && modulus(overall / factor - 1.0) < 0.02 * std::min(1.0, std::abs(factor - 1)))
        return {{.findings = {units_finding(ratio)},
                 .added = everywhere - before,
                 .undone = [entry = now.entry, overall](std::size_t i, std::size_t j) {
                     return entry(i, j) / overall;
                 }}};
    if (std::abs(best.ratio.imag()) < 0.01) // with loss and free factors, it could mimic other kernels
        found.push_back({.findings = {other_k},
                         .added = now.fit(now.seen - now.added, shapes).change - before,
                         .numbers = shapes.size() + 1});
    return found;
}

} // namespace momus::detail::hypotheses
