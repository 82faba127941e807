#include <momus/geometry/prism.hpp>
#include <momus/geometry/sphere.hpp>
#include <momus/physics/dipole.hpp>
#include <momus/physics/mie_series.hpp>
#include <momus/verify/scattering_checks.hpp>

#include <support/bodies.hpp>

#include <doctest/doctest.h>

namespace {

using equation_choice = momus::operator_choice<double>;

equation_choice dielectric_of(std::complex<double> permittivity, double permeability) {
    return {.kind = momus::operator_kind::pmchwt, .body = {permittivity, permeability}};
}

double relative_gap(const momus::complex_vec3<double>& found, const momus::complex_vec3<double>& wanted) {
    return std::sqrt(intensity(found - wanted) / intensity(wanted));
}

} // namespace

TEST_CASE("the halved space holds every current of the whole one, and its loops move no charge") {
    const momus::helmholtz_green medium(2.0);
    for (const support::mesh& mesh : {support::three_fins(), support::jittered(momus::cube(1), 0.1, 1)}) {
        const momus::rwg_space space(momus::open_or_closed, mesh);
        const momus::detail::halved_space halved = momus::detail::halve(space);
        const auto coefficients = [](const momus::detail::combination& function, std::size_t size) {
            Eigen::VectorXcd all = Eigen::VectorXcd::Zero(momus::detail::as_index(size));
            for (const auto& [unknown, factor] : function)
                all(momus::detail::as_index(unknown)) += factor;
            return all;
        };
        for (std::size_t i = 0; i < space.size(); ++i) {
            const auto field = [&](const auto& on, const momus::detail::combination& function) {
                return near_fields(medium, on, coefficients(function, on.size()), {{1.2, 1.5, 1.3}},
                                   {1e-9})[0];
            };
            CHECK(relative_gap(field(halved.fine, halved.coarse[i]).electric,
                               field(space, {{i, 1}}).electric) < 1e-7);
            const Eigen::VectorXcd loop = coefficients(halved.details[i][0], halved.fine.size());
            for (std::size_t t = 0; t < halved.fine.mesh().triangles().size(); ++t)
                CHECK(std::abs(momus::detail::sample_source(halved.fine, loop, t, {0.2, 0.3, 1}).outflow) <
                      1e-15);
        }
    }
}

TEST_CASE("a sweep from a few solves gives the far field of each wave's own current") {
    std::vector<momus::direction<double>> directions(1100); // more than one batch
    for (int i = 0; momus::direction<double> & each : directions)
        each = momus::direction_in_degrees(70, 0.3 * i++);
    const momus::helmholtz_green medium(1.5);
    const momus::rwg_space space(support::moved(momus::prism(1), [](const support::point& x) {
        return x + support::point{5, -3, 2};
    }));
    for (const equation_choice& equation : {equation_choice{}, dielectric_of({3, -1}, 2)}) {
        const momus::scatterer body(equation, medium, space);
        const std::vector<momus::echo_pair> echoes = monostatic(body, directions);
        REQUIRE(echoes.size() == directions.size());
        for (const std::size_t i : {1U, 517U, 1023U, 1099U}) {
            const momus::direction<double>& from = directions[i];
            const momus::plane_wave wave(medium, from, momus::polarization::phi);
            const auto current = body.current(wave);
            const momus::echo& found = echoes[i][1];
            CHECK(relative_gap(found.field[0] * from.theta + found.field[1] * from.phi,
                               body.far_fields(current, {from.radial})[0]) < 1e-5);
            CHECK(found.error_estimate_db().value_or(-1) ==
                  doctest::Approx(check_scattering(body, wave, current).error_estimate_db.value_or(-2))
                      .epsilon(1e-3));
        }
    }
}

TEST_CASE("the estimate covers the error of a small cube, and is within four times it") {
    // The polarisabilities of the unit cube, from Helsing and Perfekt (2013).
    const double k = 0.2, exact = std::pow(k * k * (3.644305 + 1.638416), 2) / (4 * momus::pi<double>());
    using enum momus::operator_kind;
    for (const momus::operator_kind kind : {efie, cfie}) {
        for (const int n : {1, 3}) {
            const momus::scatterer body({kind}, momus::helmholtz_green(k), momus::rwg_space(momus::cube(n)));
            const momus::echo found = monostatic(body, {momus::direction_in_degrees(50, 20)})[0][0];
            const double error = std::abs(10 * std::log10(found.cross_section() / exact));
            CHECK(found.error_estimate_db().value_or(0) > 0.9 * error);
            CHECK(found.error_estimate_db().value_or(0) < 4 * error);
        }
    }
}

TEST_CASE("curved elements and sources other than a plane wave have no estimate") {
    const momus::helmholtz_green medium(1.0);
    const momus::scatterer curved(medium, momus::rwg_space(momus::sphere(2), momus::spherical{}));
    const momus::echo found = monostatic(curved, {momus::direction_in_degrees(50, 20)})[0][0];
    CHECK(found.cross_section() == doctest::Approx(11.427752).epsilon(0.02)); // the Mie series
    CHECK_FALSE(found.error_estimate_db());
    const momus::scatterer flat(medium, momus::rwg_space(momus::sphere(1)));
    const momus::electric_dipole dipole(medium, {0, 0, 3}, {1, 0, 0});
    CHECK_FALSE(check_scattering(flat, dipole, flat.current(dipole)).error_estimate_db);
    CHECK_THROWS_AS(momus::scatterer({momus::operator_kind::tmfie}, medium, flat.space()),
                    momus::argument_error);
}

TEST_CASE("a dielectric's far field is the Mie series, and its currents cancel the wave inside") {
    const momus::helmholtz_green medium(1.0);
    const equation_choice equation = dielectric_of({3, -0.5}, 1.5);
    const momus::scatterer body(equation, medium, momus::rwg_space(momus::sphere(3), momus::spherical{}));
    const momus::plane_wave wave(medium, momus::direction_in_degrees(70, 200), momus::polarization::phi);
    const auto current = body.current(wave);
    const momus::vec3<double> toward = normalized(momus::vec3<double>{1, 2, 3});
    CHECK(relative_gap(body.far_fields(current, {toward})[0],
                       momus::mie_series(wave, 1, equation.body).far_field(toward)) < 0.005);
    CHECK(null_field(body, wave, current).electric < 0.005);
}

TEST_CASE("a small dielectric sphere holds the uniform fields of statics") {
    const momus::helmholtz_green medium(0.01);
    const std::complex<double> permittivity(3, -0.5), permeability(1.5);
    const momus::scatterer body(dielectric_of(permittivity, permeability.real()), medium,
                                momus::rwg_space(momus::sphere(2)));
    const momus::plane_wave wave(medium, momus::direction_in_degrees(70, 200));
    const momus::em_field<double> inside = body.inner_fields(body.current(wave), {{0, 0, 0}})[0];
    CHECK(relative_gap(inside.electric, 3.0 / (permittivity + 2.0) * wave.electric_axis()) < 0.005);
    CHECK(relative_gap(inside.magnetic, 3.0 / (permeability + 2.0) * wave.magnetic_axis()) < 0.005);
}
