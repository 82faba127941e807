#pragma once

// What `momus scatter` prints and writes.

#include "command.hpp"

#include <momus/io/output_file.hpp>
#include <momus/io/sweep_files.hpp>
#include <momus/io/vtk.hpp>
#include <momus/physics/principal_planes.hpp>
#include <momus/verify/scattering_checks.hpp>

#include <nlohmann/json.hpp>

#include <iomanip>
#include <sstream>

namespace cli {

/// The members that belong to one run are those of the first.
struct scatter_results {
    momus::operator_kind kind{};
    std::size_t unknowns = 0;
    double backscatter = 0;
    momus::scattering_checks checks{};
    std::vector<momus::sweep_point> sweep{};
    std::vector<std::string> warnings{};
    std::string no_estimate{}; ///< why there is none
};

inline std::vector<momus::mesh_field>
current_fields(const std::string& name, const std::vector<momus::complex_vec3<double>>& densities) {
    std::vector<double> magnitudes;
    std::vector<momus::vec3<double>> real, imag;
    for (const momus::complex_vec3<double>& density : densities) {
        magnitudes.push_back(std::sqrt(intensity(density)));
        real.push_back(real_part(density));
        imag.push_back(imag_part(density));
    }
    return {{name + "_magnitude", magnitudes}, {name + "_real", real}, {name + "_imag", imag}};
}

inline void add_run_files(momus::output_set& files, const std::string& title,
                          const momus::scatterer<double>& body, const momus::plane_wave<double>& wave,
                          const momus::scatterer<double>::vector& current) {
    const momus::triangle_mesh<double>& mesh = body.space().mesh();
    // A step of one degree draws the lobes of a body up to ten wavelengths across.
    const double steps_a_degree = std::clamp(
        std::ceil(body.medium().wavenumber() * std::sqrt(squared_diameter(mesh)) / 60), 1.0, 100.0);
    momus::bistatic_pattern pattern{principal_planes(wave, 360 * static_cast<int>(steps_a_degree)), {}};
    pattern.fields = body.far_fields(current, pattern.directions);

    std::vector<momus::mesh_field> fields;
    for (const auto& part : body.parts(current)) {
        const std::string name = fields.empty() ? "current" : "magnetic_current";
        for (momus::mesh_field& field : current_fields(name, current_densities(body.space(), part)))
            fields.push_back(std::move(field));
    }
    files.add("rcs.csv", [&](std::ostream& out) { write_rcs_csv(out, pattern); });
    files.add("rcs.svg", to_svg(rcs_plot(title, pattern)));
    files.add("current.vtk", [&](std::ostream& out) { write_vtk(out, mesh, fields); });
}

inline json to_json(const scatter_results& results) {
    const auto or_null = [](const std::optional<double>& value) { return value ? json(*value) : json(); };
    const auto fields = [](const momus::echo& found) {
        const auto& [theta, phi] = found.field;
        return json{{"theta", {theta.real(), theta.imag()}}, {"phi", {phi.real(), phi.imag()}}};
    };
    const auto& [magnetic, electric, points] = results.checks.null_field;
    const momus::sweep_point& first = results.sweep.front();
    json object{{"unknowns", results.unknowns},
                {"operator", to_string(results.kind)},
                {"k", first.k},
                {"backscatter_m2", results.backscatter},
                {"backscatter_dbsm", momus::decibels(results.backscatter)},
                {"error_estimate_db", or_null(first.echo.error_estimate_db())},
                {"far_field", fields(first.echo)},
                {"null_field", points > 0 ? json(magnetic) : json()},
                {"null_field_electric", points > 0 ? json(electric) : json()},
                {"null_field_points", points},
                {"edges_per_wavelength", results.checks.edges_per_wavelength},
                {"resonance_k", or_null(results.checks.resonance)},
                {"warnings", results.warnings}};
    if (!results.no_estimate.empty())
        object["no_error_estimate"] = results.no_estimate;
    for (std::size_t i = 0; results.sweep.size() > 1 && i < results.sweep.size(); ++i) {
        const momus::sweep_point& point = results.sweep[i];
        object["sweep"].push_back({{"k", point.k},
                                   {"theta", point.theta},
                                   {"phi", point.phi},
                                   {"polarization", to_string(point.polarization)},
                                   {"backscatter_m2", point.echo.cross_section()},
                                   {"backscatter_dbsm", momus::decibels(point.echo.cross_section())},
                                   {"error_estimate_db", or_null(point.echo.error_estimate_db())},
                                   {"far_field", fields(point.echo)}});
    }
    return object;
}

inline void put_sweep(std::ostream& out, const std::vector<momus::sweep_point>& sweep) {
    out << '\n'
        << (sweep.front().hertz ? "          Hz" : "           k")
        << "    theta      phi  E along    RCS (m^2)     dBsm  error (dB)\n"
        << std::right;
    for (const auto& [k, hertz, theta, phi, along, found] : sweep) {
        out << std::defaultfloat << std::setprecision(6) << std::setw(12) << hertz.value_or(k) << std::setw(9)
            << theta << std::setw(9) << phi << std::setw(9) << to_string(along) << std::setw(13)
            << found.cross_section() << std::fixed << std::setprecision(2) << std::setw(9)
            << momus::decibels(found.cross_section()) << std::setw(12);
        if (const auto error = found.error_estimate_db())
            out << *error << (*error > momus::largest_error_estimate_db ? " !\n" : "\n");
        else
            out << "none" << '\n';
    }
}

inline std::string to_table(const scatter_results& results, const std::string& directory) {
    std::ostringstream out;
    const auto row = [&](const char* label, int digits = 6) -> std::ostream& {
        return out << std::left << std::setw(22) << label << std::setprecision(digits);
    };
    const momus::sweep_point& first = results.sweep.front();
    row("unknowns") << results.unknowns << '\n';
    row("operator") << to_string(results.kind) << '\n';
    if (first.k == results.sweep.back().k) {
        row("k") << first.k << '\n';
        row("edges per wavelength", 3) << results.checks.edges_per_wavelength << '\n';
    }
    if (results.sweep.size() == 1) {
        row("backscatter") << results.backscatter << " m^2 (" << momus::decibels(results.backscatter)
                           << " dBsm)\n";
        if (const auto error = first.echo.error_estimate_db())
            row("error estimate", 2) << *error << " dB\n";
        if (const auto& [magnetic, electric, points] = results.checks.null_field; points > 0)
            row("null field", 3) << magnetic << " (H), " << electric << " (E), at " << points
                                 << " points inside\n";
    }
    if (!results.no_estimate.empty())
        row("error estimate") << "none: " << results.no_estimate << '\n';
    if (!directory.empty())
        row("written to") << directory << '\n';
    if (results.sweep.size() > 1)
        put_sweep(out, results.sweep);
    return out.str();
}

} // namespace cli
