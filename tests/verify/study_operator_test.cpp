// Studies of other operators than the MFIE. tests/cli holds the shipped ones to an independent model.

#include <momus/physics/paper_problems.hpp>
#include <momus/verify/check_ladder.hpp>

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <complex>

namespace study_operator_test {

using namespace momus;
using point = vec3<double>;
using complex = std::complex<double>;

const manufactured_green<double> green(2, 3.0);

/// ∬ G div u (r·v + j div v): not symmetric, and it reads both divergences.
struct lopsided_form {
    manufactured_green<double> green;

    [[nodiscard]] double kernel(double squared_distance) const { return green.potential(squared_distance); }
    static auto factors(const auto& v, const auto& u, const auto& r) {
        return std::array{dot(r, v.value) * u.divergence, v.divergence * u.divergence};
    }
    static std::array<complex, 2> weights() { return {1.0, {0, 1}}; }
    [[nodiscard]] int degree() const { return 2 * green.d() + 2; }
};

struct gaussian_green {
    using scalar = double;
    static constexpr bool singular = false;
    [[nodiscard]] static double potential(double squared) { return std::exp(-squared / 8); }
    [[nodiscard]] static double gradient_factor(double squared) { return potential(squared) / 4; }
};

/// On each face n × (c + x × b) is a constant plus a multiple of x, so RWG functions hold it exactly.
manufactured_problem<double> linear_problem() {
    const point b{1, 3, 2};
    return {.name = "cube",
            .mesh = cube_problem().mesh,
            .current =
                [b](const point& x, const point& n) {
                    return cross(n, point{1, 0, -2} + cross(x, b));
                },
            .divergence = [b](const point& /*x*/, const point& n) { return 2 * dot(n, b); }};
}

template <class Op>
void check_that_the_current_solves(const Op& op) {
    const manufactured_solution solution(linear_problem(), op);
    const rwg_space space(cube(2), basis::flux);
    const Eigen::VectorXcd V = complex_right_hand_side(solution, space),
                           J = normal_currents(solution.problem(), space);
    const Eigen::MatrixXcd Z = assemble(op, space, fixed_rule{rule_of_degree(13)});
    CHECK((Z * J - V).norm() < 1e-13 * V.norm());
    CHECK(std::abs(J.dot(V) - solution.complex_exact_form()) < 1e-13 * V.norm() * J.norm());
}

TEST_CASE("for a current in the RWG space, Z J_n is the manufactured V of any operator") {
    check_that_the_current_solves(cfie(green, {2, -0.5}, 0.3));
    check_that_the_current_solves(tmfie(green));
    check_that_the_current_solves(efie(gaussian_green{}, 2.0));
    check_that_the_current_solves(lopsided_form{green});
}

TEST_CASE("an operator of one's own shows each order, and each fault") {
    const manufactured_solution solution(plates_problem(), gram<double>{} + lopsided_form{green});
    std::vector<study<double>> studies{{solution, solution_error{.norm = vector_norm::rms}},
                                       {solution, cancellation_error{form::a, symmetric_rule(3)}},
                                       {solution, elimination_error{form::a, symmetric_rule(3)}},
                                       {solution, cancellation_error{form::b, symmetric_rule(1)}},
                                       {solution, elimination_error{form::b, symmetric_rule(1)}}};
    for (const study_result& result : run(studies, {4, 6, 8}))
        CHECK_MESSAGE(result.verdict == verdict::pass, result);
    studies.erase(studies.begin() + 3, studies.end());
    for (study<double>& wanted : studies)
        wanted.fault = kernel_sign_fault();
    for (const study_result& result : run(studies, {4, 6, 8}))
        CHECK_MESSAGE(result.verdict == verdict::fail, result);
    CHECK_THROWS_AS(run(study{solution, solution_error{}, engine::separable}, {4}), argument_error);
}

TEST_CASE("the engines agree on a complex operator, with and without faults") {
    const manufactured_solution solution(prism_problem(70), cfie(green, {2, -0.5}, 0.3));
    detail::study_level<double> level(solution, 3);
    const triangle_rule<double> test = symmetric_rule(4), source = symmetric_rule(6);
    for (const char* fault : {"", "diagonal", "kernel-sign"}) {
        for (const study_measure<double>& measure : std::vector<study_measure<double>>{
                 solution_error{}, cancellation_error<double>{form::a, test, source, true},
                 elimination_error<double>{form::a, test, source}}) {
            const convergence_level pairwise =
                level.measure({solution, measure, engine::pairwise, fault_named(fault)});
            const study<double> other{solution, measure, engine::separable, fault_named(fault)};
            CHECK_MESSAGE(std::abs(level.measure(other).error - pairwise.error) <= 10 * pairwise.round_off,
                          title_of(other));
        }
    }
}

TEST_CASE("correct code never fails a solution study of the EFIE, though its rank fades into rounding") {
    for (const auto& [d, k] : {std::pair{2, 0.1}, std::pair{4, 1.0}}) {
        const manufactured_problem<double> problem = plates_problem();
        const manufactured_solution solution(problem,
                                             efie(manufactured_green<double>(d, problem.rm_squared()), k));
        const auto levels =
            run(study{solution, solution_error{}, engine::separable}, {2, 3, 4, 5, 6, 8, 9, 10, 12}).levels;
        for (std::size_t last = 2; last < levels.size(); ++last)
            for (std::size_t middle = 1; middle < last; ++middle)
                for (std::size_t first = 0; first < middle; ++first)
                    CHECK(judge({levels[first], levels[middle], levels[last]}, 2).verdict != verdict::fail);
    }
}

TEST_CASE("a host's complex matrices give the order of the CFIE's solution") {
    const study wanted{manufactured_solution(cube_problem(), cfie(green, 2.0, 0.25))};
    const auto code = [](double alpha) {
        return [alpha](int /*n*/, const triangle_mesh<double>& mesh) {
            const rwg_space space(mesh, basis::flux);
            return host_level{.space = space,
                              .complex_matrix = assemble(cfie(green, 2.0, alpha), space, exact_polynomial{})};
        };
    };
    // From an independent double-precision model.
    const auto due = doctest::Approx(5.1730943617e-02).epsilon(1e-9);
    CHECK(check_ladder(wanted, {6}, code(0.25)).levels.at(0).error == due);
    CHECK(complex_coefficient_errors(wanted, 6).cwiseAbs().maxCoeff() == due);
    CHECK(check_ladder(wanted, {4, 5, 6}, code(0.75)).verdict == verdict::fail);
    CHECK_THROWS_AS(check_ladder({manufactured_solution(cube_problem(), 2)}, {2}, code(0.25)),
                    argument_error);
}

TEST_CASE("the EFIE needs the divergence only where it is sampled, and a wrong one is refused") {
    manufactured_problem<double> problem = plates_problem();
    const auto op = efie(manufactured_green<double>(1, problem.rm_squared()), 2.0);
    problem.divergence = [right = problem.divergence](const point& x, const point& n) {
        return 1.0001 * right(x, n);
    };
    CHECK_THROWS_AS(manufactured_solution(problem, op), argument_error);

    problem.divergence = {};
    const manufactured_solution solution(problem, op);
    // From an independent double-precision model.
    CHECK(coefficient_errors(study{solution}, 6).cwiseAbs().maxCoeff() ==
          doctest::Approx(3.4338847026e-02).epsilon(1e-8));
    CHECK(run(study{solution, cancellation_error{form::a, symmetric_rule(1)}}, {4, 6, 8}).passed());
    CHECK_THROWS_AS(run(study{solution, elimination_error{form::a, symmetric_rule(1)}}, {4}), argument_error);
    CHECK_THROWS_AS(static_cast<void>(solution.complex_exact_form()), argument_error);
    CHECK_THROWS_AS(manufactured_solution(problem, lopsided_form{green}), argument_error);
}

TEST_CASE("what a study of an operator cannot mean is refused") {
    manufactured_problem<double> leaking = plates_problem();
    leaking.current = [](const point& /*x*/, const point& /*n*/) { return point{0, 1, 0}; };
    CHECK_THROWS_AS(manufactured_solution(leaking, tangential(green)), argument_error);
    CHECK_THROWS_AS(manufactured_solution(plates_problem(), 2), mesh_error);
    CHECK_THROWS_AS(manufactured_solution(cube_problem(), in_blocks({1, 0, 0, 1}, mfie(green))),
                    argument_error);
    CHECK_THROWS_AS(expected_order(study{manufactured_solution(cube_problem(), tmfie(green))}),
                    argument_error);

    const manufactured_solution electric(cube_problem(), efie(green, 2.0));
    CHECK_THROWS_AS(expected_order(study{electric, solution_error{terms::identity}}), argument_error);
    CHECK_THROWS_AS(manufactured_right_hand_side(electric, rwg_space(cube(1))), argument_error);
    CHECK_THROWS_AS(static_cast<void>(electric.scattered_field({})), argument_error);
}

} // namespace study_operator_test
