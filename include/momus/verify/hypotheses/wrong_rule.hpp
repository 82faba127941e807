#pragma once

// The quadrature rule has a wrong number in it, or too low a degree.
// To first order, a rule's error in an entry is linear in its errors on the orthonormal polynomials.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

/// An accurate rule whose weights are multiplied by each orthonormal polynomial up to a degree, in turn.
inline std::vector<triangle_rule<double>> polynomial_rules(int degree) {
    const triangle_rule<double> accurate = rule_of_degree(2 * degree);
    std::vector<dense_vector<double>> values;
    std::vector<triangle_rule<double>> rules;
    const auto at_points = [&](const auto& value) {
        dense_vector<double> made(std::ssize(accurate.points));
        std::ranges::transform(accurate.points, made.data(), value);
        return made;
    };
    const dense_vector<double> weights = at_points([](const auto& point) { return point.weight; });
    for (int total = 0; total <= degree; ++total) {
        for (int a = 0; a <= total; ++a) {
            dense_vector<double> next =
                at_points([&](const auto& point) { return power(point.s, a) * power(point.t, total - a); });
            for (const dense_vector<double>& earlier : values)
                next -= next.cwiseProduct(weights).dot(earlier) * earlier;
            values.emplace_back(next / std::sqrt(next.cwiseProduct(weights).dot(next)));
            for (Eigen::Index i = 0; triangle_point<double> & point : rules.emplace_back(accurate).points)
                point.weight *= values.back()(i++);
        }
    }
    return rules;
}

inline candidates wrong_rule(const inquiry& now) {
    constexpr int degree = 3;
    constexpr Eigen::Index up_to_linear = 3;
    const sampled_block& sample = now.sample;
    const bool singular = sample.block.whole.op.singular;
    if (singular && !now.is_wrong_apart())
        return {};
    const std::vector<triangle_rule<double>> rules = polynomial_rules(degree);
    const auto touching = sample.pairs(
        [&](const pair_index& pair) { return singular && sample.contact_at(pair) != contact::none; });
    std::vector<complex_matrix> shapes;
    for (const triangle_rule<double>& rule : rules) {
        for (const bool on_test : {true, false}) {
            pair_table table = sample.empty_table();
            for (std::size_t n = 0; n < now.parts.size(); ++n)
                if (now.weights[n] != 0.0 && (on_test || !now.parts[n].is_local()))
                    table += now.weights[n] * sample.by_rules(now.parts[n], on_test ? rule : rules[0],
                                                              on_test ? rules[0] : rule);
            sample.fill(table, touching, [](const pair_index&) { return pair_values::Zero(); });
            shapes.push_back(sample.entries(table));
        }
    }
    const kind_set scope = singular ? apart_kinds : all_kinds;
    const fitted errors = now.fit(now.residual, shapes, scope);
    // The higher errors show only faintly, so their numbers mean little.
    const complex_vector lowest = errors.numbers.head(2 * up_to_linear);
    complex_matrix of_linears = complex_matrix::Zero(now.seen.rows(), now.seen.cols());
    for (Eigen::Index n = 0; n < lowest.size(); ++n)
        of_linears += lowest(n).real() * shapes[as_size(n)];
    const double on_linears = lowest.cwiseAbs().maxCoeff(),
                 size = sample.size_of(now.in_scope(errors.change, scope));
    const bool misses_linears = sample.size_of(now.in_scope(of_linears, scope)) > 0.3 * size;
    if (on_linears > 0.3 || (misses_linears && lowest.imag().norm() > 0.1 * lowest.real().norm()))
        return {};
    if (is_single_sized(size / 2))
        return {{.findings = {{cause::single_precision,
                               "it fits a quadrature rule whose numbers are right to about seven digits"}},
                 .added = errors.change,
                 .numbers = shapes.size(),
                 .scope = scope,
                 .is_bug = false}};
    return {
        {.findings = {{cause::regular_integration,
                       misses_linears ? text("it fits a quadrature rule that is wrong by ", brief(on_linears),
                                             " even on linear functions: check its points and weights")
                                      : "it fits a quadrature rule of low degree that is none of the usual "
                                        "ones: check it against its table"}},
         .added = errors.change,
         .numbers = shapes.size(),
         .scope = scope,
         .is_bug = misses_linears}};
}

} // namespace momus::detail::hypotheses
