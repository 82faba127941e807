#pragma once

#include <momus/geometry/direction.hpp>
#include <momus/io/detail/number_text.hpp>
#include <momus/io/svg_plot.hpp>
#include <momus/physics/field.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ostream>
#include <string>
#include <vector>

namespace momus {

/// The far field toward each of the `principal_planes` directions.
struct bistatic_pattern {
    std::vector<vec3<double>> directions;
    std::vector<complex_vec3<double>> fields;

    [[nodiscard]] std::size_t steps() const { return directions.size() / 2; }

    /// From the direction of the source, in degrees.
    [[nodiscard]] double angle(std::size_t step) const {
        return 360 * static_cast<double>(step) / static_cast<double>(steps());
    }
};

inline double decibels(double power) {
    return 10 * std::log10(power);
}

inline void write_rcs_csv(std::ostream& out, const bistatic_pattern& pattern) {
    const auto degrees = [](double y, double x) { // rounded, so that whole angles look whole
        return std::round(std::atan2(y, x) * 180e9 / std::numbers::pi) / 1e9 + 0.0;
    };
    out << "plane,angle_deg,theta_deg,phi_deg,rcs_m2,rcs_dbsm,rcs_theta_m2,rcs_phi_m2,"
           "field_theta_re,field_theta_im,field_phi_re,field_phi_im\n";
    for (std::size_t i = 0; i < 2 * pattern.steps(); ++i) {
        const vec3<double>& toward = pattern.directions[i];
        const complex_vec3<double>& field = pattern.fields.at(i);
        const double theta = degrees(std::hypot(toward.x, toward.y), toward.z);
        const double turned = theta == 0 || theta == 180 ? 0 : degrees(toward.y, toward.x);
        const double phi = turned < 0 ? turned + 360 : turned;
        const direction<double> frame = direction_in_degrees(theta, phi);
        const std::complex<double> along_theta = dot(field, vec_cast<std::complex<double>>(frame.theta));
        const std::complex<double> along_phi = dot(field, vec_cast<std::complex<double>>(frame.phi));
        out << (i < pattern.steps() ? "E," : "H,");
        detail::put_line<','>(out, pattern.angle(i % pattern.steps()), theta, phi, cross_section(field),
                              decibels(cross_section(field)), cross_section(along_theta * frame.theta),
                              cross_section(along_phi * frame.phi), along_theta.real(), along_theta.imag(),
                              along_phi.real(), along_phi.imag());
    }
}

/// Nulls are cut off 80 dB under the peak.
inline plot rcs_plot(const std::string& title, const bistatic_pattern& pattern) {
    plot figure{
        title,
        {"Angle from the source (degrees)", axis_scale::linear, {0, 45, 90, 135, 180, 225, 270, 315, 360}},
        {"Bistatic RCS (dBsm)"},
        {{"E plane", {}, false}, {"H plane", {}, false, true}}};
    double peak = 0;
    for (const complex_vec3<double>& field : pattern.fields)
        peak = std::max(peak, cross_section(field));
    for (std::size_t plane = 0; plane < 2 && pattern.steps() > 0; ++plane) {
        for (std::size_t step = 0; step <= pattern.steps(); ++step) {
            const double rcs =
                cross_section(pattern.fields.at(plane * pattern.steps() + step % pattern.steps()));
            figure.series[plane].points.push_back(
                {pattern.angle(step), decibels(std::max(rcs, 1e-8 * peak))});
        }
    }
    return figure;
}

} // namespace momus
