#pragma once

// What the author of the textbook code would write to hand it to Momus.

#include "textbook_code.hpp"

#include <momus/verify/check_host.hpp>

namespace support {

inline momus::dense_matrix<std::complex<double>> textbook_matrix(const momus::rwg_space<double>& space,
                                                                 const textbook::settings& code) {
    textbook::mesh mesh{{}, space.mesh().triangles(), {}};
    for (const momus::vec3<double>& x : space.mesh().nodes())
        mesh.nodes.push_back({x.x, x.y, x.z});
    for (const auto& [a, b, plus, minus] : space.functions())
        mesh.unknowns.push_back({a, b, plus, minus});
    return momus::detail::copy_of(textbook::matrix(mesh, code), space.size());
}

/// The first of these is checked, and any others are its refinements.
inline momus::check_result check_textbook(const momus::rwg_space<double>& space,
                                          const std::vector<textbook::settings>& codes) {
    std::vector<momus::dense_matrix<std::complex<double>>> matrices;
    matrices.reserve(codes.size());
    for (const textbook::settings& code : codes)
        matrices.push_back(textbook_matrix(space, code));
    const momus::helmholtz_green green(codes[0].k);
    return codes[0].solves == textbook::equation::efie ? check_refined(matrices, efie(green), space)
                                                       : check_refined(matrices, mfie(green), space);
}

} // namespace support
