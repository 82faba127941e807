#pragma once

// The most that an honest quadrature could do to each entry.
//
// It is a few times the error of the crudest rules, taken pair by pair so that nothing cancels, and on pairs
// that touch the whole singular part besides. The real and imaginary parts have their own bounds, since the
// radiating part of a kernel is smooth and even one point integrates it fairly well.

#include <momus/verify/replay/sampled_block.hpp>

#include <vector>

namespace momus::detail {

class quadrature_envelope {
public:
    explicit quadrature_envelope(const sampled_block& sample) : sample_(sample) {
        for (std::size_t n = 0; n < sample.parts.size(); ++n)
            bounds_.push_back(sample.totals(pair_bounds(n)));
    }

    /// What is left of a difference once the envelope is taken from it.
    [[nodiscard]] complex_matrix excess(const complex_matrix& difference, const complex_list& weights) const {
        return sample_.tabulate([&](std::size_t i, std::size_t j) {
            const Eigen::Index row = as_index(i), column = as_index(j);
            double real = std::abs(difference(row, column).real()),
                   imag = std::abs(difference(row, column).imag());
            for (std::size_t n = 0; n < weights.size(); ++n) {
                const complex_number bound = bounds_[n](row, column);
                const double along = std::abs(weights[n].real()), across = std::abs(weights[n].imag());
                real -= along * bound.real() + across * bound.imag();
                imag -= along * bound.imag() + across * bound.real();
            }
            return complex_number(std::max(real, 0.0), std::max(imag, 0.0));
        });
    }

private:
    [[nodiscard]] complex_matrix pair_bounds(std::size_t n) const {
        constexpr double margin = 2.5, gram_margin = 1.2;
        const operator_part& part = sample_.parts[n];
        const pair_table& truth = sample_.truth[n];
        constexpr double self_share = 0.6; // of a singular block
        const double neighbour_share = part.kind == radial_kernel::potential ? 0.2 : 1.5; // 1/R is the milder
        if (part.is_local())
            return gram_margin *
                   sample_.peaks(sample_.by_rules(part, symmetric_rule(1), symmetric_rule(1)) - truth);

        const std::vector<pair_index> close = sample_.pairs([&](const pair_index& pair) {
            return sample_.block.whole.op.singular && sample_.spacing(pair).in_radii() < beyond_touching;
        });
        complex_matrix bounds = complex_matrix::Zero(truth.rows() / 3, truth.cols() / 3);
        for (const auto& [test, source] : {std::pair(0U, 0U), {0U, 4U}, {4U, 0U}, {1U, 1U}, {4U, 4U}}) {
            const treatment crude{pair_method::plain, test, source};
            pair_table table = sample_.by_rules(part, crude.test_rule(), crude.source_rule());
            sample_.fill(table, close, [&](const pair_index& pair) {
                treatment how = crude;
                if (sample_.contact_at(pair) == contact::coincident)
                    how.method = pair_method::subtracted;
                return sample_.part_on(n, pair, how);
            });
            bounds = bounds.binaryExpr(complex_matrix(margin * sample_.peaks(table - truth)), &larger_parts);
        }
        const complex_matrix peaks = sample_.peaks(truth);
        const bool has_smooth_part = part.k && part.k->imag() == 0;
        for (const pair_index& pair : close) {
            const complex_number peak = peaks(as_index(pair.test), as_index(pair.source));
            const double share =
                sample_.contact_at(pair) == contact::coincident ? self_share : neighbour_share;
            complex_number& bound = bounds(as_index(pair.test), as_index(pair.source));
            if (part.vanishes_in_plane && sample_.contact_at(pair) != contact::coincident)
                bound = larger_parts(bound, at_right_angles(pair));
            bound =
                larger_parts(bound, share * (has_smooth_part ? complex_number(peak.real(), 0.1 * peak.imag())
                                                             : modulus(peak) * complex_number(1, 1)));
        }
        return bounds;
    }

    /// K all but vanishes between neighbours on a smooth body, but a rule's error need not. This is a share
    /// of what their block would be across a crease.
    [[nodiscard]] double at_right_angles(const pair_index& pair) const {
        const flat_pair at = sample_.corners(pair);
        const double slenderness = longest_side(at.test) * longest_side(at.source) /
                                   std::sqrt(norm(area_normal(at.test)) * norm(area_normal(at.source)));
        return (sample_.contact_at(pair) == contact::edge ? 0.02 : 0.004) * slenderness;
    }

    const sampled_block& sample_;
    std::vector<complex_matrix> bounds_; ///< of each part, on the real and the imaginary part of each entry
};

} // namespace momus::detail
