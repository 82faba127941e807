#pragma once

#include <momus/assembly/rwg_space.hpp>
#include <momus/operators/gram.hpp>
#include <momus/operators/short_cuts.hpp>
#include <momus/quadrature/triangle_rule.hpp>

#include <array>

namespace momus::detail {

/// A local form for the three unit-flux functions of an element.
template <LocalForm Form, Scalar T, ElementGeometry<T> Geometry>
pair_entries<T> local_block(const Form& form, const Geometry& geometry, const triangle_corners<T>& corners,
                            const triangle_rule<T>& rule) {
    pair_entries<T> block{};
    for (const auto& [s, t, weight] : rule.points) {
        const surface_point<T> point = geometry.at(corners, s, t);
        const auto flux = unit_flux_functions(point, s, t);
        const T jacobian = square_root(squared_norm(point.area_normal()), "twice the area of a triangle");
        const T scale = weight / (T(2) * jacobian);
        const vec3<T> normal = point.area_normal() / jacobian;
        for (std::size_t i = 0; i < 3; ++i)
            for (std::size_t j = 0; j < 3; ++j)
                block[i][j] += scale * form.integrand(basis_value<T>{flux[i], T(2), normal},
                                                      basis_value<T>{flux[j], T(2), normal});
    }
    return block;
}

/// Calls add(row, column, value) with each triangle's share of a local form.
template <LocalForm Form, Scalar T, ElementGeometry<T> Geometry, class Add>
void for_each_local_share(const Form& form, const rwg_space<T, Geometry>& space, const triangle_rule<T>& rule,
                          const Add& add) {
    for (std::size_t t = 0; t < space.mesh().triangles().size(); ++t) {
        const pair_entries<T> block = local_block(form, space.geometry(), space.mesh().corners(t), rule);
        space.for_each_piece(t, [&](std::size_t i, const rwg_piece<T>& row) {
            space.for_each_piece(t, [&](std::size_t j, const rwg_piece<T>& column) {
                add(row.unknown, column.unknown, T(row.factor * column.factor * block[i][j]));
            });
        });
    }
}

/// The same for half the Gram matrix, which is term 1 of the MFIE.
template <Scalar T, ElementGeometry<T> Geometry, class Add>
void for_each_identity_share(const rwg_space<T, Geometry>& space, const triangle_rule<T>& rule,
                             const Add& add) {
    for_each_local_share(gram<T>{}, space, rule,
                         [&](std::size_t i, std::size_t j, const T& share) { add(i, j, T(share / T(2))); });
}

} // namespace momus::detail
