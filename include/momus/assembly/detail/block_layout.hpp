#pragma once

// From the rows and columns that are asked of an operator to those that are asked of its forms.

#include <momus/assembly/selection.hpp>
#include <momus/assembly/tiles/placement.hpp>
#include <momus/core/detail/parts.hpp>

#include <complex>
#include <vector>

namespace momus::detail {

/// Some rows or columns of an operator with one or more components.
struct component_selection {
    selection unknowns;                           ///< of the space: each that any component wants
    std::vector<std::vector<std::size_t>> places; ///< [component][i]: where `unknowns[i]` goes, if anywhere

    component_selection(const selection& chosen, std::size_t size, std::size_t components)
        : places(components) {
        const std::vector<std::size_t> place_of = places_in(chosen, components * size);
        std::vector<bool> seen(size, false);
        for (const std::size_t number : chosen) {
            const std::size_t unknown = number % size;
            if (seen[unknown])
                continue;
            seen[unknown] = true;
            unknowns.push_back(unknown);
            for (std::size_t component = 0; component < components; ++component)
                places[component].push_back(place_of[component * size + unknown]);
        }
    }
};

template <class Entry>
struct block_layout {
    matrix_view<Entry> matrix;
    component_selection rows, columns;

    /// For a form with entries of this type, and a weight in each block. A real form goes to the real and the
    /// imaginary parts of a complex matrix in turn.
    template <class FormEntry, class T>
    [[nodiscard]] std::vector<placement<FormEntry>>
    placements(const std::vector<std::complex<T>>& weights) const {
        std::vector<placement<FormEntry>> found;
        for (std::size_t block = 0; block < weights.size() && matrix.rows * matrix.columns > 0; ++block) {
            const auto add = [&](const matrix_view<FormEntry>& view, const FormEntry& weight) {
                if (weight != FormEntry())
                    found.push_back({view, weight, rows.places[block / rows.places.size()],
                                     columns.places[block % rows.places.size()]});
            };
            if constexpr (std::same_as<FormEntry, Entry>) {
                add(matrix, as_entry<Entry>(weights[block]));
            } else {
                add(part_view<T>(0), weights[block].real());
                add(part_view<T>(1), weights[block].imag());
            }
        }
        return found;
    }

private:
    template <class T>
    [[nodiscard]] matrix_view<T> part_view(std::size_t part) const {
        static_assert(sizeof(Entry) == 2 * sizeof(T));
        return {reinterpret_cast<T*>(matrix.data) + part, matrix.rows, matrix.columns, 2 * matrix.row_stride,
                2 * matrix.column_stride};
    }
};

} // namespace momus::detail
