#pragma once

// Backscatter from many directions with one factorisation, and how far each result may be off.

#include <momus/solve/detail/reaction_error.hpp>
#include <momus/solve/detail/wave_skeleton.hpp>
#include <momus/solve/echo.hpp>
#include <momus/solve/scatterer.hpp>

#include <algorithm>
#include <complex>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace momus {

struct monostatic_options {
    bool estimates_errors = true;           ///< on planar elements; curved ones have no estimate
    std::function<void(double)> progress{}; ///< follows the estimate, which takes most of the time
};

namespace detail {

/// For each two of the waves: the far field of one toward the source of the other, along that one's E.
struct mutual_fields {
    complex_matrix fields;
    std::optional<reaction_error> error{};
};

template <class Geometry, Operator Symmetric>
mutual_fields mutual_fields_of(const scatterer<double, Geometry>& body, const Symmetric& symmetric,
                               const std::vector<plane_wave<double>>& waves, bool estimates,
                               const execution& how) {
    const bool is_solved = body.is_dielectric() || body.equation().kind == operator_kind::efie;
    complex_matrix tested(as_index(body.size()), as_index(waves.size()));
    for (std::size_t j = 0; j < waves.size(); ++j)
        tested.col(as_index(j)) = body.excitation(waves[j]);
    const complex_matrix currents = body.currents(tested);
    for (std::size_t j = 0; j < waves.size() && !is_solved; ++j)
        tested.col(as_index(j)) = settled_right_hand_side(symmetric, waves[j], body.space(),
                                                          body.accuracy().tolerance, how.threads);
    negate_magnetic_rows(tested, consecutive(0, body.size()), body.space().size());

    const std::complex<double> scale(0, -body.medium().wavenumber() / (4 * pi<double>()));
    mutual_fields found{scale * complex_product(tested, true, currents, how.threads)};
    if constexpr (is_planar<Geometry>) {
        if (!estimates)
            return found;
        const reaction_error error =
            residual_survey(symmetric, body.space(), body.system().team, how).run(waves, currents);
        if (error.of_mesh
                .allFinite()) // where the first part is due to vanish, it holds only quadrature error
            found.error = {(is_solved ? 0.0 : scale) * error.of_equation, scale * error.of_mesh};
    }
    return found;
}

template <class Geometry>
void add_echoes(const scatterer<double, Geometry>& body, std::span<const direction<double>> directions,
                bool estimates, const execution& how, std::vector<echo_pair>& echoes) {
    std::vector<plane_wave<double>> waves, chosen;
    for (const direction<double>& from : directions)
        for (const polarization along : {polarization::theta, polarization::phi})
            waves.emplace_back(body.medium(), from, along);
    const wave_skeleton skeleton =
        skeleton_of(waves, body.space().mesh(), is_planar<Geometry> ? body.accuracy().tolerance : 0);
    for (const std::size_t j : skeleton.chosen)
        chosen.push_back(waves[j]);
    const mutual_fields mutual =
        body.is_dielectric()
            ? mutual_fields_of(body, pmchwt(body.medium(), body.equation().body), chosen, estimates, how)
            : mutual_fields_of(body, efie(body.medium()), chosen, estimates, how);

    const auto for_each_wave = [&](const complex_matrix& among_chosen) {
        const complex_matrix seen = complex_product(among_chosen, false, skeleton.weights, how.threads);
        std::vector<polarized_field> fields(waves.size());
        for (Eigen::Index j = 0; j < seen.cols(); ++j)
            for (Eigen::Index along = 0; along < 2; ++along)
                for (Eigen::Index i = 0; i < seen.rows(); ++i)
                    fields[as_size(j)][as_size(along)] += skeleton.weights(i, j / 2 * 2 + along) * seen(i, j);
        return fields;
    };
    const std::vector<polarized_field> fields = for_each_wave(mutual.fields);
    std::vector<polarized_field> of_equation, of_mesh;
    if (mutual.error) {
        of_equation = for_each_wave(mutual.error->of_equation);
        of_mesh = for_each_wave(mutual.error->of_mesh);
    }
    const auto echo_of = [&](std::size_t j) {
        return mutual.error ? echo{fields[j], far_field_error{of_equation[j], of_mesh[j]}} : echo{fields[j]};
    };
    for (std::size_t j = 0; j < waves.size(); j += 2)
        echoes.push_back({echo_of(j), echo_of(j + 1)});
}

} // namespace detail

/// The backscatter from each direction. Processes that share the body must all call it.
template <ElementGeometry<double> Geometry>
std::vector<echo_pair> monostatic(const scatterer<double, Geometry>& body,
                                  const std::vector<direction<double>>& directions,
                                  const monostatic_options& options = {}) {
    constexpr std::size_t at_once = 1024;
    detail::travelling_wavenumber(body.medium().k());
    const auto share = [&](std::size_t done) {
        return static_cast<double>(done) / static_cast<double>(directions.size());
    };
    std::vector<echo_pair> echoes;
    for (std::size_t first = 0; first < directions.size(); first += at_once) {
        const std::size_t count = std::min(at_once, directions.size() - first);
        detail::add_echoes(
            body, std::span(directions).subspan(first, count), options.estimates_errors,
            detail::stage({body.threads(), options.progress}, share(first), share(first + count)), echoes);
    }
    return echoes;
}

} // namespace momus
