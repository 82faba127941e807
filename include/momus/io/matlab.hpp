#pragma once

// MATLAB's MAT-files. This header is opt-in: it needs matio, zlib and HDF5.

#include <momus/core/detail/windows_macros.hpp>
#include <momus/io/array_format.hpp>
#include <momus/io/formats/mat_framing.hpp>
#include <momus/io/formats/npy.hpp>
#include <momus/io/hdf5.hpp>

#include <matio.h>

#include <memory>
#include <string>
#include <vector>

namespace momus {
namespace detail {

struct matio_closer {
    void operator()(mat_t* file) const { Mat_Close(file); }
    void operator()(matvar_t* variable) const { Mat_VarFree(variable); }
};

using mat_variable = std::unique_ptr<matvar_t, matio_closer>;

/// matio reports some errors only to its log, which is global, and would print them.
class matio_file {
public:
    explicit matio_file(const std::filesystem::path& path) {
        Mat_LogInitFunc("momus", [](int level, char*) {
            has_failed() = has_failed() || level <= MATIO_LOG_LEVEL_CRITICAL;
        });
        has_failed() = false;
        file_.reset(Mat_Open(path.string().c_str(), MAT_ACC_RDONLY));
        if (!file_)
            refuse_mat_file();
    }

    /// Null if it is of a class that matio cannot read, such as an object.
    mat_variable next_header() { return mat_variable(Mat_VarReadNextInfo(file_.get())); }

    mat_variable next() {
        has_failed() = false;
        mat_variable variable(Mat_VarReadNext(file_.get()));
        if (!variable || has_failed())
            refuse_mat_file();
        return variable;
    }

private:
    static bool& has_failed() {
        thread_local bool flag = false;
        return flag;
    }

    std::unique_ptr<mat_t, matio_closer> file_;
};

/// Calls visit(name, array) for a numeric variable of two dimensions, or for those in a single struct.
template <class Visit>
void for_each_mat_array(const matvar_t* variable, const std::string& name, const Visit& visit) {
    if (variable == nullptr || variable->rank != 2 || variable->dims == nullptr || variable->dims[0] == 0 ||
        variable->dims[1] == 0)
        return;
    if (variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64)
        visit(name, *variable);
    if (variable->class_type != MAT_C_STRUCT || variable->dims[0] != 1 || variable->dims[1] != 1 ||
        variable->data == nullptr)
        return;
    char* const* fields = Mat_VarGetStructFieldnames(variable);
    for (unsigned i = 0; fields != nullptr && i < Mat_VarGetNumberOfFields(const_cast<matvar_t*>(variable));
         ++i)
        if (fields[i] != nullptr)
            for_each_mat_array(static_cast<matvar_t**>(variable->data)[i], text(name, '.', fields[i]), visit);
}

/// The entries that an array stores, in their order.
class mat_entries {
public:
    mat_entries(const matvar_t& array, const void* data) : width_(Mat_SizeOf(array.data_type)) {
        const matio_types type = array.data_type;
        const bool is_signed =
            type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
        load_ = npy_loader_for(type == MAT_T_DOUBLE || type == MAT_T_SINGLE ? 'f'
                               : is_signed                                  ? 'i'
                                                                            : 'u',
                               width_);
        const auto* parts = array.isComplex != 0 ? static_cast<const mat_complex_split_t*>(data) : nullptr;
        real_ = static_cast<const char*>(parts ? parts->Re : data);
        imaginary_ = parts ? static_cast<const char*>(parts->Im) : nullptr;
        if (load_ == nullptr || real_ == nullptr || (parts && imaginary_ == nullptr))
            refuse_mat_file();
    }

    std::complex<double> operator()(std::size_t i) const {
        return {load_(real_ + i * width_, std::endian::native),
                imaginary_ ? load_(imaginary_ + i * width_, std::endian::native) : 0};
    }

private:
    std::size_t width_;
    npy_loader load_;
    const char *real_, *imaginary_;
};

inline void fill_from_sparse(const matvar_t& array, matrix_file& file) {
    const auto* sparse = static_cast<const mat_sparse_t*>(array.data);
    if (sparse == nullptr || sparse->jc == nullptr || sparse->njc != array.dims[1] + 1)
        refuse_mat_file();
    if (sparse->jc[array.dims[1]] == 0)
        return;
    const mat_entries entry(array, sparse->data);
    for (std::size_t j = 0; j < array.dims[1]; ++j) {
        for (std::size_t k = sparse->jc[j]; k < sparse->jc[j + 1]; ++k) {
            if (k >= sparse->nir || k >= sparse->ndata || sparse->ir[k] >= array.dims[0])
                refuse_mat_file();
            file.entries(as_index(sparse->ir[k]), as_index(j)) = entry(k);
        }
    }
}

inline matrix_file matrix_of(const matvar_t& array) {
    matrix_file file{matrix_request{}.allocate({array.dims[0], array.dims[1]}), "MATLAB",
                     array.isComplex != 0};
    file.set_float_size(array.class_type == MAT_C_SINGLE ? sizeof(float) : sizeof(double));
    if (array.class_type == MAT_C_SPARSE) {
        fill_from_sparse(array, file);
        return file;
    }
    const mat_entries entry(array, array.data);
    if (array.nbytes < as_size(file.entries.size()) * Mat_SizeOf(array.data_type))
        refuse_mat_file();
    for (Eigen::Index i = 0; i < file.entries.size(); ++i)
        file.entries(i) = entry(as_size(i));
    return file;
}

/// An array in the variable that comes at this place in the file.
struct mat_array {
    std::filesystem::path path;
    mat_element element;
    std::size_t place;
    std::string name;
    double entries_in_variable;

    [[nodiscard]] matrix_file load() const {
        require_memory(element.unpacked_size + 2 * entries_in_variable * sizeof(std::complex<double>),
                       text("the array ", excerpt(name)));
        mat_framing(path).require_intact(element);
        matio_file file(path);
        for (std::size_t i = 0; i < place; ++i)
            file.next_header();
        const mat_variable variable = file.next();
        matrix_file found;
        for_each_mat_array(variable.get(), variable->name ? variable->name : "",
                           [&](const std::string& each, const matvar_t& array) {
                               if (each == name)
                                   found = matrix_of(array);
                           });
        if (found.entries.size() == 0)
            refuse_mat_file();
        return found;
    }
};

inline std::vector<stored_array> open_matlab(const std::filesystem::path& path) {
    if (is_hdf5(file_start(path), ".mat"))
        return open_hdf5(path);
    const std::vector<mat_element> elements = mat_framing(path).elements();
    for (const mat_element& element : elements) // matio unpacks a struct or a cell array even to list it
        require_memory(element.unpacked_size, "a variable of the MAT-file");
    matio_file file(path);
    std::vector<stored_array> arrays;
    for (std::size_t place = 0; place < elements.size(); ++place) {
        const mat_variable variable = file.next_header();
        if (!variable || variable->name == nullptr || variable->name[0] == '\0')
            continue;
        double entries = 0;
        for_each_mat_array(variable.get(), "", [&](const std::string&, const matvar_t& array) {
            const double count = static_cast<double>(array.dims[0]) * static_cast<double>(array.dims[1]);
            if (array.class_type != MAT_C_SPARSE && count > elements[place].unpacked_size)
                refuse_mat_file("damaged: an array claims more entries than it stores");
            entries += count;
        });
        for_each_mat_array(
            variable.get(), variable->name, [&](const std::string& name, const matvar_t& array) {
                arrays.push_back({name,
                                  {array.dims[0], array.dims[1]},
                                  array.isComplex != 0,
                                  [stored = mat_array{path, elements[place], place, name, entries}] {
                                      return stored.load();
                                  }});
            });
    }
    return arrays;
}

/// Level 4 has no signature, so it needs its extension.
inline bool is_matlab(std::string_view start, std::string_view extension) {
    return is_mat_file(start) || (extension == ".mat" && mat4_body_size(start));
}

} // namespace detail

/// For the readers' list of formats: levels 4 and 5, compressed or not, and version 7.3. It replaces matio's
/// log function.
inline constexpr array_format matlab_files{detail::is_matlab, detail::open_matlab};

} // namespace momus
