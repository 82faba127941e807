#include <support/true_matrix.hpp>

#include <doctest/doctest.h>

#include <numbers>

namespace matrix_checks {

TEST_CASE("a large factor is a scale, also where symmetry makes entries vanish") {
    const subject at(tangential(helmholtz_green(1.0)), rwg_space(sphere<double>(2)));
    for (const complex factor : {complex(376.73), complex(0, -376.73), complex(1e-4)})
        at.expect("an impedance", at.whole * factor, {cause::operator_scale, cause::overall_scale});
}

TEST_CASE("a matrix that was made symmetric, or half filled, is named") {
    const matrix& Z = physical().whole;
    physical().expect("symmetrised", (Z + Z.transpose()) / 2.0, {cause::symmetry});
    physical().expect("upper", Z.triangularView<Eigen::Upper>(), {cause::symmetry});
    physical().expect("real", Z.real(), {cause::real_part});
}

TEST_CASE("entries printed with fixed decimals are recognised") {
    const subject& at = manufactured();
    const matrix printed = at.mapped(
        at.whole, [](std::size_t, std::size_t, complex z) { return std::round(z.real() * 1e7) / 1e7; });
    const check_result result = at.check(printed);
    CHECK(result.assessment == assessment::undecided);
    CHECK(result.causes() == causes{cause::single_precision});
    CHECK(says(result, "only 7 decimals"));
}

TEST_CASE("each cause of a wrong matrix is named alone, be it small or large") {
    for (const subject* at : {&physical(), &manufactured()}) {
        const matrix& Z = at->whole;
        for (const double error : {3 * at->tolerance, 0.3}) {
            CAPTURE(error);
            at->expect("term 1", Z + at->sized(at->one, error), {cause::identity_scale});
            at->expect("term 2", Z + at->sized(at->two, error), {cause::operator_scale});
            at->expect("all", Z * complex(1, error), {cause::overall_scale});
            at->expect("sizes", at->with_factors(Z, [&](std::size_t i) { return 1 + error * std::sin(i); }),
                       {cause::basis_scaling});
            at->expect("parameter", at->one + at->term_2(1 + 3 * error), {cause::wavenumber});
            at->expect("touching", Z + at->sized(at->where_touching(Z), error),
                       {cause::singular_integration});
            at->expect("apart", Z + at->sized(at->two - at->where_touching(at->two), error),
                       {cause::regular_integration});
            const matrix strays = at->mapped(Z, [](std::size_t i, std::size_t j, complex) {
                return i % 31 == 4 && j == 2 * i % 67 ? 1 : 0;
            });
            at->expect("strays", Z + at->sized(strays, error), {cause::isolated_entries});
            at->expect("even noise", Z + at->sized(at->noise_times(matrix::Ones(Z.rows(), Z.cols())), error),
                       {cause::unknown});
            at->expect("proportional noise", Z + at->sized(at->noise_times(Z), error), {cause::unknown});
        }
        at->expect("transpose", Z.transpose(), {cause::transposed});
        at->expect("signs", at->with_factors(Z, some_turned), {cause::basis_sign});
        at->expect("one sign", at->with_factors(Z, [](std::size_t i) { return i == 9 ? -1 : 1; }),
                   {cause::basis_sign});
        at->expect("1 point", at->one + at->term_2(1, symmetric_rule(1)), {cause::coarse_quadrature});
    }
}

TEST_CASE("rules other than Dunavant's are replayed") {
    const subject& at = manufactured();
    const triangle_rule<double> midsides{{{0.5, 0, 1.0 / 3}, {0, 0.5, 1.0 / 3}, {0.5, 0.5, 1.0 / 3}}, 2};
    at.expect("midsides", at.one + at.term_2(1, midsides), {cause::coarse_quadrature});
    at.expect("Gauss product", at.one + at.term_2(1, detail::conical_product<double>(3)),
              {cause::coarse_quadrature});
    CHECK(says(at.check(at.one + at.term_2(1, symmetric_rule(7))), "the 7-point rule"));
}

TEST_CASE("a wrong number that leaves a rule symmetric is not taken for a scale") {
    const rwg_space space(cube<double>(3));
    triangle_rule<double> mistyped = symmetric_rule(7), rounded = mistyped;
    mistyped.points[0].weight += 5e-3;
    for (auto& [s, t, weight] : rounded.points)
        s = detail::to_single(s), t = detail::to_single(t), weight = detail::to_single(weight);
    for (const terms which : {terms::both, terms::identity, terms::integral}) {
        const auto op = mfie(manufactured_green<double>(2, 3.0), which);
        for (const auto& [rule, due] :
             {std::pair(mistyped, cause::regular_integration), {rounded, cause::single_precision}}) {
            const check_result result = check_matrix(assemble(op, space, fixed_rule{rule}), op, space);
            INFO(result);
            CHECK(result.causes().at(0) == due);
        }
    }
    const auto op = mfie(helmholtz_green(2.0));
    const check_result result = check_matrix(assemble(op, space, fixed_rule{mistyped}), op, space);
    INFO(result);
    CHECK(result.causes().at(0) == cause::regular_integration);
}

TEST_CASE("causes are told apart when they come together") {
    const subject& at = physical();
    const matrix ordinary =
        at.whole + at.sized(at.noise_times(at.where_touching(at.two)), 1.3 * at.tolerance);
    at.expect("nothing else", ordinary, {cause::singular_integration});
    at.expect("term 1", ordinary + at.sized(at.one, 5e-2), {cause::identity_scale});
    at.expect("term 2", ordinary + at.sized(at.two, 5e-3), {cause::operator_scale});
    at.expect("time", ordinary.conjugate(), {cause::conjugated});
    at.expect("both scales", 2 * at.one + 1.1 * at.two, {cause::identity_scale, cause::operator_scale});
    at.expect("signs", at.with_factors(at.one - at.two, some_turned),
              {cause::basis_sign, cause::operator_scale});
    at.expect("adjoint", at.whole.adjoint(), {cause::conjugated, cause::transposed});
    at.expect("k", at.one + at.term_2(2.25).conjugate(), {cause::conjugated, cause::wavenumber});
    at.expect("noise", at.whole + at.one + at.sized(at.noise_times(at.whole), 0.02), {cause::identity_scale});
}

TEST_CASE("the evidence gives the fitted numbers and what the matrix would fit as") {
    const subject& at = physical();
    CHECK(says(at.check(at.whole + at.one), "the Gram matrix is 2.000 times the reference"));
    CHECK(says(at.check(at.one + 4 * std::numbers::pi * at.two), "K is 12.57 times"));
    CHECK(says(at.check(at.one + at.term_2(complex(1, -0.125))), "k = 2-0.25j"));
    const auto suggestion = [&](const matrix& Z, const check_options& options = {}) {
        return at.check(Z, options).suggestion.value_or(matrix_identity{operator_kind::pmchwt});
    };
    CHECK(suggestion(at.whole.conjugate()).time == time_convention::minus_iwt);
    CHECK(suggestion(at.whole, {.time = time_convention::minus_iwt, .factor = {complex(0, 3)}}).time ==
          time_convention::plus_jwt);
    const std::vector<double> lengths = detail::edge_lengths(at.space);
    const matrix_identity flux =
        suggestion(-at.with_factors(at.whole, [&](std::size_t i) { return 1 / lengths[i]; }));
    CHECK((flux.kind == operator_kind::mfie && flux.normalization == basis::flux && flux.factor == -1.0));
    CHECK(suggestion(assemble(tangential(helmholtz_green(2.0)), at.space, to_tolerance{})).kind ==
          operator_kind::tangential);
    CHECK_FALSE(at.check(at.whole + at.one).suggestion);
}

TEST_CASE("the error is placed in its class, its entry and its triangles") {
    const subject& at = physical();
    matrix Z = at.whole;
    Z(3, 3) += 0.01 * row_sum_norm(at.whole);
    const check_result result = at.check(Z);
    CHECK(result.error == doctest::Approx(0.01).epsilon(1e-5));
    CHECK(result.classes.at(0).entries == 5 * at.space.size());
    CHECK(result.classes.at(0).error == doctest::Approx(0.01).epsilon(1e-5));
    CHECK(result.classes.at(1).error < 1e-5);
    CHECK(result.worst.at(0).row == 3);
    CHECK(result.worst.at(0).value == Z(3, 3));
    CHECK(result.worst.at(0).source_triangles == at.space.support(3));
    CHECK(result.map.cells(3, 3) == result.worst.at(0).error);
}

TEST_CASE("rounding to single precision is named in each of its forms") {
    const subject& at = manufactured();
    const auto first_cause = [&](const matrix& Z, int digits = 17) {
        return at.check(Z, {.stored_digits = digits}).causes().at(0);
    };
    CHECK(first_cause(at.mapped(at.whole, [](std::size_t, std::size_t, complex z) {
              return detail::to_single(z.real());
          })) == cause::single_precision);
    CHECK(first_cause(at.mapped(at.whole, [](std::size_t, std::size_t,
                                             complex z) { return std::stod(detail::text(z.real())); }),
                      6) == cause::single_precision);
    CHECK(first_cause(at.one + at.two * (std::numbers::pi / std::numbers::pi_v<float>)) ==
          cause::single_precision);
    CHECK(first_cause(at.one + at.two * (1 + 1e-7)) == cause::operator_scale);
    std::vector<vec3<double>> nodes = at.space.mesh().nodes();
    for (vec3<double>& x : nodes)
        x = {detail::to_single(x.x), detail::to_single(x.y), detail::to_single(x.z)};
    const rwg_space<double> rounded({nodes, at.space.mesh().triangles()}, basis::flux);
    CHECK(says(at.check(assemble(mfie(manufactured_green<double>(3, 5.0)), rounded, to_tolerance{})),
               "nodes rounded"));
}

TEST_CASE("a uniform mesh does not make one cause pass for another") {
    const rwg_space space(cube<double>(2), basis::flux);
    const subject at(tangential(manufactured_green<double>(2, 3.0)), space);
    at.expect("Rm", at.term_2(std::sqrt(3 / 5.7)), {cause::wavenumber});

    const auto identity = mfie(manufactured_green<double>(1, 3.0), terms::identity);
    const matrix rounded = assemble(identity, space, exact_polynomial{}).unaryExpr(&detail::to_single);
    CHECK(check_matrix(rounded, identity, space).causes() == causes{cause::single_precision});
}

TEST_CASE("a symmetric matrix is never called transposed, nor a real one conjugated") {
    const subject at(tangential(manufactured_green<double>(2, 5.0)), rwg_space(probe_mesh()));
    at.expect("nothing", at.whole.adjoint(), {});
    at.expect("sign", -at.whole.adjoint(), {cause::operator_scale, cause::overall_scale});
    matrix Z = at.whole;
    Z.row(5) += at.sized(at.noise_times(Z), 0.1).row(5);
    at.expect("a row", Z, {cause::isolated_entries});
}

TEST_CASE("a matrix in another order points to the table of unknowns") {
    const subject& truth = physical();
    const check_result result =
        check_matrix(matrix(truth.whole.reverse()), mfie(helmholtz_green(2)), truth.space);
    CHECK(result.causes() == causes{cause::renumbered});
    CHECK(says(result, "table of unknowns"));
}

/// The gradient of the physical kernel without its factor 1 + jkR.
struct forgetful_green {
    using scalar = double;
    static constexpr bool singular = true;
    [[nodiscard]] static complex gradient_factor(double squared_distance) {
        const double r = std::sqrt(squared_distance);
        return std::polar(1 / (4 * std::numbers::pi * r * r * r), -2 * r);
    }
    [[nodiscard]] static double wavenumber() { return 2; }
};

TEST_CASE("a kernel of another shape is named") {
    const rwg_space space(probe_mesh());
    const check_result result = check_matrix(assemble(mfie(forgetful_green{}), space, to_tolerance{1e-4}),
                                             mfie(helmholtz_green(2)), space);
    CHECK_MESSAGE(result.causes() == causes{cause::kernel}, result);
}

} // namespace matrix_checks
