#include "support/rule_error.hpp"

#include <momus/assembly/pair_block.hpp>
#include <momus/core/quad.hpp>
#include <momus/geometry/sphere.hpp>
#include <momus/physics/helmholtz_green.hpp>

#include <doctest/doctest.h>

using momus::quad;

TEST_CASE("quad rules, constants and meshes are good to 30 digits") {
    for (const int degree : {1, 2, 3, 4, 5, 6, 7, 15})
        CHECK(support::error_up_to_degree(momus::rule_of_degree<quad>(degree)) < 1e-31);
    CHECK(abs(momus::pi<quad>() - quad("3.14159265358979323846264338327950288")) < 1e-33);
    CHECK(abs(momus::as_written<quad>(-0.1) + quad(1) / 10) < 1e-34);
    const quad edge_squared = 2 - 2 / sqrt(quad(5));
    CHECK(abs(surface_area(momus::sphere<quad>(1)) - 5 * sqrt(quad(3)) * edge_squared) < 1e-31);
}

TEST_CASE("the physical kernel keeps its digits in quad at small kR") {
    const quad k("1e-10");
    const quad series = -k * k * k / (12 * momus::pi<quad>()) * (1 - k * k / 10);
    CHECK(abs(momus::helmholtz_green(k).gradient_factor(quad(1)).imag() / series - 1) < 1e-32);
}

// The value is from the inner integral in closed form and the outer by a tanh-sinh rule, in 36-digit
// arithmetic.
TEST_CASE("the block of a pair that shares an edge reaches 25 digits in quad") {
    const momus::triangle_corners<quad> floor{{{0, 0, 0}, {0, 1, 0}, {1, 0, 0}}};
    const momus::triangle_corners<quad> wall{{{0, 0, 0}, {1, 0, 0}, {0, 0, 1}}};
    const auto pair = pair_block(momus::mfie(momus::helmholtz_green(quad(0))), floor, wall, 1e-25);
    CHECK(abs(pair.block(1, 2).real() - quad("-0.04882175550949541425205407781132")) < 1e-27);
    CHECK(pair.error_estimate < 1e-25);
}

// ∬ 1/R over a triangle with itself is 4A²/3 Σ ln((a + b + c)/(b + c − a))/a, summed over its sides a.
TEST_CASE("so does the scalar potential of a triangle with itself") {
    const momus::triangle_corners<quad> right{{{0, 0, 0}, {4, 0, 0}, {0, 3, 0}}};
    const quad mean = (log(quad(2)) / 3 + log(quad(3)) / 4 + log(quad(6)) / 5) * 4 / 3;
    const momus::single_layer<momus::helmholtz_green<quad>> charges{
        momus::helmholtz_green(quad(0)), {}, quad(1)};
    const auto pair = pair_block(charges, right, right, 1e-25, momus::basis::flux);
    CHECK(abs(pair.block(0, 1).real() * 4 * momus::pi<quad>() / mean - 1) < 1e-25);
}

// The static K vanishes between two currents that each circle a node, as the field of one is a gradient.
TEST_CASE("so do the blocks of pairs that share a vertex") {
    const momus::triangle_mesh<quad> bipyramid(
        {{8, 0, 1}, {-4, 7, 0}, {-3, -8, 0}, {1, 0, 9}, {0, 2, -10}},
        {{3, 0, 1}, {3, 1, 2}, {3, 2, 0}, {4, 1, 0}, {4, 2, 1}, {4, 0, 2}});
    const auto op = momus::tangential(momus::helmholtz_green(quad(0)));
    quad work = 0;
    quad largest = 0;
    for (std::size_t upper = 0; upper < 3; ++upper) {
        for (std::size_t lower = 3; lower < 6; ++lower) {
            const auto block = pair_block(op, bipyramid, upper, lower, 1e-24, momus::basis::flux).block;
            const quad share = (block(1, 1) - block(1, 2) - block(2, 1) + block(2, 2)).real();
            work += share;
            largest = std::max(largest, abs(share));
        }
    }
    CHECK(abs(work) < 1e-25 * largest);
}
