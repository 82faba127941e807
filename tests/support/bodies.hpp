#pragma once

#include <momus/core/matrix.hpp>
#include <momus/geometry/triangle_mesh.hpp>

#include <functional>
#include <random>

namespace support {

using mesh = momus::triangle_mesh<double>;
using point = momus::vec3<double>;

inline mesh tetrahedron() {
    return {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}};
}

/// The rectangle [0, a] × [0, b] in the plane z = 0, cut into m by n cells.
inline mesh plate(double a, double b, std::size_t m, std::size_t n) {
    std::vector<point> nodes;
    std::vector<momus::triangle> triangles;
    for (std::size_t i = 0; i <= m; ++i) {
        for (std::size_t j = 0; j <= n; ++j) {
            const std::size_t at = nodes.size();
            nodes.push_back({a * double(i) / double(m), b * double(j) / double(n), 0});
            if (i < m && j < n)
                triangles.insert(triangles.end(), {{at, at + n + 1, at + n + 2}, {at, at + n + 2, at + 1}});
        }
    }
    return {nodes, triangles};
}

/// Three fins of two triangles each on one edge, which face every way.
inline mesh three_fins() {
    return {{{0, 0, 0},
             {0, 1, 0},
             {1, 0, 0},
             {0.9, 1.1, 0},
             {-0.7, 0, 0.2},
             {-0.8, 1, 0.3},
             {0.1, 0, 1},
             {0.1, 0.9, 0.8}},
            {{0, 1, 2}, {1, 2, 3}, {0, 1, 4}, {1, 5, 4}, {1, 0, 6}, {1, 6, 7}}};
}

inline mesh moved(const mesh& body, const std::function<point(const point&)>& move) {
    std::vector<point> nodes = body.nodes();
    for (point& node : nodes)
        node = move(node);
    return {nodes, body.triangles()};
}

inline mesh stretched(const mesh& body, const point& by) {
    return moved(body, [&](const point& x) { return point{by.x * x.x, by.y * x.y, by.z * x.z}; });
}

/// The unit cube in 48 triangles, on which other codes' matrices are known.
inline mesh reference_cube() {
    const std::vector<double> halves{0, 0, 0, 0, 1, 1, 0, 1, 0, 0, 0, 1, 0, 1, 2, 0, 0, 2, 0, 2,
                                     1, 0, 2, 0, 0, 2, 2, 2, 0, 0, 2, 1, 0, 2, 1, 1, 2, 0, 1, 2,
                                     1, 2, 2, 0, 2, 2, 2, 0, 2, 2, 1, 2, 2, 2, 1, 0, 1, 1, 0, 0,
                                     1, 0, 2, 1, 2, 1, 1, 2, 0, 1, 2, 2, 1, 1, 0, 1, 1, 2};
    const std::vector<int> corners{
        1,  2,  3,  1,  4,  2,  4,  5,  2,  4,  6,  5,  3,  7,  8,  3,  2,  7,  2,  9,  7,  2,  5,  9,
        10, 11, 12, 10, 12, 13, 13, 12, 14, 13, 14, 15, 11, 16, 17, 11, 17, 12, 12, 17, 18, 12, 18, 14,
        1,  19, 4,  1,  20, 19, 20, 13, 19, 20, 10, 13, 4,  21, 6,  4,  19, 21, 19, 15, 21, 19, 13, 15,
        8,  7,  22, 8,  22, 23, 23, 22, 17, 23, 17, 16, 7,  9,  24, 7,  24, 22, 22, 24, 18, 22, 18, 17,
        1,  25, 20, 1,  3,  25, 3,  23, 25, 3,  8,  23, 20, 11, 10, 20, 25, 11, 25, 16, 11, 25, 23, 16,
        6,  21, 26, 6,  26, 5,  5,  26, 24, 5,  24, 9,  21, 15, 14, 21, 14, 26, 26, 14, 18, 26, 18, 24};
    return stretched(momus::mesh_from_arrays(halves, corners, 1), {0.5, 0.5, 0.5});
}

inline mesh jittered(const mesh& body, double amount, unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> shift(-amount, amount);
    return moved(body, [&](const point& x) {
        return x + point{shift(random), shift(random), shift(random)};
    });
}

/// Two bodies in one mesh, the second shifted.
inline mesh side_by_side(const mesh& first, const mesh& second, const point& shift) {
    std::vector<point> nodes = first.nodes();
    std::vector<momus::triangle> triangles = first.triangles();
    for (const auto& [a, b, c] : second.triangles())
        triangles.push_back({a + nodes.size(), b + nodes.size(), c + nodes.size()});
    for (const point& node : second.nodes())
        nodes.push_back(node + shift);
    return {nodes, triangles};
}

/// In the largest-row-sum norm.
template <class Entry>
double relative_error(const momus::dense_matrix<Entry>& matrix, const momus::dense_matrix<Entry>& truth) {
    const auto norm = [](const momus::dense_matrix<Entry>& m) {
        return m.cwiseAbs().rowwise().sum().template maxCoeff<Eigen::PropagateNaN>();
    };
    return norm(matrix - truth) / norm(truth);
}

} // namespace support
