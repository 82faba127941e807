#pragma once

#include <momus/core/detail/allocation.hpp>
#include <momus/geometry/sphere.hpp>
#include <momus/physics/mie_series.hpp>
#include <momus/physics/principal_planes.hpp>
#include <momus/solve/scatterer.hpp>
#include <momus/verify/convergence.hpp>
#include <momus/verify/planted_fault.hpp>
#include <momus/verify/scattering_checks.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace momus {

/// The relative 2-norm error of the unit sphere's bistatic RCS, every 5° from back to forward scatter in
/// the E and H planes.
template <RealScalar T, ElementGeometry<T> Geometry>
double mie_error(const scatterer<T, Geometry>& body) {
    const plane_wave<T> wave(body.medium());
    const mie_series<T> series(wave);
    constexpr std::size_t steps = 72;
    const std::vector<vec3<T>> turns = principal_planes(wave, steps);
    std::vector<vec3<T>> directions;
    for (std::size_t i = 0; i < turns.size(); ++i)
        if (i % steps <= steps / 2)
            directions.push_back(turns[i]);
    const std::vector<complex_vec3<T>> fields = body.far_fields(body.current(wave), directions);
    const T unit = cross_section(series.far_field(wave.from()));
    T error(0), size(0);
    for (std::size_t i = 0; i < directions.size(); ++i) {
        const T exact = cross_section(series.far_field(directions[i])) / unit;
        error += detail::power(T(cross_section(fields[i]) / unit - exact), 2);
        size += exact * exact;
    }
    return std::sqrt(to_double(T(error / size)));
}

namespace detail {

/// A quadrature policy whose rules go through a fault.
template <RealScalar T>
struct faulty_quadrature {
    to_tolerance accuracy;
    const planted_fault<T>& fault;

    [[nodiscard]] quadrature_plan<T> plan(const integrand<T>& wanted) const {
        quadrature_plan<T> made = accuracy.plan(wanted);
        made.identity_rule = fault.rule(made.identity_rule);
        for (product_rule<T>& each : made.product_rules)
            each = {fault.rule(each.test), fault.rule(each.source), each.separation};
        return made;
    }
};

template <RealScalar T, ElementGeometry<T> Geometry>
dense_matrix<std::complex<T>> matrix_under(const faulty_quadrature<T>& quadrature,
                                           const helmholtz_green<T>& medium,
                                           const rwg_space<T, Geometry>& space, const execution& how) {
    dense_matrix<std::complex<T>> matrix = assemble(mfie(medium, terms::integral), space, quadrature, how);
    matrix *= std::complex<T>(quadrature.fault.kernel_factor);
    const quadrature_plan<T> plan = quadrature.plan(
        describe_integrand(double_layer<helmholtz_green<T>>{medium}, space, bounding_balls(space.mesh())));
    for_each_identity_share(space, plan.identity_rule, [&](std::size_t i, std::size_t j, const T& share) {
        matrix(as_index(i), as_index(j)) += share;
    });
    matrix.diagonal() *= std::complex<T>(quadrature.fault.diagonal_factor);
    return matrix;
}

} // namespace detail

/// Solves for a plane wave on `sphere(n)` for each n, and holds the RCS to order 2 against the Mie series.
template <RealScalar T, ElementGeometry<T> Geometry = planar>
study_result mie_study(const helmholtz_green<T>& medium, const std::vector<int>& meshes,
                       const Geometry& geometry = {}, const planted_fault<T>& fault = {},
                       const execution& how = {}) {
    constexpr to_tolerance accuracy{1e-6};
    constexpr double resolving_edges = 5; // a wavelength: enough to show an order, if not to be accurate
    const mie_series<T> series{plane_wave<T>(medium)};
    const double k = medium.wavenumber();
    // The RCS of a small body is what is left of currents that cancel to one part in 1/k.
    const double noise = accuracy.tolerance / std::min(k, 1.0);
    if (!(noise < 1))
        throw accuracy_error(detail::text("at k = ", k, " the RCS is lost in the error of the matrix"));
    require_ladder(meshes);
    const double most_unknowns = 30.0 * meshes.back() * meshes.back();
    detail::require_matrix_memory<std::complex<T>>(most_unknowns, most_unknowns);

    const auto work = [&](int n) { return std::pow(1.0 * n / meshes.back(), 6); };
    std::vector<convergence_level> levels;
    for (const int n : meshes) {
        const rwg_space<T, Geometry> space(sphere<T>(n), geometry);
        const execution stage = detail::stage(how, levels.empty() ? 0 : work(levels.back().n), work(n));
        dense_matrix<std::complex<T>> matrix =
            detail::matrix_under<T>({accuracy, fault}, medium, space, stage);
        const scatterer<T, Geometry> body(medium, space, factored<T>(std::move(matrix)), accuracy, how);
        // A mesh moves each resonance by about k/4n², and errors are not regular until that is small.
        const bool resonant = series.resonance_distance() < k / n / n;
        levels.push_back({.n = n,
                          .triangles = space.mesh().triangles().size(),
                          .unknowns = space.size(),
                          .error = mie_error(body),
                          .round_off = noise,
                          .coarse = resonant || edges_per_wavelength(space.mesh(), k) < resolving_edges});
    }
    study_result result = judge(std::move(levels), 2);
    result.title = detail::text("RCS of the unit sphere against the Mie series, k = ", k, ", ",
                                detail::is_planar<Geometry> ? "planar" : "spherical", " elements",
                                fault.name.empty() ? "" : ", with the fault '" + fault.name + "'");
    result.engine = "pairwise";
    return result;
}

} // namespace momus
