#include <momus/physics/paper_problems.hpp>
#include <momus/verify/check_ladder.hpp>

#include <doctest/doctest.h>

#include <vector>

namespace ladder_checks {

using namespace momus;

const manufactured_solution<double>& on_cube() {
    static const manufactured_solution<double> solution(cube_problem(), 2);
    return solution;
}

/// A code with unit-flux functions in the reverse order, whose term 2 has this factor.
template <class Quadrature>
ladder_host reversed_code(const Quadrature& quadrature, double factor = 1) {
    return [=](int /*n*/, const triangle_mesh<double>& mesh) {
        const rwg_space own(mesh, basis::flux);
        const rwg_space space = own.renumbered({own.unknowns().rbegin(), own.unknowns().rend()});
        const manufactured_green<double> green(2, 3.0);
        return host_level{space, assemble(mfie(green, terms::identity), space, quadrature) +
                                     factor * assemble(mfie(green, terms::integral), space, quadrature)};
    };
}

TEST_CASE("a host's matrices give the order of the solution, in any basis and order") {
    const study_result result = check_ladder({on_cube()}, {6, 8, 10, 12}, reversed_code(exact_polynomial{}));
    CHECK_MESSAGE(result.verdict == verdict::pass, result);
    // From an independent double-precision model.
    CHECK(result.levels.at(0).error == doctest::Approx(5.203613463e-02).epsilon(1e-8));
    CHECK(result.levels.at(2).error == doctest::Approx(2.167407873e-02).epsilon(1e-8));
    CHECK(check_ladder({on_cube()}, {6, 8, 10, 12}, reversed_code(exact_polynomial{}, -1)).verdict ==
          verdict::fail);
}

TEST_CASE("a host's rule shows its order by cancellation") {
    const auto code = reversed_code(fixed_rule{symmetric_rule(3)});
    const auto claiming = [&](int points) {
        return check_ladder({on_cube(), cancellation_error<double>{form::a, symmetric_rule(points)}},
                            {6, 8, 10}, code);
    };
    CHECK(claiming(3).verdict == verdict::pass);
    CHECK(claiming(3).observed_order.value_or(0) == doctest::Approx(4).epsilon(0.1));
    CHECK(claiming(6).verdict == verdict::fail);
}

TEST_CASE("few digits make a ladder inconclusive only where they decide the error") {
    const auto saved = [](double factor, double (*rounded)(double)) {
        const cancellation_error<double> exact{form::a, rule_of_degree(8)};
        return check_ladder({on_cube(), exact}, {1, 2, 3}, [=](int, const triangle_mesh<double>& mesh) {
            const rwg_space space(mesh);
            const dense_matrix<double> matrix =
                assemble(mfie(manufactured_green<double>(2, 3.0)), space, exact_polynomial{});
            return host_level{space, (factor * matrix).unaryExpr(rounded)};
        });
    };
    const auto single = [](double x) { return static_cast<double>(static_cast<float>(x)); };
    const auto six_digits = [](double x) { return std::stod(detail::text(x)); };
    const auto nine_decimals = [](double x) { return std::round(x * 1e9) / 1e9; };
    for (const auto& [rounded, words] : {std::pair{+single, "single precision"},
                                         {+six_digits, "only 6 digits"},
                                         {+nine_decimals, "9 digits after"}}) {
        const study_result result = saved(1, rounded);
        CHECK_MESSAGE(result.verdict == verdict::inconclusive, result);
        CHECK_MESSAGE(result.reason.find(words) != std::string::npos, result);
        CHECK(saved(1.001, rounded).verdict == verdict::fail);
    }
}

TEST_CASE("a host's singular matrix fails, and missing numbers are refused") {
    const auto giving = [](Eigen::Index side) {
        return [side](int /*n*/, const triangle_mesh<double>& mesh) {
            return host_level{rwg_space(mesh), dense_matrix<double>::Zero(side, side)};
        };
    };
    CHECK(check_ladder({on_cube()}, {1}, giving(18)).verdict == verdict::fail);
    CHECK_THROWS_AS(check_ladder({on_cube()}, {1}, giving(17)), argument_error);
    CHECK_THROWS_AS(check_ladder({on_cube()}, {1}, giving(0)), argument_error);
}

TEST_CASE("a host that refines faster than it was told to is refused") {
    const auto code = reversed_code(exact_polynomial{});
    const auto on = [&](const auto& mesh_for) {
        return check_ladder({on_cube()}, {2},
                            [&](int n, const auto& /*given*/) { return code(n, mesh_for(n)); });
    };
    CHECK_THROWS_AS(on([](int n) { return cube(n * n); }), argument_error);
    CHECK_THROWS_AS(on([](int n) { return prism(n); }), argument_error);
}

} // namespace ladder_checks
