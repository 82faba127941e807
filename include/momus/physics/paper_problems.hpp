#pragma once

// The three bodies of Freno and Matula, and an open surface, with their currents.

#include <momus/geometry/plates.hpp>
#include <momus/geometry/prism.hpp>
#include <momus/geometry/sphere.hpp>
#include <momus/physics/manufactured_problem.hpp>

#include <array>
#include <cmath>
#include <string>
#include <string_view>

namespace momus {
namespace detail {

/// On a prism, sin(πξ/2) sin³(πy) along ξ, which wraps around the four sides, and nothing on the two ends.
template <RealScalar T>
manufactured_problem<T> wrapped_problem(std::string name, const vec3<T>& slant) {
    // ξ, and the direction in which it grows.
    const auto place = [section = prism_section(slant)](const vec3<T>& x, const vec3<T>& normal) {
        const auto side = [&](std::size_t face) { return section[(face + 1) % 4] - section[face]; };
        const vec3<T> around{normal.z, T(0), -normal.x};
        std::size_t face = 0;
        for (std::size_t other = 1; other < 4; ++other)
            if (dot(side(other) - side(face), around) > T(0))
                face = other;
        return std::pair<T, vec3<T>>(T(static_cast<int>(face)) + dot(x - section[face], side(face)),
                                     side(face));
    };
    const auto on_end = [](const vec3<T>& normal) { return T(2) * magnitude(normal.y) > T(1); };
    using std::cos, std::sin;
    const auto current = [=, pi = pi<T>()](const vec3<T>& x, const vec3<T>& normal) {
        if (on_end(normal))
            return vec3<T>{};
        const auto [xi, along] = place(x, normal);
        return T(sin(pi * xi / T(2)) * power(T(sin(pi * x.y)), 3)) * along;
    };
    const auto divergence = [=, pi = pi<T>()](const vec3<T>& x, const vec3<T>& normal) {
        return on_end(normal)
                   ? T(0)
                   : T(pi / T(2) * cos(pi * place(x, normal).first / T(2)) * power(T(sin(pi * x.y)), 3));
    };
    return {std::move(name), [slant](int n) { return sheared_cube(n, slant); }, current, {}, divergence};
}

} // namespace detail

template <RealScalar T = double>
manufactured_problem<T> cube_problem() {
    return detail::wrapped_problem<T>("cube", {T(0), T(0), T(1)});
}

template <RealScalar T = double>
manufactured_problem<T> prism_problem(const std::type_identity_t<T>& degrees = T(45)) {
    return detail::wrapped_problem("prism", detail::prism_slant(degrees));
}

/// The current is sin²θ sin φ along φ. Off the sphere, as on a flat facet, it depends on θ and φ alone.
template <RealScalar T = double>
manufactured_problem<T> sphere_problem() {
    const auto current = [](const vec3<T>& x, const vec3<T>& /*normal*/) {
        return T(x.y / squared_norm(x)) * vec3<T>{-x.y, x.x, T(0)};
    };
    const auto divergence = [](const vec3<T>& x, const vec3<T>& /*normal*/) { return T(x.x / norm(x)); };
    return {"sphere", [](int n) { return sphere<T>(n); }, current, spherical{}, divergence};
}

/// The current is cos(πξ/2) cos(πy/4) along ξ, and cos(πξ/4) sin(πy) along y. None crosses the rim.
template <RealScalar T = double>
manufactured_problem<T> plates_problem() {
    const auto across = [first = detail::plate_direction<T>(false),
                         second = detail::plate_direction<T>(true)](const vec3<T>& normal) {
        return T(3) * magnitude(normal.x) > T(1) ? second : first;
    };
    using std::cos, std::sin;
    const auto current = [=, pi = pi<T>()](const vec3<T>& x, const vec3<T>& normal) {
        const T xi = dot(x, across(normal));
        return T(cos(pi * xi / T(2)) * cos(pi * x.y / T(4))) * across(normal) +
               vec3<T>{T(0), T(cos(pi * xi / T(4)) * sin(pi * x.y)), T(0)};
    };
    const auto divergence = [=, pi = pi<T>()](const vec3<T>& x, const vec3<T>& normal) {
        const T xi = dot(x, across(normal));
        return T(pi *
                 (cos(pi * xi / T(4)) * cos(pi * x.y) - sin(pi * xi / T(2)) * cos(pi * x.y / T(4)) / T(2)));
    };
    return {"plates", [](int n) { return plates<T>(n); }, current, {}, divergence};
}

/// The problem called "cube", "prism", "sphere" or "plates".
template <RealScalar T = double>
manufactured_problem<T> paper_problem(std::string_view name) {
    if (name == "cube")
        return cube_problem<T>();
    if (name == "prism")
        return prism_problem<T>();
    if (name == "sphere")
        return sphere_problem<T>();
    if (name == "plates")
        return plates_problem<T>();
    throw argument_error(
        detail::text("the bodies with a current are cube, prism, sphere and plates, not '", name, "'"));
}

} // namespace momus
