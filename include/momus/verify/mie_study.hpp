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

/// The exact solution for the unit sphere that an equation describes.
template <RealScalar T>
mie_series<T> unit_sphere_series(const operator_choice<T>& equation, const plane_wave<T>& wave) {
    return equation.kind == operator_kind::pmchwt ? mie_series<T>(wave, T(1), equation.body)
                                                  : mie_series<T>(wave);
}

/// The relative 2-norm error of the unit sphere's bistatic RCS, every 5° from back to forward scatter in
/// the E and H planes.
template <RealScalar T, ElementGeometry<T> Geometry>
double mie_error(const scatterer<T, Geometry>& body) {
    const plane_wave<T> wave(body.medium());
    const mie_series<T> series = unit_sphere_series(body.equation(), wave);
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

template <Operator Op, RealScalar T, ElementGeometry<T> Geometry>
dense_matrix<std::complex<T>> matrix_under(const faulty_quadrature<T>& quadrature, const Op& op,
                                           const rwg_space<T, Geometry>& space, const execution& how) {
    auto sum = as_sum(op);
    const auto plant = [&]<class Form>(weighted_form<Form>& term) {
        for (std::complex<T>& weight : term.weights)
            weight *= PairForm<Form> ? quadrature.fault.kernel_factor : T(1);
    };
    std::apply([&](auto&... term) { (plant(term), ...); }, sum.terms);
    dense_matrix<std::complex<T>> matrix = assemble(sum, space, quadrature, how);
    matrix.diagonal() *= std::complex<T>(quadrature.fault.diagonal_factor);
    return matrix;
}

/// `with_op` hands the equation's operator to a function, so that only what is asked for is compiled.
template <RealScalar T, ElementGeometry<T> Geometry, class WithOperator>
study_result run_mie_study(const operator_choice<T>& equation, const WithOperator& with_op,
                           const helmholtz_green<T>& medium, const std::vector<int>& meshes,
                           const Geometry& geometry, const planted_fault<T>& fault, const execution& how) {
    constexpr to_tolerance accuracy{1e-6};
    constexpr double resolving_edges = 5; // a wavelength: enough to show an order, if not to be accurate
    require_scattering_equation(equation);
    const mie_series<T> series = unit_sphere_series(equation, plane_wave<T>(medium));
    const bool is_dielectric = equation.kind == operator_kind::pmchwt;
    const bool resonates = !is_dielectric && (equation.kind != operator_kind::cfie ||
                                              equation.alpha == T(0) || equation.alpha == T(1));
    const double k = medium.wavenumber();
    // The RCS of a small body is what is left of currents that cancel to one part in 1/k.
    const double noise = accuracy.tolerance / std::min(k, 1.0);
    if (!(noise < 1))
        throw accuracy_error(text("at k = ", k, " the RCS is lost in the error of the matrix"));
    require_ladder(meshes);
    const double most_unknowns = 30.0 * (is_dielectric ? 2 : 1) * meshes.back() * meshes.back();
    require_matrix_memory<std::complex<T>>(most_unknowns, most_unknowns);

    const auto work = [&](int n) { return std::pow(1.0 * n / meshes.back(), 6); };
    std::vector<convergence_level> levels;
    for (const int n : meshes) {
        const rwg_space<T, Geometry> space(sphere<T>(n), geometry);
        const execution share = stage(how, levels.empty() ? 0 : work(levels.back().n), work(n));
        dense_matrix<std::complex<T>> matrix = with_op([&](const auto& op) {
            return matrix_under(faulty_quadrature<T>{accuracy, fault}, op, space, share);
        });
        const scatterer<T, Geometry> body(equation, medium, space, factored<T>(std::move(matrix)), accuracy,
                                          how);
        // A mesh moves each resonance by about k/4n², and errors are not regular until that is small.
        const bool resonant = resonates && series.resonance_distance() < k / n / n;
        levels.push_back(
            {.n = n,
             .triangles = space.mesh().triangles().size(),
             .unknowns = body.size(),
             .error = mie_error(body),
             .round_off = noise,
             .coarse = resonant || edges_per_wavelength(space.mesh(), largest_wavenumber(equation, k)) <
                                       resolving_edges});
    }
    study_result result = judge(std::move(levels), 2);
    result.title = text("RCS of the unit sphere against the Mie series, k = ", k, ", ",
                        is_planar<Geometry> ? "planar" : "spherical", " elements",
                        equation.kind == operator_kind::mfie ? "" : ", " + to_string(equation.kind),
                        fault.name.empty() ? "" : ", with the fault '" + fault.name + "'");
    result.engine = "pairwise";
    return result;
}

} // namespace detail

/// Solves the MFIE for a plane wave on `sphere(n)` for each n, and holds the RCS to order 2 against the Mie
/// series.
template <RealScalar T, ElementGeometry<T> Geometry = planar>
study_result mie_study(const helmholtz_green<T>& medium, const std::vector<int>& meshes,
                       const Geometry& geometry = {}, const planted_fault<T>& fault = {},
                       const execution& how = {}) {
    const auto with_op = [&](const auto& use) { return use(mfie(medium)); };
    return detail::run_mie_study(operator_choice<T>{}, with_op, medium, meshes, geometry, fault, how);
}

/// The same for the MFIE, the EFIE, the CFIE, or the PMCHWT and a sphere of its material.
template <RealScalar T, ElementGeometry<T> Geometry = planar>
study_result mie_study(const operator_choice<T>& equation, const helmholtz_green<T>& medium,
                       const std::vector<int>& meshes, const Geometry& geometry = {},
                       const planted_fault<T>& fault = {}, const execution& how = {}) {
    const auto with_op = [&](const auto& use) { return with_operator(equation, medium, use); };
    return detail::run_mie_study(equation, with_op, medium, meshes, geometry, fault, how);
}

} // namespace momus
