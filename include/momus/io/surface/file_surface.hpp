#pragma once

#include <momus/geometry/orientation.hpp>
#include <momus/geometry/overlap.hpp>
#include <momus/geometry/triangle_mesh.hpp>
#include <momus/io/surface/mesh_records.hpp>
#include <momus/io/surface/node_directory.hpp>
#include <momus/io/surface/polygon_split.hpp>
#include <momus/io/surface/skin.hpp>
#include <momus/io/surface/weld.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace momus::detail {

/// A file's faces as triangles, which can still be named as the file names them.
class file_surface {
public:
    /// With no `weld_tolerance`, nodes that the file numbers apart stay apart.
    file_surface(mesh_records records, std::optional<double> weld_tolerance) : records_(std::move(records)) {
        const bool is_skin = records_.faces.empty() && !records_.solids.empty();
        if (is_skin) {
            add_skin(records_);
            note("the file has no surface, so the skin of its volume elements is taken (",
                 records_.solids.size(), " in all)");
        }
        if (records_.faces.empty())
            throw mesh_error(records_.other_elements == 0
                                 ? "the mesh has no triangles"
                                 : text("the mesh has no triangles, only ", records_.other_elements,
                                        " points, lines or volume elements; export its surface too"));
        if (records_.other_elements > 0 && !is_skin)
            note("points, lines and volume elements are left out (", records_.other_elements, " in all)");
        if (records_.curved_faces > 0)
            note("higher-order elements are taken as flat, by their corners (", records_.curved_faces,
                 " in all)");
        std::vector<triangle> triangles = triangulate();
        mesh_.emplace(std::move(records_.nodes), std::move(triangles));
        if (weld_tolerance && std::ranges::any_of(mesh_->edges(), &mesh_edge::is_boundary))
            join_seams(*weld_tolerance);
        repeat_ = first_repeat();
        defect_ = !repeat_.empty() ? repeat_
                                   : closure_defect(mesh_->topology(),
                                                    [this](const mesh_edge& edge) { return name_of(edge); });
        if (!records_.missing_end.empty() && !defect_.empty())
            throw file_error(
                text("the file is truncated: it lacks ", records_.missing_end, ", and ", defect_));
        if (!records_.missing_end.empty())
            note("the file lacks ", records_.missing_end, ", so it may be truncated");
        note_overlaps();
    }

    [[nodiscard]] const std::string& format() const { return records_.format; }
    [[nodiscard]] const std::vector<std::string>& notes() const { return records_.notes; }
    /// Why the surface is not closed, if it is not.
    [[nodiscard]] const std::string& defect() const { return defect_; }
    /// The first face that repeats another, if any does.
    [[nodiscard]] const std::string& repeat() const { return repeat_; }

    triangle_mesh<double> take_mesh() { return std::move(*mesh_); }

private:
    template <class... Parts>
    void note(const Parts&... parts) {
        records_.notes.push_back(text(parts...));
    }

    std::vector<triangle> triangulate() {
        const std::vector<vec3<double>>& nodes = records_.nodes;
        double count = 0;
        for (const face_record& face : records_.faces)
            count += static_cast<double>(face.corner_count - 2);
        require_mesh_size<double>(static_cast<double>(nodes.size()), count);
        part_of_node_.resize(nodes.size());
        const node_directory directory(records_);

        std::vector<triangle> triangles;
        triangles.reserve(records_.faces.size());
        face_of_.reserve(records_.faces.size());
        std::vector<std::size_t> ring;
        std::size_t polygons = 0;
        std::vector<const face_record*> collapsed;
        for (const face_record& face : records_.faces) {
            ring.clear();
            for (const file_label label : records_.corners_of(face)) {
                ring.push_back(directory.at(label, records_, face));
                part_of_node_[ring.back()] = face.part;
            }
            drop_equal_neighbours(nodes, ring);
            if (ring.size() < 3) {
                collapsed.push_back(&face);
                continue;
            }
            polygons += ring.size() > 3 ? 1U : 0U;
            if (ring.size() == 3)
                triangles.push_back({ring[0], ring[1], ring[2]});
            else if (!split_polygon(nodes, ring, triangles))
                throw mesh_error(records_.name_of(face) +
                                 " is degenerate: it has no area, or crosses itself");
            for (; face_of_.size() < triangles.size(); face_of_.push_back(&face))
                require_area(face, triangles[face_of_.size()]);
        }
        if (triangles.empty())
            throw mesh_error(records_.name_of(*collapsed[0]) +
                             " is degenerate: two of its corners are equal");
        if (!collapsed.empty())
            note("faces with two equal corners are dropped, first ", records_.name_of(*collapsed[0]), " (",
                 collapsed.size(), " in all)");
        if (polygons > 0)
            note("quadrilaterals and other polygons are split into triangles (", polygons, " in all)");
        return triangles;
    }

    void require_area(const face_record& face, const triangle& corners) const {
        const triangle_corners<double> at{records_.nodes[corners[0]], records_.nodes[corners[1]],
                                          records_.nodes[corners[2]]};
        if (!is_finite(squared_norm(area_normal(at))))
            throw mesh_error(records_.name_of(face) + " is too large: its area is not finite");
        if (is_degenerate(at))
            throw mesh_error(text(records_.name_of(face), " is degenerate: its corners ", at[0], ", ", at[1],
                                  " and ", at[2], " span no area"));
    }

    void join_seams(double tolerance) {
        std::vector<vec3<double>> nodes = mesh_->nodes();
        require_mesh_size<double>(static_cast<double>(nodes.size()), static_cast<double>(face_of_.size()));
        welded_surface welded = weld(nodes, mesh_->triangles(), part_of_node_, tolerance);
        if (welded.joined == 0)
            return;
        if (records_.has_node_list) {
            const bool closes =
                std::ranges::all_of(find_topology(welded.triangles, nodes.size()).edges,
                                    [](const mesh_edge& edge) { return edge.triangle_count == 2; });
            note("nodes that coincide are joined ", closes ? "to close the surface (" : "along seams (",
                 welded.joined, " in all)");
            for (std::size_t node = 0; node < nodes.size(); ++node)
                nodes[node] = nodes[welded.joined_to[node]];
        } else {
            if (welded.moved > 0)
                note("vertices that meet only within a tolerance are joined (", welded.moved, " in all)");
            drop_joined_nodes(nodes, welded);
        }
        mesh_.emplace(std::move(nodes), std::move(welded.triangles));
    }

    [[nodiscard]] std::string name_of(const mesh_edge& edge) const {
        const auto end = [this](std::size_t node) {
            const std::string place = text(mesh_->nodes()[node]);
            return records_.has_node_list ? text("node ", records_.node_labels[node], ' ', place) : place;
        };
        return text("the edge from ", end(edge.node_a), " to ", end(edge.node_b), " of ",
                    records_.name_of(*face_of_[edge.plus]));
    }

    /// The first of each kind, as a model of many parts may have hundreds.
    void note_overlaps() {
        using relation = overlap::relation;
        const std::vector<overlap> found = find_overlaps(*mesh_);
        for (const relation kind : {relation::crosses, relation::coincides, relation::inside}) {
            const auto first = std::ranges::find(found, kind, &overlap::kind);
            if (first == found.end())
                continue;
            const std::string one = records_.name_of(*face_of_[first->triangle]),
                              other = records_.name_of(*face_of_[first->other_triangle]);
            const std::string count = text(" (", std::ranges::count(found, kind, &overlap::kind), " in all)");
            const std::vector<std::size_t>& part_of = mesh_->topology().component;
            if (part_of[first->triangle] == part_of[first->other_triangle])
                note("a surface crosses itself at ", first->place, ", where ", one, " passes through ", other,
                     count);
            else if (kind == relation::crosses)
                note("two bodies cross near ", first->place, ": the one with ", one, ", and the one with ",
                     other, count);
            else
                note("the surface with ", one, ", at ", first->place,
                     kind == relation::inside ? ", lies inside" : ", lies on", " the one with ", other,
                     count);
        }
    }

    /// Two triangles on the same three nodes have the same three edges.
    [[nodiscard]] std::string first_repeat() const {
        const mesh_topology& topology = mesh_->topology();
        std::map<std::array<std::size_t, 3>, std::size_t> first_with;
        std::string message;
        std::size_t count = 0;
        for (std::size_t t = 0; t < face_of_.size(); ++t) {
            std::array<std::size_t, 3> edges = topology.triangle_edges[t];
            const mesh_edge &a = topology.edges[edges[0]], &b = topology.edges[edges[1]];
            const bool has_one_neighbour_twice =
                a.triangle_count == 2 && a.plus == b.plus && a.minus == b.minus;
            if (!a.is_junction() && !b.is_junction() && !has_one_neighbour_twice)
                continue;
            std::ranges::sort(edges);
            if (const auto [first, is_new] = first_with.try_emplace(edges, t); !is_new && count++ == 0)
                message = text(records_.name_of(*face_of_[t]), " repeats ",
                               records_.name_of(*face_of_[first->second]));
        }
        return count == 0 ? "" : text(message, " (", count, " repeated in all)");
    }

    mesh_records records_;
    std::optional<triangle_mesh<double>> mesh_;
    std::vector<const face_record*> face_of_; ///< [triangle]
    std::vector<std::int64_t> part_of_node_;
    std::string defect_, repeat_;
};

} // namespace momus::detail
