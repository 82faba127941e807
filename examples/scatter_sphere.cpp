// A plane wave on a conducting sphere: the RCS beside the Mie series, and checks that need no exact solution.

#include <momus/geometry/sphere.hpp>
#include <momus/physics/mie_series.hpp>
#include <momus/verify/scattering_checks.hpp>

#include <iostream>

int main() {
    const momus::helmholtz_green medium(1.0); // k, in radians per metre
    const momus::scatterer body(medium, momus::rwg_space(momus::sphere(5)));
    const momus::plane_wave wave(medium);
    const auto current = body.current(wave);

    const double rcs = cross_section(body.far_fields(current, {wave.from()})[0]);
    const double exact = cross_section(momus::mie_series(wave).far_field(wave.from()));
    const momus::scattering_checks checks = check_scattering(body, wave, current);

    std::cout << "backscatter " << rcs << " m^2, Mie series " << exact << " m^2\n"
              << "error estimate " << checks.error_estimate_db.value_or(NAN) << " dB, null field "
              << checks.null_field.magnetic << '\n';
    for (const std::string& warning : checks.warnings)
        std::cout << "warning: " << warning << '\n';
    return checks.warnings.empty() && std::abs(rcs / exact - 1) < 0.05 ? 0 : 1;
}
