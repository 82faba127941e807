#pragma once

// Checks that call a C++ host's own routines.

#include <momus/assembly/pair_block.hpp>
#include <momus/core/detail/allocation.hpp>
#include <momus/verify/check_matrix.hpp>
#include <momus/verify/host_concepts.hpp>
#include <momus/verify/probe_mesh.hpp>

#include <complex>
#include <concepts>
#include <type_traits>

namespace momus {

/// host(space) is the whole matrix for `space.mesh()` and `space.unknowns()`. A row is a test function.
template <class Host>
concept Assembler = requires(Host& host, const rwg_space<double>& space) {
    { host(space) } -> EntryTable;
};

namespace detail {

/// About what an entry of term 2 would be if nothing in it cancelled.
template <GreensFunction Green>
double integrand_size(const Green& green, const triangle_corners<double>& test,
                      const triangle_corners<double>& source, basis normalization) {
    const double test_side = longest_side(test), source_side = longest_side(source);
    double gradient = 0;
    for (const vec3<double>& x : test) {
        for (const vec3<double>& y : source) {
            const double distance = std::max({norm(x - y), test_side, source_side});
            gradient = std::max(gradient, distance * std::abs(green.gradient_factor(distance * distance)));
        }
    }
    const double moments = test_side * source_side / 9; // of two unit-flux functions
    return gradient * moments * (normalization == basis::rwg ? test_side * source_side : 1);
}

} // namespace detail

/// Checks a whole assembler.
template <Assembler Host, GreensFunction Green>
check_result check_assembler(Host&& host, const magnetic_operator<Green>& op,
                             const rwg_space<double>& space = rwg_space(probe_mesh()),
                             const check_options& options = {}) {
    require_check_memory(space.size());
    detail::complex_matrix matrix = detail::copy_of(host(space), space.size());
    return check_matrix(std::move(matrix), op, space, options);
}

/// Checks a routine for one pair of triangles, on every pair of a mesh.
template <PairIntegrator Host, GreensFunction Green>
check_result check_pair_integrator(Host&& host, const magnetic_operator<Green>& op,
                                   const rwg_space<double>& space = rwg_space(probe_mesh()),
                                   const check_options& options = {}) {
    using detail::as_index;
    require_check_memory(space.size());
    const triangle_mesh<double>& mesh = space.mesh();
    detail::complex_matrix matrix =
        detail::complex_matrix::Zero(as_index(space.size()), as_index(space.size()));
    for (std::size_t source = 0; source < mesh.triangles().size(); ++source) {
        for (std::size_t test = 0; test < mesh.triangles().size(); ++test) {
            const detail::complex_matrix block =
                detail::copy_of(host(mesh.corners(test), mesh.corners(source)), 3);
            for (std::size_t k = 0; k < 9; ++k) {
                const rwg_piece<double>&row = space.pieces(test)[k / 3],
                      &column = space.pieces(source)[k % 3];
                const double sign = (row.factor < 0) == (column.factor < 0) ? 1 : -1;
                matrix(as_index(row.unknown), as_index(column.unknown)) +=
                    sign * block(as_index(k / 3), as_index(k % 3));
            }
        }
    }
    return check_matrix(std::move(matrix), op, space, options);
}

/// Checks one block. Its error is the largest entry's, over the largest entry. Where the true block all but
/// vanishes, as for coplanar triangles, the rounding of its integrand sets the scale, and a pass says so.
template <EntryTable Block, GreensFunction Green>
requires std::same_as<typename Green::scalar, double>
    check_result check_pair_block(const Block& block, const magnetic_operator<Green>& op,
                                  const triangle_corners<double>& test,
                                  const triangle_corners<double>& source, basis normalization = basis::rwg,
                                  const check_options& options = {}) {
    using namespace detail;
    const auto listed = [](const auto& table) {
        const complex_matrix copy = copy_of(table, 3);
        return complex_list(copy.data(), copy.data() + copy.size());
    };
    const double tolerance = tolerance_of(options, Green::singular);
    const double accuracy = std::max(tolerance * 1e-7, tightest_tolerance<double>());
    const auto truth = pair_block(op, test, source, accuracy, normalization);

    list_reference reference{listed(truth.block), 0};
    constexpr double rounding =
        1e-12; // of the integrand, with coordinates of thousands of the triangles' size
    const double least_unit =
        integrand_size(op.green, test, source, normalization) * std::max(rounding / tolerance, 1e-4);
    const bool vanishes = reference.unit < least_unit;
    reference.unit = std::max(reference.unit, least_unit);
    reference.accuracy = std::max(truth.error_estimate / reference.unit, rounding_accuracy);
    const auto reversed = pair_block(op, source, test, accuracy, normalization).block;
    reference.rivals = {
        {{{cause::transposed, "the block's rows and columns are exchanged"}},
         listed(truth.block.transpose())},
        {{{cause::transposed, "the test and source triangles are exchanged"}}, listed(reversed.transpose())}};
    check_result result = check_list(listed(block), reference, tolerance, options);
    if (result && vanishes)
        result.notes.emplace_back(
            "the true block all but vanishes, so this pass says little: try triangles that are not coplanar");
    return result;
}

} // namespace momus
