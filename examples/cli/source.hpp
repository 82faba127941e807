#pragma once

// SOURCE, which most commands share: a mesh file or a built-in body.

#include "command.hpp"

#include <momus/core/decimal.hpp>
#include <momus/geometry/prism.hpp>
#include <momus/geometry/scaled.hpp>
#include <momus/geometry/sphere.hpp>

#include <optional>
#include <string>
#include <vector>

namespace momus {
struct mesh_file;
}

namespace cli {

template <momus::Scalar T>
struct loaded_source {
    momus::triangle_mesh<T> mesh;      ///< facing outward, if it is closed
    std::vector<std::size_t> turned{}; ///< the triangles that faced inward in the file
    std::string defect{};              ///< why it is not a closed body, in the file's labels; else empty
};

struct source_options {
    std::string name;
    std::optional<double> scale, weld_tolerance;
    bool keeps_seams = false;

    void add_to(std::vector<option>& options);

    /// The unknowns of a built-in body, known without building it, so that a command can refuse at once a
    /// matrix that would not fit. Zero for a file.
    [[nodiscard]] double unknowns_hint() const;

    /// Takes any surface that has no repeated face. Turned triangles and notes become warnings, which appear
    /// with the command's result, so that a later refusal is still one line.
    template <momus::Scalar T>
    [[nodiscard]] loaded_source<T> load_any() const {
        const std::optional<body> wanted = built_in();
        loaded_source<T> source = wanted ? loaded_source<T>{build<T>(*wanted)} : cast<T>(load_file());
        apply_scale(source.mesh);
        return source;
    }

    /// Refuses a mesh that is not a closed body.
    template <momus::Scalar T>
    [[nodiscard]] loaded_source<T> load() const {
        loaded_source<T> source = load_any<T>();
        if (!source.defect.empty())
            throw momus::mesh_error(name + ": a closed body is needed, but " + source.defect);
        return source;
    }

    /// Takes repeated faces too, and warns of nothing.
    [[nodiscard]] momus::mesh_file describe() const;

private:
    struct body {
        std::string shape;
        int n;
    };

    [[nodiscard]] std::optional<body> built_in() const;
    [[nodiscard]] momus::mesh_file read_file() const;
    [[nodiscard]] loaded_source<double> load_file() const;

    template <momus::Scalar T>
    void apply_scale(momus::triangle_mesh<T>& mesh) const {
        try {
            if (scale)
                mesh = momus::scaled(mesh, momus::as_written<T>(*scale));
        } catch (const momus::error& failure) {
            throw momus::argument_error(name + ": --scale: " + failure.what());
        }
    }

    template <momus::Scalar T>
    static momus::triangle_mesh<T> build(const body& wanted) {
        if (wanted.shape == "cube")
            return momus::cube<T>(wanted.n);
        if constexpr (momus::ExactScalar<T>)
            throw momus::accuracy_error("exact arithmetic cannot hold the " + wanted.shape +
                                        ": its nodes are not rational");
        else
            return wanted.shape == "prism" ? momus::prism<T>(wanted.n) : momus::sphere<T>(wanted.n);
    }

    template <momus::Scalar T>
    static loaded_source<T> cast(loaded_source<double> source) {
        if constexpr (std::same_as<T, double>)
            return source;
        else
            return {momus::mesh_cast<T>(source.mesh), std::move(source.turned), std::move(source.defect)};
    }
};

} // namespace cli
