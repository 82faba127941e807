#pragma once

#include <momus/geometry/overlap.hpp>

#include <utility>
#include <vector>

namespace momus {

/// The mesh without the parts that lie inside a closed one. If that is a conductor they carry no current, and
/// in a solve they would only hide the field that `null_field` looks for. The nodes stay as they are.
inline triangle_mesh<double> without_enclosed_parts(const triangle_mesh<double>& mesh) {
    const mesh_topology& topology = mesh.topology();
    std::vector<bool> is_enclosed(topology.component_count, false);
    for (const overlap& found : find_overlaps(mesh, 0))
        if (found.kind == overlap::relation::inside)
            is_enclosed[topology.component[found.triangle]] = true;
    std::vector<triangle> kept;
    for (std::size_t t = 0; t < mesh.triangles().size(); ++t)
        if (!is_enclosed[topology.component[t]])
            kept.push_back(mesh.triangles()[t]);
    return {mesh.nodes(), std::move(kept)};
}

} // namespace momus
