#pragma once

// Numbers were stored with too few digits, which is no bug.

#include <momus/verify/diagnosis/inquiry.hpp>

#include <numbers>

namespace momus::detail::hypotheses {

/// The part of the residual that is within a bound, entry by entry.
inline candidate rounding_within(const inquiry& now, const dense_matrix<double>& bounds,
                                 const std::string& evidence) {
    return {.findings = {{cause::single_precision, evidence}},
            .added = now.residual.binaryExpr(
                bounds, [](complex_number z, double bound) { return z * std::min(1.0, bound / modulus(z)); }),
            .is_bug = false};
}

/// Only those that explain all the error, as a share of a larger one would be no cause.
inline candidates complete(const inquiry& now, candidates found) {
    std::erase_if(found, [&](const candidate& each) {
        return !(now.sample.size_of(now.residual - each.added) <= now.tolerance);
    });
    return found;
}

inline candidates rounded_entries(const inquiry& now) {
    constexpr double single_roundings = 30; // arithmetic in single precision loses a few more
    const comparison& whole = now.sample.block.whole;
    const stored_digits& digits = whole.digits;
    if (digits.description.empty())
        return {};
    const dense_matrix<double> sizes =
        digits.is_single ? single_roundings * now.sample.sizes.cwiseMax(now.seen.cwiseAbs()).eval()
                         : now.seen.cwiseAbs().eval();
    const double step = digits.absolute / modulus(whole.options.factor[0]);
    return complete(now, {rounding_within(now, std::numbers::sqrt2 * (digits.relative * sizes.array() + step),
                                          "the entries have " + digits.description +
                                              ": compute and save them with 17 digits")});
}

/// The code and the mesh's file have the nodes to different numbers of digits.
inline candidates rounded_nodes(const inquiry& now) {
    constexpr double sensitivity = 20; // of an entry, to a node that moves by a share of the shortest edge
    const triangle_mesh<double>& mesh = now.sample.space.mesh();
    std::vector<double> coordinates;
    std::vector<vec3<double>> singles;
    double extent = 0;
    for (const vec3<double>& x : mesh.nodes()) {
        coordinates.insert(coordinates.end(), {x.x, x.y, x.z});
        singles.push_back({to_single(x.x), to_single(x.y), to_single(x.z)});
        extent = std::max(extent, norm(x));
    }
    const double shortest = std::ranges::min(edge_lengths(now.sample.space));
    if (const stored_digits digits = digits_of(coordinates, 4); !digits.description.empty())
        return complete(
            now,
            {rounding_within(
                now, sensitivity * (digits.relative * extent + digits.absolute) / shortest * now.sample.sizes,
                "the nodes in the mesh's file have " + digits.description +
                    ", which can explain the error: save them with 17 digits")});
    if (now.error() > sensitivity * single_rounding * extent / shortest || singles == mesh.nodes())
        return {};
    try {
        const auto rounded =
            rwg_space<double>(open_or_closed, {singles, mesh.triangles()}, now.sample.space.normalization())
                .with_functions(now.sample.space.functions());
        complex_matrix moved = -now.expected;
        for (std::size_t n = 0; n < now.parts.size(); ++n)
            moved += now.weights[n] *
                     now.parts[n].rows({rounded,
                                        now.sample.rows,
                                        std::max(now.tolerance / 1000, tightest_tolerance<double>()),
                                        {},
                                        now.sample.threads});
        return {{.findings = {{cause::single_precision,
                               "it is the matrix of the nodes rounded to single precision"}},
                 .added = moved,
                 .is_bug = false}};
    } catch (const mesh_error&) { // rounding flattened a sliver, so the code cannot have done it
        return {};
    }
}

/// Some constant or variable is in single precision, though the entries are not.
inline candidates rounded_arithmetic(const inquiry& now) {
    if (now.error() < single_rounding / 6)
        return {};
    return complete(now, {rounding_within(now, 4 * single_rounding * now.sample.sizes,
                                          "each entry is right to about seven digits and no more")});
}

} // namespace momus::detail::hypotheses
