#pragma once

#include <momus/verify/replay/row_sample.hpp>

#include <vector>

namespace momus::detail {

/// A part that the engine does not assemble, with its weight, by rules that are good to about a hundredth on
/// pairs that touch and to a millionth on distant ones.
inline pair_table table_by_points(const row_sample& sample, const operator_part& part) {
    return sample.table_of(
        sample.pairs([](const pair_index&) { return true; }), [&](const pair_index& pair) -> pair_values {
            const contact kind = sample.contact_at(pair);
            if (part.is_local() ? kind != contact::coincident
                                : part.vanishes_in_plane && kind == contact::coincident)
                return pair_values::Zero();
            if (part.is_local())
                return part.weights[0] *
                       integrate_local(part, sample.corners(pair), common_rules()[usual_rule].rule);
            const treatment how = !part.k ? treatment{pair_method::plain, fine_rule, fine_rule}
                                  : kind == contact::none
                                      ? treatment{pair_method::plain, usual_rule, usual_rule}
                                      : treatment{pair_method::subtracted_twice, fine_rule, usual_rule};
            return part.weights[0] * treated(part, sample.corners(pair), how, {});
        });
}

} // namespace momus::detail
