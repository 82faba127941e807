#pragma once

#include <momus/assembly/detail/function_table.hpp>
#include <momus/assembly/rwg_function.hpp>
#include <momus/assembly/selection.hpp>
#include <momus/core/error.hpp>
#include <momus/geometry/element.hpp>
#include <momus/geometry/orientation.hpp>
#include <momus/geometry/triangle_mesh.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace momus {

/// Lets a space take any surface: open, with junctions, or with triangles that face either way.
struct open_or_closed_t {
    explicit open_or_closed_t() = default;
};
inline constexpr open_or_closed_t open_or_closed{};

/// The RWG functions of a mesh. An edge of m triangles has m − 1 of them, so a boundary edge has none.
/// They are in the order of the mesh's edges, unless they come from a table.
template <Scalar T, ElementGeometry<T> Geometry = planar>
class rwg_space {
public:
    using scalar = T;
    using geometry_type = Geometry;

    /// Refuses a mesh that is not closed, or does not face outward.
    explicit rwg_space(triangle_mesh<T> mesh, basis normalization = basis::rwg)
        : rwg_space(std::move(mesh), Geometry{}, normalization) {}

    rwg_space(triangle_mesh<T> mesh, Geometry geometry, basis normalization = basis::rwg)
        : mesh_(std::move(mesh)), geometry_(std::move(geometry)), normalization_(normalization) {
        require_outward(mesh_);
        start();
    }

    rwg_space(open_or_closed_t any, triangle_mesh<T> mesh, basis normalization = basis::rwg)
        : rwg_space(any, std::move(mesh), Geometry{}, normalization) {}

    rwg_space(open_or_closed_t /*any*/, triangle_mesh<T> mesh, Geometry geometry,
              basis normalization = basis::rwg)
        : mesh_(std::move(mesh)), geometry_(std::move(geometry)), normalization_(normalization) {
        try {
            require_outward(mesh_);
        } catch (const mesh_error& failure) {
            defect_ = failure.what();
        }
        start();
    }

    /// The same space with another code's order and signs, on a mesh without junctions. The table must name
    /// each edge of two triangles once. An unknown on a boundary edge is a half function.
    [[nodiscard]] rwg_space renumbered(const std::vector<rwg_unknown>& table) const {
        if (defect_.empty() && table.size() != mesh_.edges().size())
            throw argument_error(detail::text("the table has ", table.size(), " unknowns, but the mesh has ",
                                              mesh_.edges().size(), " edges"));
        std::vector<rwg_function> whole;
        whole.reserve(table.size());
        for (const auto& [node_a, node_b, plus] : table) {
            const std::size_t number = whole.size();
            rwg_function& function = whole.emplace_back(rwg_function{node_a, node_b, plus});
            const std::size_t corner = detail::corner_facing(mesh_.triangles(), plus, function, number);
            const mesh_edge& edge = mesh_.edges()[mesh_.topology().triangle_edges[plus][corner]];
            if (edge.is_junction())
                throw argument_error(detail::text("unknown ", number,
                                                  " is on a junction, so it needs a minus ",
                                                  "triangle too: use with_functions"));
            function.minus_triangle = plus == edge.plus ? edge.minus : edge.plus;
        }
        return with_functions(whole);
    }

    /// The same surface with another code's functions. They must be independent, and able to carry a current
    /// between any two triangles that share an edge.
    [[nodiscard]] rwg_space with_functions(const std::vector<rwg_function>& table) const {
        detail::require_basis(mesh_.triangles(), mesh_.topology(), table);
        rwg_space space = *this;
        space.assign(table);
        return space;
    }

    [[nodiscard]] std::size_t size() const { return unknowns_.size(); }
    [[nodiscard]] const triangle_mesh<T>& mesh() const { return mesh_; }
    [[nodiscard]] const Geometry& geometry() const { return geometry_; }
    [[nodiscard]] basis normalization() const { return normalization_; }
    [[nodiscard]] const std::vector<rwg_unknown>& unknowns() const { return unknowns_; }

    /// Why the mesh is not a closed body that faces outward. It is empty if the mesh is one.
    [[nodiscard]] const std::string& defect() const { return defect_; }

    [[nodiscard]] std::vector<rwg_function> functions() const {
        std::vector<rwg_function> table;
        table.reserve(size());
        for (const auto& [node_a, node_b, plus] : unknowns_)
            table.push_back({node_a, node_b, plus, minus_[table.size()]});
        return table;
    }

    /// The functions that live on triangle t, [i] on the edge opposite corner i. An edge with none has the
    /// factor 0. A triangle with two on one edge is refused: `for_each_piece` serves every surface.
    [[nodiscard]] const std::array<rwg_piece<T>, 3>& pieces(std::size_t t) const {
        if (further_pieces_.contains(t))
            throw argument_error(
                detail::text("triangle ", t, " has several functions on one edge: use ", "for_each_piece"));
        return pieces_[t];
    }

    /// Calls visit(corner, piece) for each function on triangle t, with the corner that faces its edge.
    template <std::invocable<std::size_t, const rwg_piece<T>&> Visit>
    void for_each_piece(std::size_t t, const Visit& visit) const {
        for (std::size_t corner = 0; corner < 3; ++corner)
            if (pieces_[t][corner].factor != T(0))
                visit(corner, pieces_[t][corner]);
        for (auto [at, end] = further_pieces_.equal_range(t); at != end; ++at)
            visit(at->second.first, at->second.second);
    }

    /// The triangles of an unknown: its current flows from the first into the second, which for a half
    /// function is `no_triangle`.
    [[nodiscard]] std::array<std::size_t, 2> support(std::size_t unknown) const {
        return {unknowns_[unknown].plus_triangle, minus_[unknown]};
    }

    [[nodiscard]] surface_point<T> point(std::size_t triangle, const T& s, const T& t) const {
        return geometry_.at(mesh_.corners(triangle), s, t);
    }

private:
    void start() {
        if constexpr (!detail::is_planar<Geometry>)
            for (std::size_t t = 0; t < mesh_.triangles().size(); ++t)
                detail::require_on_surface(mesh_, t, geometry_);
        assign(detail::default_functions(mesh_.topology()));
    }

    void assign(const std::vector<rwg_function>& table) {
        pieces_.assign(mesh_.triangles().size(), {});
        further_pieces_.clear();
        unknowns_.resize(table.size());
        minus_.resize(table.size());
        for (std::size_t i = 0; i < table.size(); ++i) {
            const auto& [node_a, node_b, plus, minus] = table[i];
            unknowns_[i] = {node_a, node_b, plus};
            minus_[i] = minus;
            const T scale = normalization_ == basis::flux
                                ? T(1)
                                : square_root(squared_norm(mesh_.nodes()[node_a] - mesh_.nodes()[node_b]),
                                              "the edge length in an rwg function (the flux basis has none)");
            place(table[i], plus, {i, scale});
            if (minus != no_triangle)
                place(table[i], minus, {i, T(-scale)});
        }
    }

    void place(const rwg_function& function, std::size_t t, const rwg_piece<T>& piece) {
        const std::size_t corner = detail::corner_facing(mesh_.triangles(), t, function, piece.unknown);
        if (pieces_[t][corner].factor == T(0))
            pieces_[t][corner] = piece;
        else
            further_pieces_.insert({t, {corner, piece}});
    }

    triangle_mesh<T> mesh_;
    Geometry geometry_;
    basis normalization_;
    std::string defect_;
    std::vector<rwg_unknown> unknowns_;
    std::vector<std::size_t> minus_;
    std::vector<std::array<rwg_piece<T>, 3>> pieces_;
    std::multimap<std::size_t, std::pair<std::size_t, rwg_piece<T>>> further_pieces_; ///< at junctions
};

namespace detail {

/// Whether any function on triangle t has a place in a selection.
template <Scalar T, class Geometry>
bool carries_any(const rwg_space<T, Geometry>& space, std::size_t t, const std::vector<std::size_t>& places) {
    bool found = false;
    space.for_each_piece(
        t, [&](std::size_t, const rwg_piece<T>& piece) { found |= places[piece.unknown] != unselected; });
    return found;
}

} // namespace detail
} // namespace momus
