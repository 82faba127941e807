#pragma once

#include <momus/io/arrays/mesh_choice.hpp>
#include <momus/io/detail/input_file.hpp>
#include <momus/io/formats/gmsh.hpp>
#include <momus/io/formats/nastran.hpp>
#include <momus/io/formats/obj.hpp>
#include <momus/io/formats/off.hpp>
#include <momus/io/formats/plain_lists.hpp>
#include <momus/io/formats/stl.hpp>
#include <momus/io/formats/unv.hpp>
#include <momus/io/formats/vtk_legacy.hpp>

#include <array>
#include <string>
#include <string_view>

namespace momus::detail {

using mesh_reader = mesh_records (*)(std::string_view);

inline constexpr std::string_view mesh_formats_read =
    "Momus reads Gmsh 2.2 and 4.1, STL, OBJ, OFF, Nastran, I-DEAS UNV, legacy VTK, and lists or arrays of "
    "nodes and triangles";

/// Refuses, by name, a format that people are likely to bring.
inline void refuse_foreign_mesh(std::string_view line) {
    constexpr std::array<std::array<std::string_view, 2>, 9> formats{{
        {"$NOD\n", "a Gmsh 1 mesh"},
        {"ply\n", "a PLY mesh"},
        {"(0", "a Fluent mesh"},
        {"(1", "a Fluent mesh"},
        {"*Heading", "an Abaqus input file"},
        {"MeshVersionFormatted", "a Medit mesh"},
        {"ISO-10303", "a STEP model, which must be meshed first"},
        {"<?xml", "an XML file"},
        {"<VTKFile", "a VTK file in XML"},
    }};
    for (const auto& [start, what] : formats)
        if (begins_with(std::string(line) + '\n', start))
            throw file_error(text("this is ", what, "; ", mesh_formats_read));
}

/// The reader for the first line that only one format could have, or null.
inline mesh_reader reader_for_text(std::string_view contents) {
    text_scanner in(contents);
    for (bool is_first = true; in.has_more();) {
        const std::string_view line = trimmed(in.line());
        const std::string_view word = text_scanner(line).word();
        if (is_word(line, "$MeshFormat"))
            return read_gmsh;
        if (is_word(word, "MESH") && lower_case(line).find("elemtype") != std::string::npos)
            throw file_error(text("this is a GiD mesh, not a Gmsh one; ", mesh_formats_read));
        if (is_first) {
            refuse_foreign_mesh(line);
            if (begins_with(line, "# vtk DataFile"))
                return read_vtk;
            if (begins_with(line, "solid"))
                return read_ascii_stl;
            if (const std::size_t length = off_keyword_length(word);
                length > 0 && (length == word.size() || is_digit(word[length])))
                return read_off;
            if (line == "-1")
                return read_unv;
        }
        if (is_word(word, "v"))
            return read_obj;
        if (is_among(lower_case(word.substr(0, word.find_first_of(",*"))), {"grid", "ctria3", "cend"}) ||
            begins_with(line, "BEGIN BULK"))
            return read_nastran;
        is_first = is_first && line.starts_with('#');
    }
    return nullptr;
}

/// The contents decide the format. The extension, in lower case, helps only where they do not.
inline mesh_records read_mesh_records(std::string bytes, std::string_view extension) {
    if (bytes.starts_with(npy_magic) || find_fortran_framing(bytes))
        return chosen_mesh(plain_arrays(std::move(bytes), {}));
    if (is_whole_binary_stl(bytes) && !bytes.starts_with("$MeshFormat"))
        return read_binary_stl(bytes);
    require_unpacked(bytes);
    const std::string_view contents = decode_text(bytes);
    const mesh_reader reader = reader_for_text(contents);
    const bool is_stl = reader == read_ascii_stl || (reader == nullptr && extension == ".stl");
    if (is_stl && contents.find('\0', stl_header_bytes - 4) != std::string_view::npos)
        return read_binary_stl(bytes); // which says what is wrong with its size
    if (reader != nullptr)
        return reader(contents);
    if (extension == ".off")
        return read_off(contents);
    text_scanner in(contents);
    if (!in.has_more())
        throw file_error("the file is empty");
    if (begins_with_counts(contents))
        return read_plain_lists(contents);
    throw file_error(
        text("the format is not recognised (it begins ", excerpt(in.line()), "); ", mesh_formats_read));
}

inline mesh_records mesh_records_at(const std::filesystem::path& path, const array_formats& formats) {
    const std::vector<array_address> parts = parse_addresses(path);
    if (parts.size() > 2)
        throw file_error(text("a mesh is two arrays, of nodes and of triangles, not ", parts.size()));
    if (parts.size() == 2) {
        const std::vector<matrix_file> arrays = load_each(parts, formats);
        return mesh_of_arrays(arrays[0], arrays[1]);
    }
    if (!parts[0].name.empty())
        return chosen_mesh(arrays_at(parts[0], {}, formats));
    const auto named = named_arrays(parts[0].file, formats);
    return named ? chosen_mesh(*named)
                 : read_mesh_records(read_bytes(parts[0].file), extension_of(parts[0].file));
}

} // namespace momus::detail
