#pragma once

#include <momus/core/scalar.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <optional>

namespace momus {

/// F in E/η = F exp(−jkr)/r, along the θ and φ vectors of its direction.
using polarized_field = std::array<std::complex<double>, 2>;

/// What the boundary condition says is missing from a far field.
struct far_field_error {
    polarized_field of_equation; ///< what the EFIE would add on the same mesh; zero for it and the PMCHWT
    polarized_field of_mesh;     ///< what halving the edges would add
};

/// The field that a plane wave sends back to its source.
struct echo {
    polarized_field field{};
    std::optional<far_field_error> error{};

    [[nodiscard]] double cross_section() const { return 4 * pi<double>() * length(field) * length(field); }

    /// How far the RCS may be from that of the same facets, meshed ever finer. It is not a bound.
    [[nodiscard]] std::optional<double> error_estimate_db() const {
        constexpr double halvings = 2; // at a sharp edge, each adds half as much as the last
        if (!error)
            return std::nullopt;
        const auto& [of_equation, of_mesh] = *error;
        const double size = length(field), change = length(of_equation) + halvings * length(of_mesh);
        const auto corrected = [&](std::size_t i) {
            return field[i] + error->of_equation[i] + halvings * error->of_mesh[i];
        };
        // Neither part's phase is relied on to cancel the other, or to leave the RCS alone.
        const double ratio = std::max(1 + change / size, size / length({corrected(0), corrected(1)}));
        return change == 0 ? 0 : 20 * std::log10(std::min(ratio, 1e15));
    }

    /// Whether the equation leaves more of the error than the mesh does.
    [[nodiscard]] bool blames_equation() const {
        return error && length(error->of_equation) > length(error->of_mesh);
    }

private:
    static double length(const polarized_field& f) { return std::hypot(std::abs(f[0]), std::abs(f[1])); }
};

/// For the θ and then the φ polarisation of a wave: the two columns of the scattering matrix.
using echo_pair = std::array<echo, 2>;

} // namespace momus
