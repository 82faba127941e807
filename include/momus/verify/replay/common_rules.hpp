#pragma once

// The triangle rules that are met in real codes.

#include <momus/quadrature/gauss.hpp>
#include <momus/quadrature/rule_of_degree.hpp>

#include <string>
#include <vector>

namespace momus::detail {

struct named_rule {
    std::string name;
    triangle_rule<double> rule;
};

/// A rule on each of the n² equal parts of the triangle.
inline triangle_rule<double> on_subtriangles(const triangle_rule<double>& rule, int n) {
    triangle_rule<double> made{{}, rule.degree, rule.symmetric};
    for (int a = 0; a < n; ++a) {
        for (int b = 0; a + b < n; ++b) {
            for (const auto& [s, t, weight] : rule.points) {
                made.points.push_back({(a + s) / n, (b + t) / n, weight / (n * n)});
                if (a + b + 1 < n)
                    made.points.push_back({(a + 1 - s) / n, (b + 1 - t) / n, weight / (n * n)});
            }
        }
    }
    return made;
}

/// n by n Gauss–Legendre points on a square, one side of which is collapsed onto a corner.
inline triangle_rule<double> collapsed_square(int n, std::size_t corner) {
    triangle_rule<double> made{{}, 2 * n - 2, false};
    for (const line_point<double>& out : gauss_legendre<double>(n)) {
        for (const line_point<double>& across : gauss_legendre<double>(n)) {
            const std::array at{1 - out.x, out.x * across.x, out.x * (1 - across.x)};
            made.points.push_back(
                {at[(4 - corner) % 3], at[(5 - corner) % 3], 2 * out.x * out.weight * across.weight});
        }
    }
    return made;
}

/// The commonest come first.
inline const std::vector<named_rule>& common_rules() {
    static const std::vector<named_rule> rules = [] {
        std::vector<named_rule> all;
        const auto add_symmetric = [&](const triangle_rule<double>& rule) {
            all.push_back({text("the ", rule.points.size(), "-point rule"), rule});
        };
        for (const int points : symmetric_rule_sizes)
            add_symmetric(symmetric_rule(points));
        all.push_back({"the three edge midpoints", rule_from_orbits<double>({{1.0 / 3, 0.5}}, 2)});
        all.push_back({"the corners, edge midpoints and centroid",
                       rule_from_orbits<double>({{0.45}, {2.0 / 15, 0.5}, {0.05, 0}}, 3)});
        all.push_back({"the 6-point rule of degree 3",
                       rule_from_orbits<double>({{1.0 / 6, 0.659027622374092, 0.231933368553031}}, 3)});
        // Dunavant's rules of degree 8, 9 and 10.
        add_symmetric(rule_from_orbits<double>({{0.144315607677787},
                                                {0.095091634267285, 0.459292588292723},
                                                {0.103217370534718, 0.170569307751760},
                                                {0.032458497623198, 0.050547228317031},
                                                {0.027230314174435, 0.008394777409958, 0.263112829634638}},
                                               8));
        add_symmetric(rule_from_orbits<double>({{0.097135796282799},
                                                {0.031334700227139, 0.489682519198738},
                                                {0.077827541004774, 0.437089591492937},
                                                {0.079647738927210, 0.188203535619033},
                                                {0.025577675658698, 0.044729513394453},
                                                {0.043283539377289, 0.036838412054736, 0.221962989160766}},
                                               9));
        add_symmetric(rule_from_orbits<double>({{0.090817990382754},
                                                {0.036725957756467, 0.485577633383657},
                                                {0.045321059435528, 0.109481575485037},
                                                {0.072757916845420, 0.141707219414880, 0.307939838764121},
                                                {0.028327242531057, 0.025003534762686, 0.246672560639903},
                                                {0.009421666963733, 0.009540815400299, 0.066803251012200}},
                                               10));
        for (const int n : {2, 3, 4})
            all.push_back(
                {text("the centroids of ", n * n, " sub-triangles"), on_subtriangles(symmetric_rule(1), n)});
        for (const int points : {3, 7})
            all.push_back({text("the ", points, "-point rule on 4 sub-triangles"),
                           on_subtriangles(symmetric_rule(points), 2)});
        for (const int n : {2, 3, 4})
            for (std::size_t corner = 0; corner < 3; ++corner)
                all.push_back({text(n, " by ", n, " Gauss points"), collapsed_square(n, corner)});
        for (const int n : {2, 3})
            all.push_back({text(n, " by ", n, " Gauss-Jacobi points"), conical_product<double>(n)});
        return all;
    }();
    return rules;
}

} // namespace momus::detail
