#include <momus/geometry/scaled.hpp>

#include <support/bodies.hpp>
#include <support/true_matrix.hpp>

#include <doctest/doctest.h>

namespace matrix_checks {

TEST_CASE("a matrix that means nothing never passes") {
    const subject& at = physical();
    for (const double bad :
         {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::infinity(), 1e300}) {
        matrix Z = at.whole;
        Z(7, 11) = complex(0, bad);
        at.expect("not finite", Z, {cause::unknown});
        CHECK(says(at.check(Z), "entry (7, 11)"));
    }
    at.expect("zero", 0 * at.whole, {cause::unknown});
    const auto vanishing = mfie(manufactured_green<double>(1, 1e300), terms::integral);
    CHECK(check_matrix(0 * at.whole, vanishing, at.space).verdict == verdict::inconclusive);
    CHECK_THROWS_AS(static_cast<void>(at.check(matrix::Zero(72, 71))), argument_error);
    CHECK_THROWS_AS(static_cast<void>(at.check(at.whole, {.tolerance = std::nan("")})), argument_error);
    CHECK_THROWS_AS(require_check_memory(10'000'000), limit_error);
}

TEST_CASE("a verdict needs a reference that is good enough for it") {
    const subject& at = manufactured();
    CHECK(at.check(at.whole, {.tolerance = 1e-13}));
    CHECK(at.check(at.whole, {.tolerance = 1e-14}).verdict == verdict::inconclusive);
    CHECK(at.check(at.whole * (1 + 1e-12), {.tolerance = 1e-14}).verdict == verdict::fail);

    const auto op = mfie(helmholtz_green(2.0));
    const matrix sharp = assemble(op, physical().space, to_tolerance{1e-10});
    CHECK(check_matrix(sharp * (1 + 0.9999e-3), op, physical().space));
    CHECK_FALSE(check_matrix(sharp * (1 + 1.0001e-3), op, physical().space));
}

TEST_CASE("a pass says so if one term is too small to have been checked") {
    const auto op = mfie(manufactured_green<double>(1, 1e12));
    CHECK(says(check_matrix(physical().one, op, physical().space), "K is only"));
    CHECK_FALSE(says(physical().check(physical().whole), "is only"));
}

triangle_mesh<double> random_mesh(std::mt19937& random) {
    const triangle_mesh<double> body = random() % 20 == 0  ? cube<double>(2)
                                       : random() % 2 == 0 ? prism<double>(1, 80)
                                                           : sphere<double>(1);
    const auto vector = [&] {
        return vec3<double>{signed_unit(random), signed_unit(random), signed_unit(random)};
    };
    const vec3<double> shift = 3.0 * vector(), twist = 0.5 * vector();
    const double size = std::pow(10.0, signed_unit(random)), roughness = random() % 4 == 0 ? 0 : 0.05;
    std::vector<vec3<double>> nodes = body.nodes();
    for (vec3<double>& x : nodes)
        x = size * (x + cross(twist, x) + shift + roughness * vector());
    return {nodes, body.triangles()};
}

/// Momus's own matrix to a third of the tolerance, or that of an independent code, in a random order with
/// random signs.
template <class Green>
check_result check_correct(const Green& green, const triangle_mesh<double>& mesh,
                           const small_host::code* host, std::mt19937& random) {
    const std::array forms{mfie(green), mfie(green, terms::identity), mfie(green, terms::integral),
                           tangential(green)};
    const magnetic_operator<Green>& op = forms[host != nullptr ? 0 : random() % 4];
    const rwg_space space(mesh, host != nullptr || random() % 2 == 0 ? basis::rwg : basis::flux);
    const matrix Z = host != nullptr ? detail::copy_of(support::assembler_of(*host)(space), space.size())
                                     : matrix(assemble(op, space, to_tolerance{3e-4}, {1}));
    selection order = consecutive(0, space.size());
    for (std::size_t i = order.size(); i > 1; --i)
        std::swap(order[i - 1], order[random() % i]);
    std::vector<rwg_unknown> table;
    std::vector<double> signs;
    for (const std::size_t i : order) {
        const std::size_t side = random() % 2;
        table.push_back({space.unknowns()[i].node_b, space.unknowns()[i].node_a, space.support(i)[side]});
        signs.push_back(side == 0 ? 1 : -1);
    }
    const bool conjugate = random() % 2 == 0;
    matrix theirs = Z;
    for (std::size_t j = 0; j < order.size(); ++j) {
        for (std::size_t i = 0; i < order.size(); ++i) {
            const complex z = signs[i] * signs[j] * Z(as_index(order[i]), as_index(order[j]));
            theirs(as_index(i), as_index(j)) = conjugate ? std::conj(z) : z;
        }
    }
    return check_matrix(
        theirs, op, space.renumbered(table),
        {.time = conjugate ? time_convention::minus_iwt : time_convention::plus_jwt, .how = {1}});
}

TEST_CASE("1,000 correct matrices, 500 of them from an independent code, raise no alarm") {
    for (unsigned seed = 0; seed < 1000; ++seed) {
        std::mt19937 random(seed);
        const triangle_mesh<double> mesh = random_mesh(random);
        const double rm_squared = squared_diameter(mesh),
                     k = (1.1 + signed_unit(random)) / std::sqrt(rm_squared);
        const small_host::code host(small_host::bug::none, seed % 10 == 0 ? k : 0, rm_squared);
        const int d = 1 + static_cast<int>(random() % 4);
        const check_result result =
            seed % 10 == 0  ? check_correct(helmholtz_green(k), mesh, &host, random)
            : seed % 10 < 4 ? check_correct(helmholtz_green(complex(2 * k, seed % 3 == 0 ? -k : 0)), mesh,
                                            nullptr, random)
            : seed % 10 < 8 ? check_correct(manufactured_green(2, rm_squared), mesh, &host, random)
                            : check_correct(manufactured_green(d, rm_squared), mesh, nullptr, random);
        CAPTURE(seed);
        CHECK(result);
    }
}

TEST_CASE("a pass says so if the body is too small to test k or the time convention") {
    const rwg_space space(probe_mesh());
    const auto notes_at = [&](double k) {
        const auto op = mfie(helmholtz_green(k));
        const check_result result = check_matrix(assemble(op, space, to_tolerance{}), op, space);
        CHECK(result.passed());
        return says(result, "says little about k") ? 1 : 0;
    };
    CHECK(notes_at(1e-8) == 1);
    CHECK(notes_at(0.1) == 1);
    CHECK(notes_at(1) == 0);
    CHECK(notes_at(0) == 0);
}

TEST_CASE("a view of the wrong size is refused, and a single-precision matrix is taken as it is") {
    const rwg_space space(cube(1));
    const auto op = mfie(manufactured_green(1, 3));
    Eigen::MatrixXd z = Eigen::MatrixXd::Zero(30, 30);
    assemble_into(view_of(z.topLeftCorner(18, 18)), op, space, exact_polynomial{});
    CHECK(check_assembler([&](const auto&) { return view_of(z.topLeftCorner(18, 18)); }, op, space));
    CHECK_THROWS_AS(check_assembler([&](const auto&) { return view_of(z); }, op, space), argument_error);
    const Eigen::MatrixXf rounded = z.topLeftCorner(18, 18).cast<float>();
    CHECK(check_matrix(rounded, op, space).causes() == causes{cause::single_precision});
}

TEST_CASE("a small body that is wholly wrong does not pass beside a large one") {
    const triangle_mesh<double> large = sphere(1);
    const rwg_space space(support::side_by_side(large, scaled(large, 0.01), {2, 0, 0}));
    const auto op = mfie(helmholtz_green(1));
    matrix z = assemble(op, space, to_tolerance{1e-4});
    const check_result right = check_matrix(z, op, space);
    CHECK(right.passed());
    CHECK_FALSE(says(right, "own scale"));

    z.bottomRows(30) *= 1.02;
    CHECK(says(check_matrix(z, op, space), "own scale"));
    z.bottomRows(30).setZero();
    const check_result wrong = check_matrix(z, op, space);
    CHECK(wrong.error < wrong.tolerance);
    CHECK(wrong.verdict == verdict::inconclusive);
}

TEST_CASE("a speck that does not feel its neighbour does not pass in the flux basis") {
    const triangle_mesh<double> large = sphere(1);
    const rwg_space space(support::side_by_side(large, scaled(large, 1e-5), {0, 0, 1.1}), basis::flux);
    const auto op = mfie(helmholtz_green(1));
    matrix z = assemble(op, space, to_tolerance{1e-4});
    CHECK(check_matrix(z, op, space));
    z.bottomLeftCorner(30, 30).setZero();
    const check_result result = check_matrix(z, op, space);
    CHECK_MESSAGE(!result.passed(), result);
}

TEST_CASE("rows that loss has made small are no reason to doubt an ordinary rule") {
    const rwg_space space(cube(6));
    const auto op = mfie(helmholtz_green<double>({60, -60}), terms::integral);
    const check_result result = check_matrix(
        assemble(op, space, fixed_rule{symmetric_rule(13), symmetric_rule(13), 1e-5}), op, space);
    CHECK_MESSAGE(result, result);
}

} // namespace matrix_checks
