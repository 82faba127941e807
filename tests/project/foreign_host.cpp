// A host that is as unlike the project's own build as it can be. .ci/hosts builds it for other systems.

#include <Eigen/Dense>

#include <complex.h>
#include <cstdio>

#ifdef _WIN32
#include <windows.h>
#else
#define near
#define far
#endif
#ifndef min
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#endif

#include <momus/momus.hpp>

#if !defined(near) || !defined(min)
#error "Momus took the host's macros away"
#endif

namespace {

bool holds(bool condition, const char* what) {
    if (!condition)
        std::fprintf(stderr, "wrong: %s\n", what);
    return condition;
}

} // namespace

/// Writes its files into the current directory.
int main() {
    momus::write_mesh("cube.vtk", momus::cube(1));
    const momus::rwg_space space(momus::read_mesh("cube.vtk"), momus::basis::flux);
    const auto exact =
        assemble(mfie(momus::manufactured_green(1, space.mesh())), space, momus::exact_polynomial{});

    // These are the host's own types, so they have its storage order. Z is not symmetric.
    const Eigen::MatrixXcd Z = assemble(mfie(momus::helmholtz_green(1.0)), space, momus::to_tolerance{1e-3});
    const Eigen::MatrixXcd currents = Eigen::MatrixXcd::Random(Z.rows(), 2), right = Z * currents;
    momus::write_matrix("Z.csv", Z);
    momus::write_matrix("Z.npy", Z);

    const bool is_right = holds(std::abs(exact.trace() - 49.0 / 9) < 1e-14, "the trace, which is 49/9") &&
                          holds((Z - Z.transpose()).norm() > 1e-3, "the asymmetry") &&
                          holds((momus::solve(Z, right) - currents).norm() < 1e-12, "the solution") &&
                          holds(momus::read_matrix("Z.csv").entries == Z, "the matrix from text") &&
                          holds(momus::read_matrix("Z.npy").entries == Z, "the matrix from NumPy");
    return is_right ? 0 : 1;
}
