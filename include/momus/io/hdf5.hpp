#pragma once

// HDF5 files, and so MATLAB's version 7.3. This header is opt-in: it needs the HDF5 library.

#include <momus/core/detail/windows_macros.hpp>
#include <momus/io/array_format.hpp>
#include <momus/io/arrays/value_layout.hpp>
#include <momus/io/detail/input_file.hpp>

#include <hdf5.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace momus {
namespace detail {

[[noreturn]] inline void refuse_hdf5() {
    throw file_error("the HDF5 file is truncated or damaged, or needs a filter that the library lacks");
}

template <class Status>
Status hdf5_checked(Status status) {
    if (status < 0)
        refuse_hdf5();
    return status;
}

/// An open file, data set, type or list of properties.
class hdf5_handle {
public:
    explicit hdf5_handle(hid_t id) : id_(hdf5_checked(id)) {}
    hdf5_handle(const hdf5_handle&) = delete;
    hdf5_handle& operator=(const hdf5_handle&) = delete;
    ~hdf5_handle() { H5Idec_ref(id_); }

    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

/// Keeps the library from printing its errors.
class hdf5_silence {
public:
    hdf5_silence() {
        H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
        H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    }
    hdf5_silence(const hdf5_silence&) = delete;
    hdf5_silence& operator=(const hdf5_silence&) = delete;
    ~hdf5_silence() { H5Eset_auto2(H5E_DEFAULT, printer_, data_); }

private:
    H5E_auto2_t printer_ = nullptr;
    void* data_ = nullptr;
};

/// One real number, an array of two, or a compound of a real and an imaginary part.
struct hdf5_entry {
    std::size_t parts = 1;
    std::size_t float_size = sizeof(double);
    std::array<std::string, 2> members{}; ///< of a compound

    static std::optional<hdf5_entry> of(hid_t type) {
        const H5T_class_t kind = H5Tget_class(type);
        if (kind == H5T_INTEGER || kind == H5T_FLOAT)
            return hdf5_entry{1, kind == H5T_FLOAT ? H5Tget_size(type) : sizeof(double)};
        if (hsize_t length = 0; kind == H5T_ARRAY && H5Tget_array_ndims(type) == 1 &&
                                H5Tget_array_dims2(type, &length) >= 0 && length == 2)
            return pair_of(hdf5_handle(H5Tget_super(type)));
        if (kind != H5T_COMPOUND || H5Tget_nmembers(type) != 2)
            return std::nullopt;
        std::optional<hdf5_entry> entry = pair_of(hdf5_handle(H5Tget_member_type(type, 0)));
        for (unsigned i = 0; entry && i < 2; ++i) {
            const std::unique_ptr<char, herr_t (*)(void*)> name(H5Tget_member_name(type, i), H5free_memory);
            const std::string word = name ? lower_case(name.get()) : "";
            if (is_among(word, {"r", "re", "real", "x"}) ||
                is_among(word, {"i", "im", "imag", "imaginary", "y"}))
                entry->members[word[0] == 'i' || word[0] == 'y' ? 1 : 0] = name.get();
        }
        return entry && !entry->members[0].empty() && !entry->members[1].empty() ? entry : std::nullopt;
    }

    /// The same in doubles, for the caller to close.
    [[nodiscard]] hid_t memory_type() const {
        const hsize_t length = 2;
        if (members[0].empty())
            return parts == 1 ? H5Tcopy(H5T_NATIVE_DOUBLE) : H5Tarray_create2(H5T_NATIVE_DOUBLE, 1, &length);
        const hid_t type = H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
        for (std::size_t i = 0; i < 2; ++i)
            H5Tinsert(type, members[i].c_str(), i * sizeof(double), H5T_NATIVE_DOUBLE);
        return type;
    }

private:
    static std::optional<hdf5_entry> pair_of(hid_t part) {
        const std::optional<hdf5_entry> real = H5Tget_class(part) == H5T_COMPOUND ? std::nullopt : of(part);
        return real && real->parts == 1 ? std::optional(hdf5_entry{2, real->float_size}) : std::nullopt;
    }
};

struct hdf5_array {
    std::filesystem::path file;
    std::string name;
    hdf5_entry entry;
    matrix_shape shape{};
    value_layout layout{0, 0};
    bool is_from_matlab = false;

    /// The last index runs fastest. A real array may have its two parts along a first or last axis.
    bool take_extent(std::vector<hsize_t> extent) {
        if (extent.size() > 2)
            std::erase(extent, 1);
        extent.resize(std::max<std::size_t>(extent.size(), 2), 1);
        const bool has_part_axis =
            extent.size() == 3 && entry.parts == 1 && (extent[0] == 2 || extent[2] == 2);
        const bool has_planes = has_part_axis && extent[2] != 2;
        shape = {extent[has_planes ? 1 : 0], extent[has_planes ? 2 : 1]};
        const std::size_t step = has_part_axis && !has_planes ? 2 : entry.parts;
        layout = {step * shape.columns, step, has_planes ? shape.rows * shape.columns : step - 1};
        if (is_from_matlab) {
            shape = {shape.columns, shape.rows};
            layout = layout.transposed();
        }
        return (extent.size() == 2 || has_part_axis) && shape.rows > 0 && shape.columns > 0;
    }

    [[nodiscard]] matrix_file load() const {
        const hdf5_silence quiet;
        const double count = static_cast<double>(shape.rows) * static_cast<double>(shape.columns) *
                             (layout.imaginary_offset == 0 ? 1 : 2);
        const hdf5_handle opened(H5Fopen(file.string().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
        const hdf5_handle data(H5Dopen2(opened, name.c_str(), H5P_DEFAULT));
        require_memory(3 * count * sizeof(double) + chunk_bytes(data),
                       text("the array ", excerpt(name), " of ", shape.rows, " x ", shape.columns));
        if (static_cast<double>(H5Sget_simple_extent_npoints(hdf5_handle(H5Dget_space(data)))) *
                static_cast<double>(entry.parts) !=
            count)
            refuse_hdf5();
        std::vector<double> values(static_cast<std::size_t>(count));
        hdf5_checked(
            H5Dread(data, hdf5_handle(entry.memory_type()), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));

        matrix_file found = gather([&](std::size_t i) { return values[i]; }, shape, layout);
        found.format = is_from_matlab ? "MATLAB 7.3" : "HDF5";
        found.set_float_size(entry.float_size);
        if (!is_from_matlab && shape.rows == shape.columns)
            found.notes.emplace_back("the first index is taken as the row, as C and Python write it; Fortran "
                                     "and Julia write the transpose");
        return found;
    }

private:
    /// The library unpacks a whole chunk, which may be larger than the array.
    static double chunk_bytes(hid_t data) {
        const hdf5_handle properties(H5Dget_create_plist(data));
        std::array<hsize_t, H5S_MAX_RANK> extent{};
        const int rank = H5Pget_layout(properties) == H5D_CHUNKED
                             ? H5Pget_chunk(properties, H5S_MAX_RANK, extent.data())
                             : 0;
        auto bytes = static_cast<double>(2 * H5Tget_size(hdf5_handle(H5Dget_type(data))));
        for (int axis = 0; axis < std::min(rank, H5S_MAX_RANK); ++axis)
            bytes *= static_cast<double>(extent[static_cast<std::size_t>(axis)]);
        return bytes;
    }
};

/// Links to other files are not followed. MATLAB keeps the contents of its cells under #refs#.
inline std::vector<std::string> hdf5_names(hid_t file) {
    const auto note = [](hid_t, const char* name, const H5L_info_t* link, void* names) noexcept -> herr_t {
        if (link->type == H5L_TYPE_HARD && name[0] != '#')
            static_cast<std::vector<std::string>*>(names)->emplace_back(name);
        return 0;
    };
    std::vector<std::string> names;
    hdf5_checked(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &names));
    return names;
}

inline std::vector<stored_array> open_hdf5(const std::filesystem::path& path) {
    const bool is_from_matlab = is_mat_file(file_start(path));
    const hdf5_silence quiet;
    const hdf5_handle file(H5Fopen(path.string().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
    std::vector<stored_array> arrays;
    for (const std::string& name : hdf5_names(file)) {
        const hdf5_handle object(H5Oopen(file, name.c_str(), H5P_DEFAULT));
        const auto entry = H5Iget_type(object) == H5I_DATASET
                               ? hdf5_entry::of(hdf5_handle(H5Dget_type(object)))
                               : std::nullopt;
        if (!entry)
            continue;
        const hdf5_handle space(H5Dget_space(object));
        std::vector<hsize_t> extent(
            static_cast<std::size_t>(hdf5_checked(H5Sget_simple_extent_ndims(space))));
        hdf5_checked(H5Sget_simple_extent_dims(space, extent.data(), nullptr));
        if (hdf5_array array{.file = path, .name = name, .entry = *entry, .is_from_matlab = is_from_matlab};
            array.take_extent(extent))
            arrays.push_back(
                {name, array.shape, array.layout.imaginary_offset != 0, [array] { return array.load(); }});
    }
    return arrays;
}

/// The signature may follow a block of the user's own, whose size is a power of two.
inline bool is_hdf5(std::string_view start, std::string_view /*extension*/) {
    for (const std::size_t at : {0U, 512U, 1024U, 2048U})
        if (at < start.size() && start.substr(at).starts_with("\x89HDF"))
            return true;
    return start.starts_with("MATLAB 7.3");
}

} // namespace detail

/// For the readers' list of formats. A data set is named by its path.
inline constexpr array_format hdf5_files{detail::is_hdf5, detail::open_hdf5};

} // namespace momus
