#pragma once

#include <array>
#include <cstddef>
#include <ostream>
#include <string>

namespace momus {

enum class cause {
    identity_scale,          ///< the Gram matrix is a multiple of the reference's
    operator_scale,          ///< a double integral is; a wrong sign too
    overall_scale,           ///< everything is
    transposed,              ///< rows and columns are exchanged
    conjugated,              ///< the opposite time convention
    basis_scaling,           ///< basis functions have other sizes
    basis_sign,              ///< some flow the other way
    wavenumber,              ///< the kernel has another k, or another Rm
    regular_integration,     ///< the rule for triangles that do not touch
    singular_integration,    ///< the treatment of triangles that touch
    single_precision,        ///< numbers were rounded to about seven digits
    isolated_entries,        ///< a few entries are wrong and the rest right
    unknown,                 ///< none of these fits
    coarse_quadrature,       ///< the code is right, and its quadrature inexact
    singularity_subtraction, ///< close pairs hold a wrong multiple of a static piece
    singularity_untreated,   ///< some pairs that touch get the rule of distant ones
    skipped_pairs,           ///< some pairs are left out
    kernel,                  ///< the kernel is another function of the distance
    plus_minus,              ///< the four pairs of an entry have wrong weights
    triangle_scaling,        ///< each triangle has a factor of its own
    normal,                  ///< n × uses a wrong normal
    identity_term,           ///< the Gram matrix is wrong in more than its scale
    potential_scale,         ///< the two terms of the EFIE have different factors
    symmetry,                ///< half of the matrix is a copy, or missing
    real_part,               ///< the entries have lost their phase
    units,                   ///< the mesh has another unit of length
    renumbered,              ///< the right entries are in other places
    other_operator,          ///< it is another operator's matrix
    incident_field           ///< the right-hand side is that of another wave, or another test
};

/// The name that the command prints, such as "identity-scale".
inline std::string to_string(cause which) {
    constexpr std::array names{"identity-scale",
                               "operator-scale",
                               "overall-scale",
                               "transposed",
                               "conjugated",
                               "basis-scaling",
                               "basis-sign",
                               "wavenumber",
                               "regular-integration",
                               "singular-integration",
                               "single-precision",
                               "isolated-entries",
                               "unknown",
                               "coarse-quadrature",
                               "singularity-subtraction",
                               "singularity-untreated",
                               "skipped-pairs",
                               "kernel",
                               "plus-minus",
                               "triangle-scaling",
                               "normal",
                               "identity-term",
                               "potential-scale",
                               "symmetry",
                               "real-part",
                               "units",
                               "renumbered",
                               "other-operator",
                               "incident-field"};
    return names.at(static_cast<std::size_t>(which));
}

inline std::ostream& operator<<(std::ostream& out, cause which) {
    return out << to_string(which);
}

} // namespace momus
