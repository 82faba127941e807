#pragma once

#include <momus/assembly/detail/block_layout.hpp>
#include <momus/assembly/operator.hpp>
#include <momus/assembly/rwg_space.hpp>
#include <momus/core/detail/parallel.hpp>
#include <momus/core/matrix.hpp>
#include <momus/physics/field.hpp>
#include <momus/quadrature/triangle_rule.hpp>

#include <array>
#include <concepts>
#include <utility>
#include <vector>

namespace momus {

/// A magnetic field on the surface: field(position, unit normal) is a `vec3` of real or complex entries.
/// It is called from several threads at once.
template <class Field, class T>
concept SurfaceField = requires(const Field& field, const vec3<T>& x) {
    { field(x, x).x } -> std::convertible_to<std::complex<T>>;
};

namespace detail {

/// Some rows of ∫ Λ_i · field(x, n) dS.
template <Scalar T, ElementGeometry<T> Geometry, SurfaceField<T> Field>
auto tested_with_basis(const Field& field, const rwg_space<T, Geometry>& space, const triangle_rule<T>& rule,
                       const selection& rows, const execution& how) {
    using Entry = std::decay_t<decltype(field(vec3<T>{}, vec3<T>{}).x)>;
    require_usable(rule);
    const std::vector<std::size_t> row_of = places_in(rows, space.size());

    constexpr std::size_t triangles_at_once = 64;
    std::vector<std::array<Entry, 3>> shares(space.mesh().triangles().size());
    parallel_chunks(shares.size(), triangles_at_once, how, [&](std::size_t begin, std::size_t end) {
        for (std::size_t triangle = begin; triangle < end; ++triangle) {
            if (!carries_any(space, triangle, row_of))
                continue;
            for (const auto& [s, t, weight] : rule.points) {
                const surface_point<T> point = space.point(triangle, s, t);
                const vec3<Entry> f = field(point.position, normalized(point.area_normal()));
                const auto functions = unit_flux_functions(point, s, t);
                for (std::size_t i = 0; i < 3; ++i) {
                    const vec3<T> v = (weight / T(2)) * functions[i];
                    shares[triangle][i] += v.x * f.x + v.y * f.y + v.z * f.z;
                }
            }
        }
    });

    dense_vector<Entry> result = dense_vector<Entry>::Zero(as_index(rows.size()));
    for (std::size_t triangle = 0; triangle < shares.size(); ++triangle)
        space.for_each_piece(triangle, [&](std::size_t corner, const rwg_piece<T>& piece) {
            if (row_of[piece.unknown] != unselected)
                result(as_index(row_of[piece.unknown])) += piece.factor * shares[triangle][corner];
        });
    return result;
}

/// n × f, for a real or complex f.
template <Scalar T, class Entry>
vec3<Entry> rotated(const vec3<T>& n, const vec3<Entry>& f) {
    return {n.y * f.z - n.z * f.y, n.z * f.x - n.x * f.z, n.x * f.y - n.y * f.x};
}

} // namespace detail

/// Some rows of the MFIE's V, where V_i = b(H, Λ_i) = ∫ Λ_i · (n × H) dS.
template <Scalar T, ElementGeometry<T> Geometry, SurfaceField<T> Field>
auto right_hand_side_block(const Field& field, const rwg_space<T, Geometry>& space,
                           const triangle_rule<T>& rule, const selection& rows, const execution& how = {}) {
    const auto rotated = [&](const vec3<T>& x, const vec3<T>& n) { return detail::rotated(n, field(x, n)); };
    return detail::tested_with_basis(rotated, space, rule, rows, how);
}

/// The whole of V.
template <Scalar T, ElementGeometry<T> Geometry, SurfaceField<T> Field>
auto right_hand_side(const Field& field, const rwg_space<T, Geometry>& space, const triangle_rule<T>& rule,
                     const execution& how = {}) {
    return right_hand_side_block(field, space, rule, consecutive(0, space.size()), how);
}

/// Some rows of any operator's V, for an incident field. They are numbered like the rows of its matrix.
template <Operator Op, RealScalar T, ElementGeometry<T> Geometry, IncidentField<T> Incident>
dense_vector<std::complex<T>>
right_hand_side_block(const Op& op, const Incident& incident, const rwg_space<T, Geometry>& space,
                      const triangle_rule<T>& rule, const selection& rows, const execution& how = {}) {
    const auto sum = as_sum(op);
    if (sum.excitation.empty())
        throw argument_error("this operator has no right-hand side: give it one with equation()");
    require_suitable(sum, space);
    const detail::component_selection chosen(rows, space.size(), sum.components);
    dense_vector<std::complex<T>> result(detail::as_index(rows.size()));
    for (std::size_t component = 0; component < sum.components; ++component) {
        const tested_fields<T>& share = sum.excitation[component];
        const auto tested = [&](const vec3<T>& x, const vec3<T>& normal) {
            const em_field<T> field = incident(x);
            return share.electric * field.electric + share.magnetic * field.magnetic +
                   share.rotated_magnetic * detail::rotated(normal, field.magnetic);
        };
        const auto values = detail::tested_with_basis(tested, space, rule, chosen.unknowns, how);
        for (std::size_t i = 0; i < chosen.unknowns.size(); ++i)
            if (const std::size_t row = chosen.places[component][i]; row != detail::unselected)
                result(detail::as_index(row)) = values(detail::as_index(i));
    }
    return result;
}

/// The whole of it.
template <Operator Op, RealScalar T, ElementGeometry<T> Geometry, IncidentField<T> Incident>
dense_vector<std::complex<T>> right_hand_side(const Op& op, const Incident& incident,
                                              const rwg_space<T, Geometry>& space,
                                              const triangle_rule<T>& rule, const execution& how = {}) {
    return right_hand_side_block(op, incident, space, rule, consecutive(0, matrix_size(op, space.size())),
                                 how);
}

} // namespace momus
