#include <momus/io/hdf5.hpp>
#include <momus/io/matrix_file.hpp>

#include <support/files.hpp>
#include <support/raw_arrays.hpp>

namespace hdf5_test {

using complex = std::complex<double>;
using momus::detail::hdf5_handle;
using support::raw_bytes;

/// With no bytes, the array is declared and never written.
void add(hid_t file, const char* name, hid_t type, const std::vector<hsize_t>& extent,
         const std::string& bytes) {
    const auto rank = static_cast<int>(extent.size());
    const hdf5_handle links(H5Pcreate(H5P_LINK_CREATE)), storage(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_create_intermediate_group(links, 1);
    H5Pset_chunk(storage, rank, std::vector<hsize_t>(extent.size(), 2).data());
    H5Pset_deflate(storage, 1);
    const hdf5_handle data(H5Dcreate2(file, name, type,
                                      hdf5_handle(H5Screate_simple(rank, extent.data(), nullptr)), links,
                                      storage, H5P_DEFAULT));
    if (!bytes.empty())
        REQUIRE(H5Dwrite(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()) >= 0);
}

hid_t compound(hid_t part, const char* real, const char* imaginary) {
    const hid_t type = H5Tcreate(H5T_COMPOUND, 2 * H5Tget_size(part));
    H5Tinsert(type, imaginary, H5Tget_size(part), part);
    H5Tinsert(type, real, 0, part);
    return type;
}

TEST_CASE("HDF5 holds complex numbers in several ways") {
    const support::scratch_directory directory;
    const std::string path = (directory / "run.h5").string();
    const momus::dense_matrix<complex> Z = support::galerkin_like(4).topRows(3), by_rows = Z.transpose();
    const std::string pairs = raw_bytes<complex>(by_rows), real = raw_bytes<double>(by_rows.real()),
                      imaginary = raw_bytes<double>(by_rows.imag());
    {
        const hdf5_handle file(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
        const hsize_t two = 2;
        add(file, "h5py", hdf5_handle(compound(H5T_NATIVE_DOUBLE, "r", "i")), {3, 4}, pairs);
        add(file, "single", hdf5_handle(compound(H5T_NATIVE_FLOAT, "Real", "Imag")), {3, 4},
            raw_bytes<std::complex<float>>(by_rows));
        add(file, "array", hdf5_handle(H5Tarray_create2(H5T_NATIVE_DOUBLE, 1, &two)), {3, 4}, pairs);
        add(file, "last_axis", H5T_NATIVE_DOUBLE, {3, 4, 2}, pairs);
        add(file, "first_axis", H5T_NATIVE_DOUBLE, {2, 3, 4}, real + imaginary);
        add(file, "group/re", H5T_NATIVE_DOUBLE, {3, 4}, real);
        add(file, "group/im", H5T_NATIVE_DOUBLE, {3, 4}, imaginary);
        add(file, "vector", H5T_NATIVE_DOUBLE, {12, 2}, pairs);
        add(file, "vast", H5T_NATIVE_DOUBLE, {10'000'000, 10'000'000}, "");
    }
    const auto read = [&](const std::string& name) {
        return momus::read_matrix(path + name, {}, {momus::hdf5_files});
    };
    for (const char* name :
         {":h5py", ":/array", ":last_axis", ":first_axis", ":group", ":group/re,group/im"}) {
        CAPTURE(std::string(name));
        CHECK((read(name).entries == Z));
    }
    CHECK(read(":single").is_single_precision);
    CHECK((read(":single").entries - Z).norm() < 1e-7);
    CHECK((momus::read_vector(path + ":vector", 12, {momus::hdf5_files}).entries == by_rows.reshaped()));

    support::check_refusal([&] { read(""); }, {"several arrays fit", "'array' (3 x 4)"});
    support::check_refusal([&] { read(":Z"); }, {"no array 'Z'"});
    support::check_refusal<momus::limit_error>([&] { read(":vast"); }, {"'vast'", "memory"});
    support::check_refusal([&] { momus::read_matrix(path); }, {"hdf5_files"});
    std::filesystem::resize_file(path, std::filesystem::file_size(path) - 1);
    support::check_refusal([&] { read(":h5py"); }, {"truncated"});
}

} // namespace hdf5_test
