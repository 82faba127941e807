#pragma once

// What a study learns about a manufactured problem before it runs any code under test.

#include <momus/physics/manufactured_problem.hpp>
#include <momus/quadrature/rule_of_degree.hpp>

#include <algorithm>
#include <cmath>

namespace momus::detail {

/// The sizes that tolerances are measured against.
struct problem_scales {
    vec3<double> centre;
    double diameter = 0, area = 0;
    double remoteness = 1; ///< by this factor, distance from the origin magnifies the rounding of positions
    double peak = 0;       ///< the largest |J|
    double total = 0;      ///< ∫ |J| dS
    double wavenumber = 0; ///< the root mean square of |∇J| over that of |J|

    /// About the size of div J over that of J.
    [[nodiscard]] double rate() const { return std::max(wavenumber, 1 / diameter); }
};

template <RealScalar T>
vec3<T> current_at(const manufactured_problem<T>& problem, const surface_point<T>& point) {
    const vec3<T> current = problem.current(point.position, normalized(point.area_normal()));
    if (!is_finite(current))
        throw argument_error(text("the current is not finite at ", vec_cast<double>(point.position)));
    return current;
}

/// Enough points to see a current that varies within a triangle of the coarsest mesh.
template <RealScalar T>
triangle_rule<T> survey_rule() {
    constexpr int degree = 15;
    return rule_of_degree<T>(degree);
}

template <RealScalar T>
problem_scales measure_scales(const manufactured_problem<T>& problem, const triangle_mesh<T>& mesh) {
    problem_scales scales;
    vec3<double> low = vec_cast<double>(mesh.corners(0)[0]), high = low;
    double squares = 0, slopes = 0;
    const triangle_rule<T> rule = survey_rule<T>();
    for (std::size_t triangle = 0; triangle < mesh.triangles().size(); ++triangle) {
        const triangle_corners<T> corners = mesh.corners(triangle);
        for (const auto& [s, t, weight] : rule.points) {
            const surface_point<T> point = problem.surface.at(corners, s, t);
            const auto x = vec_cast<double>(point.position);
            low = {std::min(low.x, x.x), std::min(low.y, x.y), std::min(low.z, x.z)};
            high = {std::max(high.x, x.x), std::max(high.y, x.y), std::max(high.z, x.z)};

            const vec3<T> current = current_at(problem, point);
            const double size = to_double(norm(current));
            const double area = to_double(T(weight * norm(point.area_normal()))) / 2;
            scales.area += area;
            scales.peak = std::max(scales.peak, size);
            scales.total += area * size;
            squares += area * size * size;
            // Differences along s, and at right angles to that.
            const T nudge = ratio<T>(1, 4096),
                    skew = dot(point.along_s, point.along_t) / squared_norm(point.along_s);
            for (const surface_point<T>& near : {problem.surface.at(corners, s + nudge, t),
                                                 problem.surface.at(corners, s - skew * nudge, t + nudge)})
                slopes += area * to_double(T(squared_norm(current_at(problem, near) - current) /
                                             squared_norm(near.position - point.position)));
        }
    }
    if (!(scales.peak > 0))
        throw argument_error("the current is zero everywhere");
    if (!std::isnormal(squares * to_double(epsilon<double>())) || !std::isfinite(slopes))
        throw argument_error("the current is too large or too small to be squared: rescale it");
    scales.centre = (low + high) / 2.0;
    scales.diameter = std::sqrt(to_double(squared_diameter(mesh)));
    scales.remoteness = std::max(1.0, 2 * norm(scales.centre) / scales.diameter);
    scales.wavenumber = std::sqrt(slopes / squares);
    return scales;
}

/// The current that leaves a triangle through an edge, at a fraction of the way from node a to node b.
template <RealScalar T>
std::pair<T, vec3<T>> outflow(const manufactured_problem<T>& problem, const any_surface<T>& surface,
                              const triangle_mesh<T>& mesh, std::size_t triangle, const mesh_edge& edge,
                              const T& fraction) {
    const auto& nodes = mesh.triangles()[triangle];
    const auto first = static_cast<std::size_t>(std::ranges::find(nodes, edge.node_a) - nodes.begin());
    const bool forward = nodes[(first + 1) % 3] == edge.node_b;
    const std::size_t start = forward ? first : (first + 2) % 3;
    const triangle_corners<T> at = mesh.corners(triangle);
    const surface_point<T> point = surface.at({at[start], at[(start + 1) % 3], at[(start + 2) % 3]},
                                              forward ? fraction : T(T(1) - fraction), T(0));
    return {dot(current_at(problem, point), normalized(cross(point.along_s, point.area_normal()))),
            point.position};
}

/// Refuses a current that leaves the surface or piles up charge on an edge: no RWG function can follow it.
template <RealScalar T>
void require_admissible(const manufactured_problem<T>& problem, const triangle_mesh<T>& mesh,
                        const problem_scales& scales) {
    const double slack = 1000 * to_double(epsilon<T>()) * scales.peak * scales.remoteness *
                         (1 + scales.wavenumber * scales.diameter);
    const triangle_rule<T> rule = survey_rule<T>();
    for (std::size_t triangle = 0; triangle < mesh.triangles().size(); ++triangle) {
        for (const auto& [s, t, weight] : rule.points) {
            const surface_point<T> point = problem.surface.at(mesh.corners(triangle), s, t);
            const double off = to_double(dot(current_at(problem, point), normalized(point.area_normal())));
            if (std::abs(off) > slack)
                throw argument_error(text("the current is not tangential at ",
                                          vec_cast<double>(point.position), " on triangle ", triangle,
                                          ": its normal component is ", off));
        }
    }
    const line_rule<T> along = gauss_legendre<T>(8);
    for (const mesh_edge& edge : mesh.edges()) {
        if (edge.is_junction())
            throw mesh_error(text(edge.triangle_count, " triangles meet between nodes ", edge.node_a, " and ",
                                  edge.node_b, ", but a study needs a surface with no junction"));
        for (const line_point<T>& at : along) {
            const auto [out, place] = outflow(problem, problem.surface, mesh, edge.plus, edge, at.x);
            const T in = edge.is_boundary()
                             ? T(0)
                             : T(-outflow(problem, problem.surface, mesh, edge.minus, edge, at.x).first);
            if (to_double(magnitude(T(out - in))) > slack)
                throw argument_error(text("the current jumps from ", to_double(out), " to ", to_double(in),
                                          edge.is_boundary() ? " across the rim" : " across the edge",
                                          " between nodes ", edge.node_a, " and ", edge.node_b, ", at ",
                                          vec_cast<double>(place)));
        }
    }
}

/// Refuses a `divergence` that differences of the current contradict: it would convict correct code.
template <RealScalar T>
void require_true_divergence(const manufactured_problem<T>& problem, const triangle_mesh<T>& mesh,
                             const problem_scales& scales) {
    const double rounding = to_double(epsilon<T>()) * scales.remoteness, step = std::cbrt(rounding);
    const auto nudge = static_cast<T>(step);
    const triangle_rule<T> rule = rule_of_degree<T>(5);
    for (std::size_t triangle = 0; triangle < mesh.triangles().size(); ++triangle) {
        const triangle_corners<T> corners = mesh.corners(triangle);
        for (const triangle_point<T>& at : rule.points) {
            const auto slope = [&](const T& in_s, const T& in_t) {
                return (current_at(problem, problem.surface.at(corners, at.s + in_s, at.t + in_t)) -
                        current_at(problem, problem.surface.at(corners, at.s - in_s, at.t - in_t))) /
                       T(T(2) * nudge);
            };
            const surface_point<T> point = problem.surface.at(corners, at.s, at.t);
            const vec3<T> dual = point.area_normal() / squared_norm(point.area_normal());
            const vec3<T> up_s = cross(point.along_t, dual), up_t = cross(dual, point.along_s);
            const double found = to_double(T(dot(slope(nudge, T(0)), up_s) + dot(slope(T(0), nudge), up_t)));
            const double given =
                to_double(problem.divergence(point.position, normalized(point.area_normal())));
            const double slack = 10 * step * step * scales.peak * to_double(T(norm(up_s) + norm(up_t))) *
                                 power(1 + scales.wavenumber * scales.diameter, 3);
            if (!(std::abs(given - found) <= slack))
                throw argument_error(text("the divergence at ", vec_cast<double>(point.position),
                                          " is given as ", given, ", but that of the current is ", found));
        }
    }
}

} // namespace momus::detail
