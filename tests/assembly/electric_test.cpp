#include "support/files.hpp"
#include "support/hard_bodies.hpp"

#include <momus/assembly/assemble.hpp>
#include <momus/assembly/pair_block.hpp>
#include <momus/geometry/sphere.hpp>

#include <doctest/doctest.h>

#include <numbers>
#include <sstream>

namespace electric_test {

using namespace momus;
using complex = std::complex<double>;
using layer = single_layer<helmholtz_green<double>>;
using support::relative_error;

/// With a half function on each boundary edge, so that a current can leave the surface.
rwg_space<double> with_half_functions(const support::mesh& mesh) {
    const rwg_space space(open_or_closed, mesh);
    std::vector<rwg_function> table = space.functions();
    for (const mesh_edge& edge : mesh.edges())
        if (edge.is_boundary())
            table.push_back({edge.node_a, edge.node_b, edge.plus});
    return space.with_functions(table);
}

/// The coefficients of the current uniform + spread · x, on a plate in the plane z = 0.
Eigen::VectorXd coefficients_of(const rwg_space<double>& space, const support::point& uniform,
                                double spread) {
    Eigen::VectorXd x(std::ssize(space.unknowns()));
    for (Eigen::Index i = 0; const auto& [a, b, plus] : space.unknowns()) {
        const support::point from = space.mesh().nodes()[a], side = space.mesh().nodes()[b] - from;
        const support::point across = normalized(cross(side, {0, 0, 1}));
        const bool leaves = dot(across, from - space.point(plus, 0.3, 0.3).position) > 0;
        x(i++) = (leaves ? 1 : -1) * dot(across, uniform + spread * from);
    }
    return x;
}

// A uniform current and a uniform charge on a rectangle both give ∬ 1/R, which has a closed form.
TEST_CASE("each static term of L keeps the tolerance against a closed form, on flat slivers too") {
    for (const double b : {0.7, 1e-2, 1e-4}) {
        const rwg_space<double> space = with_half_functions(support::plate(1, b, b > 0.1 ? 6 : 2, 2));
        const double beyond_one =
            b * b * (1 / (1 + std::hypot(1.0, b)) + std::hypot(1.0, b)); // (1 + b²)^1.5 − 1
        const double exact = ((b * b * b - beyond_one) / 3 + b * (std::asinh(b) + b * std::asinh(1 / b))) /
                             (2 * std::numbers::pi);
        for (const double tolerance : {1e-3, 1e-7, 1e-12}) {
            INFO("width ", b, ", to ", tolerance);
            const auto error = [&](const layer& term, const Eigen::VectorXd& x) {
                return std::abs(x.dot(assemble(term, space, to_tolerance{tolerance}).real() * x) / exact - 1);
            };
            CHECK(error({helmholtz_green(0.0), 1.0, 0.0}, coefficients_of(space, {1, 0, 0}, 0)) < tolerance);
            CHECK(error({helmholtz_green(0.0), 0.0, 1.0}, coefficients_of(space, {}, 0.5)) < tolerance);
        }
    }
}

TEST_CASE("each term of L keeps it on hard bodies, from kh = 1e-6 to half a wavelength") {
    for (const auto& named : support::hard_bodies()) {
        const rwg_space space(named.second);
        const double per_edge = 1 / std::sqrt(squared_longest_edge(named.second));
        for (const auto& [kh, which] : {std::pair(complex(1e-6), potentials::vector),
                                        {complex(3, space.size() > 12 ? 0 : -3), potentials::scalar}}) {
            const auto op = efie(helmholtz_green(kh * per_edge), which);
            const double phase = std::abs(kh);
            const Eigen::MatrixXcd truth = assemble(op, space, to_tolerance{1e-11});
            for (const double tolerance : {1e-3, 1e-6, 1e-9}) {
                INFO(named.first, " at kh = ", phase, " to ", tolerance);
                CHECK(relative_error(assemble(op, space, to_tolerance{tolerance}), truth) < tolerance);
            }
        }
    }
}

TEST_CASE("and on a plate, along which the waves graze") {
    const rwg_space space(open_or_closed, support::plate(1, 1, 24, 24));
    const selection rows{0, 840}, columns = consecutive(0, space.size());
    for (const double k : {17.0, 51.0}) {
        const auto op = efie(helmholtz_green(k), potentials::vector);
        const Eigen::MatrixXcd truth = assemble_block(op, space, to_tolerance{1e-8}, rows, columns);
        for (const double tolerance : {1e-3, 1e-4, 1e-5})
            CHECK(relative_error(assemble_block(op, space, to_tolerance{tolerance}, rows, columns), truth) <
                  tolerance);
    }
}

TEST_CASE("the scalar potential vanishes on currents that circle a node, flat or spherical") {
    const auto check = [](const auto& space) {
        Eigen::MatrixXcd loops =
            Eigen::MatrixXcd::Zero(std::ssize(space.unknowns()), std::ssize(space.mesh().nodes()));
        for (std::size_t i = 0; i < space.size(); ++i) {
            view_of(loops)(i, space.unknowns()[i].node_a) = 1;
            view_of(loops)(i, space.unknowns()[i].node_b) = -1;
        }
        const Eigen::MatrixXcd z =
            assemble(efie(helmholtz_green(1.0), potentials::scalar), space, to_tolerance{1e-3});
        CHECK(z.lazyProduct(loops).cwiseAbs().maxCoeff() < 1e-14 * z.cwiseAbs().maxCoeff());
    };
    check(rwg_space(cube(2), basis::flux));
    check(rwg_space(sphere(1), spherical{}, basis::flux));
}

// On the unit sphere the static potential of the charge cos θ is cos θ / 3. RWG charges are constant on each
// element, so the energy is approached from below, at second order.
TEST_CASE("the static L on spherical elements tends to the sphere's eigenvalue") {
    const auto shortfall = [](int n) {
        const rwg_space space(sphere(n), spherical{}, basis::flux);
        Eigen::VectorXd flux(
            std::ssize(space.unknowns())); // of the surface gradient of z/2, whose divergence is −z
        for (Eigen::Index i = 0; const rwg_unknown& edge : space.unknowns()) {
            const support::point a = space.mesh().nodes()[edge.node_a], b = space.mesh().nodes()[edge.node_b];
            flux(i++) = -0.5 * normalized(cross(a, b)).z * std::acos(dot(a, b));
        }
        const Eigen::MatrixXd z =
            assemble(layer{helmholtz_green(0.0), 0.0, 1.0}, space, to_tolerance{1e-5}).real();
        return 1 - flux.dot(z * flux) / (4 * std::numbers::pi / 9);
    };
    const double coarse = shortfall(2), fine = shortfall(4);
    CHECK(fine > 0);
    CHECK(std::abs((4 * fine - coarse) / 3) < 0.1 * fine); // Richardson's limit
}

TEST_CASE("the blocks of pairs that touch are those of another code") {
    std::istringstream file(
        support::contents_of(std::filesystem::path(MOMUS_SOURCE_DIR) / "tests/data/pair-blocks.csv"));
    std::string line;
    std::getline(std::getline(file, line), line);
    Eigen::Matrix3cd expected;
    int blocks = 0;
    for (std::string name; std::getline(file, name, ',') && std::getline(file, line);) {
        std::ranges::replace_if(
            line, [](char c) { return c == ',' || c == ';'; }, ' ');
        std::istringstream cells(line);
        double k = 0, real = 0, imag = 0;
        std::array<triangle_corners<double>, 2> pair;
        cells >> k;
        for (triangle_corners<double>& corners : pair)
            for (support::point& x : corners)
                cells >> x.x >> x.y >> x.z;
        int i = 0, j = 0;
        cells >> i >> j >> real >> imag;
        expected(i, j) = {real, imag};
        if (i + j < 4)
            continue;
        const helmholtz_green green(k);
        const Eigen::Matrix3cd block =
            name == "efie"
                ? pair_block(efie(green), pair[0], pair[1], 1e-13).block
                : pair_block(name == "tangential" ? tangential(green) : mfie(green), pair[0], pair[1], 1e-13)
                      .block;
        ++blocks;
        INFO(name, ", block ", blocks);
        CHECK((block - expected).cwiseAbs().maxCoeff() < 1e-14 * expected.cwiseAbs().maxCoeff());
    }
    CHECK(blocks == 7);
}

} // namespace electric_test
