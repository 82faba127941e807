#include <momus/io/pair_timing_files.hpp>
#include <momus/physics/helmholtz_green.hpp>

#include <doctest/doctest.h>

#include <sstream>

namespace pair_benchmark_test {

using corners = momus::triangle_corners<double>;
using block = std::array<std::array<std::complex<double>, 3>, 3>;

/// The Gram matrix of unit-flux functions, from the second moments of a triangle, times a factor.
auto gram_times(double factor) {
    return [factor](const corners& test, const corners& source) {
        const auto centre = (1.0 / 3) * (test[0] + test[1] + test[2]);
        double spread = 0;
        for (const auto& corner : test)
            spread += squared_norm(corner - centre) / 12;
        block entries{};
        for (std::size_t k = 0; k < 9 && test == source; ++k)
            entries[k / 3][k % 3] = factor * (spread + dot(centre - test[k / 3], centre - test[k % 3])) /
                                    (2 * norm(area_normal(test)));
        return entries;
    };
}

/// The EFIE on unit-flux functions at k = 1, by the same rule on both triangles.
auto product_rule(int degree) {
    return [rule = momus::rule_of_degree(degree)](const corners& test, const corners& source) {
        block entries{};
        for (const auto& p : rule.points) {
            for (const auto& q : rule.points) {
                const auto x = momus::planar{}.at(test, p.s, p.t).position,
                           y = momus::planar{}.at(source, q.s, q.t).position;
                const double r = norm(x - y);
                const auto jg = std::complex(std::sin(r), std::cos(r)) / (4 * std::numbers::pi * r);
                for (std::size_t k = 0; k < 9; ++k)
                    entries[k / 3][k % 3] +=
                        p.weight * q.weight * jg * (dot(x - test[k / 3], y - source[k % 3]) / 4 - 1);
            }
        }
        return entries;
    };
}

momus::pair_benchmark of_gram() {
    return momus::pair_benchmark(momus::gram<double>{},
                                 {.tolerances = {}, .normalization = momus::basis::flux});
}

double digits(const momus::pair_benchmark& routines, const std::string& name) {
    for (const momus::pair_case& one : routines.cases())
        if (one.routine + '/' + one.setting + '/' + one.pair == name)
            return one.digits;
    throw std::out_of_range(name);
}

TEST_CASE("the sample pairs touch as their names say, and slivers are thin") {
    const auto pairs = momus::sample_pairs(2);
    const std::array shared{3, 2, 1, 0, 0};
    const std::array<std::string, 5> kinds{"self", "edge", "vertex", "near", "far"};
    REQUIRE(pairs.size() == 10);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        const momus::sample_pair& pair = pairs[i];
        CHECK(pair.name == kinds[i % 5] + (i < 5 ? "/regular" : "/sliver"));
        CHECK(std::ranges::count_if(pair.source, [&](const auto& corner) {
                  return std::ranges::count(pair.test, corner) > 0;
              }) == shared[i % 5]);
        for (const corners& triangle : {pair.test, pair.source})
            CHECK(norm(area_normal(triangle)) / 4 / (i < 5 ? 0.8 : 0.05) == doctest::Approx(1).epsilon(0.05));
    }
}

TEST_CASE("a known error gives its digits, and a wrong routine gets none") {
    auto routines = of_gram();
    routines.add("scaled", {1.0, 1.0001, -1.0, 2.5}, gram_times);
    routines.add("NaN", gram_times(std::numeric_limits<double>::quiet_NaN()));
    for (const std::string pair : {"self/regular", "self/sliver"}) {
        CHECK(digits(routines, "scaled/1/" + pair) > 12);
        CHECK(digits(routines, "scaled/1.0001/" + pair) == doctest::Approx(4));
        for (const std::string wrong : {"scaled/-1/", "scaled/2.5/", "NaN/-/"})
            CHECK(digits(routines, wrong + pair) == 0);
    }

    routines.add("never zero", [](const corners& test, const corners&) { return gram_times(1)(test, test); });
    CHECK(digits(routines, "scaled/1/far/sliver") > 12);
    CHECK(digits(routines, "never zero/-/far/sliver") == doctest::Approx(0));
}

TEST_CASE(
    "a product rule converges on far pairs and fails on singular ones, where Momus keeps its tolerance") {
    momus::pair_benchmark routines(momus::efie(momus::helmholtz_green(1.0)),
                                   {.tolerances = {1e-4}, .normalization = momus::basis::flux});
    routines.add("Gauss", {1, 13}, product_rule);
    for (const std::string shape : {"regular", "sliver"}) {
        CHECK(digits(routines, "Gauss/1/far/" + shape) < 5);
        CHECK(digits(routines, "Gauss/13/far/" + shape) > 11);
        CHECK(digits(routines, "Gauss/13/edge/" + shape) < 5);
        CHECK(digits(routines, "Gauss/13/self/" + shape) == 0);
    }
    for (const momus::pair_case& one : routines.cases()) {
        CHECK(one.reference_digits > 10);
        CHECK(one.digits <= one.reference_digits);
        CHECK((one.routine != "Momus" || one.digits > 4));
    }
}

TEST_CASE("timings print, and become a table, a plot and JSON") {
    auto routines = of_gram();
    const std::string name = "a \"quoted\" name";
    routines.add(name, {1.01, 1.0}, gram_times);
    const momus::pair_timings timings = routines.measure(1e-5);
    REQUIRE(timings.size() == 20);

    std::ostringstream printed;
    printed << timings;
    CHECK(printed.str().find("1.01     2.0") != std::string::npos);
    CHECK(printed.str().find(">13.") != std::string::npos);
    CHECK(to_table(timings)[1][3] == "2.0");

    const momus::plot figure = to_plot(timings, "self/sliver");
    REQUIRE(figure.series.size() == 1);
    REQUIRE(figure.series[0].points.size() == 2);
    CHECK(figure.series[0].points[0].y == doctest::Approx(2));
    CHECK(to_svg(figure).find("correct digits") != std::string::npos);
    CHECK_THROWS_AS(to_plot(timings, "self"), momus::argument_error);

    const auto document = nlohmann::json::parse(to_json_text(timings));
    const auto& first = document.at("cases").at(0);
    CHECK(document.at("version").get<int>() == 1);
    CHECK(first.at("routine").get<std::string>() == name);
    CHECK(first.at("digits").get<double>() == doctest::Approx(2));
    CHECK(first.at("seconds").get<double>() == timings[0].seconds);
}

TEST_CASE("a benchmark refuses what it cannot measure, and keeps its cases") {
    auto routines = of_gram();
    const auto of_side = [](int side) {
        return [side](const corners&, const corners&) { return Eigen::MatrixXd::Zero(side, side); };
    };
    CHECK_THROWS_AS(routines.add("sized", {3, 2}, of_side), momus::argument_error);
    CHECK(routines.cases().empty());
    CHECK_THROWS_AS((void)routines.measure(0), momus::argument_error);
    CHECK_THROWS_AS(momus::sample_pairs(-1), momus::argument_error);
    CHECK_THROWS_AS(momus::pair_benchmark(momus::gram<double>{}, {.pairs = {}}), momus::argument_error);
    CHECK_THROWS_AS(momus::pair_benchmark(momus::in_blocks({1, 0, 0, 1}, momus::gram<double>{})),
                    momus::argument_error);
}

} // namespace pair_benchmark_test
