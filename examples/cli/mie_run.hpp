#pragma once

// The Mie study by its flags. Quad is compiled in a file of its own.

#include "operator_options.hpp"

#include <momus/verify/mie_study.hpp>
#include <momus/verify/planted_fault.hpp>

#include <string>
#include <vector>

namespace cli {

struct mie_request {
    wave_options wave;
    std::vector<int> meshes;
    std::string inject;
    equation_options equation{};
};

template <momus::RealScalar T>
momus::study_result run_mie(const mie_request& request, bool spherical, const momus::execution& how) {
    const auto on = [&](const auto& geometry) {
        const momus::helmholtz_green<T> medium = request.wave.green<T>();
        const momus::planted_fault<T> fault = momus::fault_named<T>(request.inject);
        if constexpr (std::same_as<T, double>)
            return mie_study(request.equation.choice<T>(), medium, request.meshes, geometry, fault, how);
        else // the other operators would add minutes to the build
            return mie_study(medium, request.meshes, geometry, fault, how);
    };
    return spherical ? on(momus::spherical{}) : on(momus::planar{});
}

momus::study_result run_mie_in_quad(const mie_request& request, bool spherical, const momus::execution& how);

} // namespace cli
