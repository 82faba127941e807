#include <momus/physics/mie_series.hpp>

#include <doctest/doctest.h>

#include <array>

namespace {

double mie_backscatter(double ka) {
    const momus::plane_wave wave{momus::helmholtz_green(ka)};
    return cross_section(momus::mie_series(wave).far_field(wave.from()));
}

} // namespace

TEST_CASE("the Mie series matches the Austin benchmark to 1e-5 dB") {
    // Austin RCS Benchmark Suite, problem I.A (CC BY-SA 4.0): a sphere of 0.6 m, at φ = 0, 45, …, 180
    // degrees.
    struct cut {
        double hertz;
        momus::polarization along;
        std::array<double, 5> dbsm;
    };
    using enum momus::polarization;
    for (const cut& each : {cut{10e6, phi, {-44.007612, -45.894956, -53.561697, -61.124559, -53.503967}},
                            cut{10e6, theta, {-44.007612, -44.896023, -47.514090, -51.285403, -53.503967}},
                            cut{320e6, phi, {-5.224978, -7.024527, -0.355349, -1.295102, 1.707440}},
                            cut{320e6, theta, {-5.224978, -7.050333, -3.593511, 0.216293, 1.707440}}}) {
        const momus::helmholtz_green medium(momus::vacuum_wavenumber(each.hertz));
        const momus::mie_series series(
            momus::plane_wave(medium, momus::direction_in_degrees(90, 0), each.along), 0.3);
        double angle = 0;
        for (const double expected : each.dbsm) {
            const double rcs = cross_section(series.far_field(momus::direction_in_degrees(90, angle).radial));
            CHECK(std::abs(10 * std::log10(rcs) - expected) < 1e-5);
            angle += 45;
        }
    }
}

TEST_CASE("the Mie series holds from Rayleigh's limit to the optical one") {
    const double pi = momus::pi<double>();
    for (const double ka : {1e-60, 1e-20, 1e-8})
        CHECK(std::abs(mie_backscatter(ka) / (9 * pi * std::pow(ka, 4)) - 1) < 1e-13);
    // From Bessel functions in 40-digit arithmetic.
    CHECK(std::abs(mie_backscatter(1) - 11.427752327966933) < 1e-13);
    CHECK(std::abs(mie_backscatter(pi) - 2.3763118694166211) < 1e-13);
    CHECK(std::abs(mie_backscatter(100) - 3.1385309052777961) < 1e-11);
    CHECK(std::abs(mie_backscatter(1e5) / pi - 1) < 1e-6);
    CHECK(mie_backscatter(1e-300) == 0);
}

TEST_CASE("the Mie series knows the sphere's resonances, and its own limits") {
    const auto series = [](std::complex<double> k) {
        return momus::mie_series(momus::plane_wave(momus::helmholtz_green(k)));
    };
    for (const double resonant : {2.7437, 3.8702, 4.4934}) // zeros of ψ1′, ψ2′ and ψ1
        CHECK(series(resonant).resonance_distance() < 1e-4);
    CHECK(series(2).resonance_distance() > 0.5);
    CHECK_THROWS_AS(series(0), momus::argument_error);
    CHECK_THROWS_AS(series({1, -0.1}), momus::argument_error);
    CHECK_THROWS_AS(series(1e9), momus::limit_error);
}

TEST_CASE("the Mie series of a dielectric has the known values and limits") {
    const auto backscatter = [](double ka, std::complex<double> permittivity, double permeability = 1) {
        const momus::plane_wave wave{momus::helmholtz_green(ka)};
        const momus::mie_series series(wave, 1, momus::material<double>{permittivity, permeability});
        return cross_section(series.far_field(wave.from()));
    };
    // From an independent model.
    CHECK(std::abs(backscatter(1, 4) - 1.683226) < 1e-6);
    CHECK(std::abs(backscatter(1, {4, -0.4}) - 1.542119) < 1e-6);
    // Rayleigh's two dipoles, Kerker's null where ε = μ, a good conductor, and a flat face's reflection.
    const double pi = momus::pi<double>();
    CHECK(std::abs(backscatter(1e-4, 4, 2) / (4 * pi * 1e-16 * std::pow(3.0 / 6 - 1.0 / 4, 2)) - 1) < 1e-6);
    CHECK(backscatter(3, 5, 5) < 1e-25);
    CHECK(std::abs(backscatter(1, {1, -1e10}) / mie_backscatter(1) - 1) < 1e-4);
    const std::complex<double> index(2, -1);
    CHECK(std::abs(backscatter(500, index * index) / (pi * std::norm((index - 1.0) / (index + 1.0))) - 1) <
          1e-3);
}
