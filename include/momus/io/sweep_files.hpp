#pragma once

// Monostatic RCS over angle, frequency and polarisation, as a table and as a plot.

#include <momus/io/rcs_files.hpp>
#include <momus/physics/plane_wave.hpp>
#include <momus/solve/echo.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <ostream>
#include <set>
#include <string>
#include <vector>

namespace momus {

struct sweep_point {
    double k = 0;
    std::optional<double> hertz; ///< if k was given that way
    double theta = 0, phi = 0;   ///< of the source, in degrees
    momus::polarization polarization = momus::polarization::theta;
    momus::echo echo{};
};

inline std::string to_string(polarization along) {
    return along == polarization::theta ? "theta" : "phi";
}

/// A frequency or an estimate that a point lacks is left empty.
inline void write_sweep_csv(std::ostream& out, const std::vector<sweep_point>& sweep) {
    const auto put = [&](const std::optional<double>& value) {
        if (value)
            detail::put_number(out, *value);
        out << ',';
    };
    out << "k,frequency_hz,theta_deg,phi_deg,polarization,rcs_m2,rcs_dbsm,error_estimate_db,"
           "field_theta_re,field_theta_im,field_phi_re,field_phi_im\n";
    for (const auto& [k, hertz, theta, phi, along, found] : sweep) {
        put(k);
        put(hertz);
        put(theta);
        put(phi);
        out << to_string(along) << ',';
        put(found.cross_section());
        put(decibels(found.cross_section()));
        put(found.error_estimate_db());
        detail::put_line<','>(out, found.field[0].real(), found.field[0].imag(), found.field[1].real(),
                              found.field[1].imag());
    }
}

/// Against whichever of the frequency and the two angles takes the most values. Each value of the others has
/// a curve, up to eight in all. Nulls are cut off 80 dB under the peak.
inline plot sweep_plot(const std::string& title, const std::vector<sweep_point>& sweep) {
    constexpr std::size_t most_curves = 8, most_markers = 30;
    const bool in_hertz = !sweep.empty() && sweep.front().hertz;
    const std::array<std::string, 3> names{in_hertz ? "f" : "k", "θ", "φ"};
    const std::array<std::string, 3> units{in_hertz ? " (Hz)" : "", " (degrees)", " (degrees)"};
    const auto place_of = [](const sweep_point& at) {
        return std::array{at.hertz.value_or(at.k), at.theta, at.phi};
    };

    std::array<std::set<double>, 3> values;
    double peak = 0;
    for (const sweep_point& point : sweep) {
        for (std::size_t i = 0; i < 3; ++i)
            values.at(i).insert(place_of(point).at(i));
        peak = std::max(peak, point.echo.cross_section());
    }
    const auto count = [](const std::set<double>& each) { return each.size(); };
    const auto across =
        static_cast<std::size_t>(std::ranges::max_element(values, {}, count) - values.begin());

    plot figure{title, {names.at(across) + units.at(across)}, {"Monostatic RCS (dBsm)"}};
    std::map<std::string, std::size_t> curve_of;
    for (const sweep_point& point : sweep) {
        std::string label = point.polarization == polarization::theta ? "E_{θ}" : "E_{φ}";
        for (std::size_t i = 0; i < 3; ++i)
            if (i != across && values.at(i).size() > 1)
                label += detail::text(", ", names.at(i), " = ", place_of(point).at(i));
        const std::size_t curve = curve_of.try_emplace(label, curve_of.size()).first->second;
        if (curve >= most_curves)
            continue;
        if (curve == figure.series.size())
            figure.series.push_back({label,
                                     {},
                                     values.at(across).size() <= most_markers,
                                     point.polarization == polarization::phi});
        figure.series[curve].points.push_back(
            {place_of(point).at(across), decibels(std::max(point.echo.cross_section(), 1e-8 * peak))});
    }
    for (plot_series& series : figure.series)
        std::ranges::sort(series.points, {}, &point2::x);
    if (curve_of.size() > most_curves)
        figure.title += detail::text(" (", most_curves, " of ", curve_of.size(), " curves)");
    return figure;
}

} // namespace momus
