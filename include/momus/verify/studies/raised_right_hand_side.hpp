#pragma once

#include <momus/assembly/detail/function_sizes.hpp>
#include <momus/assembly/right_hand_side.hpp>
#include <momus/quadrature/rule_of_degree.hpp>
#include <momus/verify/studies/study_term.hpp>

#include <utility>

namespace momus::detail {

/// Some rows of a term's source, tested with each Λ_i. `with_divergence` says whether it has that part.
template <RealScalar T>
dense_vector<T> tested_source(const term_source<T>& source, bool with_divergence, const rwg_space<T>& space,
                              const triangle_rule<T>& rule, const selection& rows, const execution& how) {
    const auto field = [&](const vec3<T>& x, const vec3<T>& normal) { return source(x, normal).with_value; };
    dense_vector<T> values = tested_with_basis(field, space, rule, rows, how);
    if (!with_divergence)
        return values;
    constexpr std::size_t triangles_at_once = 64;
    const std::vector<std::size_t> row_of = places_in(rows, space.size());
    std::vector<T> means(space.mesh().triangles().size());
    parallel_chunks(means.size(), triangles_at_once, {how.threads}, [&](std::size_t begin, std::size_t end) {
        for (std::size_t triangle = begin; triangle < end; ++triangle) {
            if (!carries_any(space, triangle, row_of))
                continue;
            const vec3<T> normal = normalized(area_normal(space.mesh().corners(triangle)));
            for (const auto& [s, t, weight] : rule.points)
                means[triangle] +=
                    weight * source(space.point(triangle, s, t).position, normal).with_divergence;
        }
    });
    for (std::size_t triangle = 0; triangle < means.size(); ++triangle)
        space.for_each_piece(triangle, [&](std::size_t /*corner*/, const rwg_piece<T>& piece) {
            if (row_of[piece.unknown] != unselected)
                values(as_index(row_of[piece.unknown])) += piece.factor * means[triangle];
        });
    return values;
}

/// All the rows of that, with the degree raised row by row until it changes by no more than `noise` in the
/// source would explain. `divergence_noise` is that of its other part, and zero if it has none.
template <RealScalar T>
class raised_right_hand_side {
public:
    raised_right_hand_side(const term_source<T>& source, const rwg_space<T>& space, double noise,
                           double divergence_noise, int threads)
        : source_(source), space_(space), with_divergence_(divergence_noise > 0), how_{threads},
          slack_(function_sizes(space)), values_(as_index(space.size())) {
        for (double& size : slack_)
            size *= noise;
        for (std::size_t t = 0; with_divergence_ && t < space.mesh().triangles().size(); ++t)
            space.for_each_piece(t, [&](std::size_t /*corner*/, const rwg_piece<T>& piece) {
                slack_[piece.unknown] += divergence_noise * std::abs(to_double(piece.factor));
            });
        // A few rows show which degrees are not worth trying on the rest.
        constexpr std::size_t scouts = 16;
        selection few;
        for (std::size_t i = 0; i < space.size(); i += 1 + space.size() / scouts)
            few.push_back(i);
        raise(consecutive(0, space.size()), raise(few, 0) - 1);
    }

    [[nodiscard]] const dense_vector<T>& values() const { return values_; }

private:
    /// Returns the last step through `rising_degrees` that a row needed.
    std::size_t raise(selection rows, std::size_t first_step) {
        for (std::size_t step = first_step; step < rising_degrees.size(); ++step) {
            const dense_vector<T> latest = tested_source(source_, with_divergence_, space_,
                                                         rule_of_degree<T>(rising_degrees[step]), rows, how_);
            selection unsettled;
            for (std::size_t i = 0; i < rows.size(); ++i) {
                const T change =
                    latest(as_index(i)) - std::exchange(values_(as_index(rows[i])), latest(as_index(i)));
                if (step == first_step || !(to_double(magnitude(change)) <= slack_[rows[i]]))
                    unsettled.push_back(rows[i]);
            }
            rows = std::move(unsettled);
            if (rows.empty())
                return step;
        }
        const rwg_unknown& edge = space_.unknowns()[rows.front()];
        throw accuracy_error(text("the right-hand side does not reach round-off near ",
                                  vec_cast<double>(space_.mesh().nodes()[edge.node_a]),
                                  ": the current must be smooth on each triangle"));
    }

    const term_source<T>& source_;
    const rwg_space<T>& space_;
    bool with_divergence_;
    execution how_;
    std::vector<double> slack_;
    dense_vector<T> values_;
};

} // namespace momus::detail
