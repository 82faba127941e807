#include <momus/geometry/overlap.hpp>
#include <momus/geometry/prism.hpp>
#include <momus/geometry/sphere.hpp>

#include <doctest/doctest.h>

namespace overlap_test {

using namespace momus;
using relation = overlap::relation;

/// A body, and then a copy of it that is scaled and moved.
std::vector<overlap> with_copy(const triangle_mesh<double>& body, double scale, const vec3<double>& shift) {
    std::vector<vec3<double>> nodes = body.nodes();
    std::vector<triangle> triangles = body.triangles();
    for (const auto& [a, b, c] : body.triangles())
        triangles.push_back({a + nodes.size(), b + nodes.size(), c + nodes.size()});
    for (const vec3<double>& node : body.nodes())
        nodes.push_back(scale * node + shift);
    return find_overlaps({nodes, triangles});
}

TEST_CASE("bodies that are apart or only touch do not overlap") {
    CHECK(find_overlaps(sphere(12)).empty());
    CHECK(with_copy(sphere(3), 1, {1.5, 1.5, 0}).empty());
    for (const vec3<double>& shift :
         {vec3<double>{1, 0, 0}, {1, 0.3, 0.4}, {1, 1, 0.2}, {1, 1, 1}, {-1, -0.25, 0}})
        CHECK(with_copy(cube(2), 1, shift).empty());
}

TEST_CASE("bodies that cross are found, with a place on both") {
    const std::vector<overlap> found = with_copy(sphere(8), 1, {1.2, 0, 0});
    REQUIRE(found.size() == 1);
    CHECK(found[0].kind == relation::crosses);
    CHECK(found[0].place.x == doctest::Approx(0.6).epsilon(0.01));
    CHECK(norm(found[0].place) == doctest::Approx(1).epsilon(0.01));
    // These meet only along the edges of their triangles, or in the planes of their faces.
    for (const vec3<double>& shift : {vec3<double>{0.5, 0.5, 0.5}, {0.5, 0, 0}, {0.3, 0, 0}})
        CHECK(with_copy(cube(2), 1, shift).at(0).kind == relation::crosses);
}

TEST_CASE("a surface inside another, or on it, is found") {
    const std::size_t count = sphere(2).triangles().size();
    for (const double scale : {0.99, 3.0}) {
        const std::vector<overlap> found = with_copy(sphere(2), scale, {0, 0, 0});
        REQUIRE(found.size() == 1);
        CHECK(found[0].kind == relation::inside);
        CHECK((found[0].triangle >= count) == (scale < 1));
    }
    CHECK(with_copy(cube(2), 1, {0, 0, 0}).at(0).kind == relation::coincides);
}

TEST_CASE("a surface that crosses itself is found, unless it is too large to search") {
    std::vector<vec3<double>> nodes = sphere(2).nodes();
    nodes[0] = -1.5 * nodes[0] + vec3<double>{0.1, 0.07, 0.03};
    const triangle_mesh<double> pierced(nodes, sphere(2).triangles());
    CHECK(find_overlaps(pierced).at(0).kind == relation::crosses);
    CHECK(find_overlaps(pierced, 10).empty());
}

} // namespace overlap_test
