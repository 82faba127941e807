#include <momus/io/matlab.hpp>
#include <momus/io/matrix_file.hpp>
#include <momus/io/unknown_table.hpp>

#include <support/mesh_samples.hpp>
#include <support/raw_arrays.hpp>

namespace matlab_test {

using namespace support::mesh_samples;
using array = momus::dense_matrix<double>;

const momus::array_formats formats{momus::matlab_files};
const momus::dense_matrix<std::complex<double>> Z = support::galerkin_like(9);

matvar_t* variable(const char* name, array real, array imaginary = {}) {
    std::array<std::size_t, 2> extent{static_cast<std::size_t>(real.rows()),
                                      static_cast<std::size_t>(real.cols())};
    mat_complex_split_t parts{real.data(), imaginary.data()};
    const bool is_complex = imaginary.size() > 0;
    return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, extent.data(),
                         is_complex ? &parts : static_cast<void*>(real.data()),
                         is_complex ? MAT_F_COMPLEX : 0);
}

void save(const std::string& path, mat_ft version, matio_compression compression,
          std::initializer_list<matvar_t*> variables) {
    const std::unique_ptr<mat_t, momus::detail::matio_closer> file(
        Mat_CreateVer(path.c_str(), nullptr, version));
    for (matvar_t* each : variables)
        CHECK(Mat_VarWrite(file.get(), momus::detail::mat_variable(each).get(), compression) == 0);
}

/// The pyramid and its matrix, among other things.
void save_workspace(const std::string& path, mat_ft version, matio_compression compression) {
    const array p{{0, 2, 2, 0, 1}, {0, 0, 2, 2, 1}, {0, 0, 0, 0, 3}};
    const array t{{1, 1, 1, 2, 3, 4}, {4, 3, 2, 3, 4, 1}, {3, 2, 5, 5, 5, 5}, {1, 1, 1, 1, 1, 1}};
    save(path, version, compression,
         {variable("f", array{{3e8}}), variable("p", p), variable("t", t),
          variable("Center", array::Constant(3, 6, 0.5)),
          variable("TrianglePlus", array{{1, 1, 1, 2, 2, 3, 3, 4, 5}}),
          variable("TriangleMinus", array{{6, 5, 2, 4, 3, 4, 6, 5, 6}}), variable("Z", Z.real(), Z.imag())});
}

TEST_CASE("a workspace of any version holds the mesh, the table and the matrix") {
    const support::scratch_directory directory;
    const std::string path = (directory / "run.mat").string();
    for (const auto& [version, compression] : {std::pair{MAT_FT_MAT4, MAT_COMPRESSION_NONE},
                                               {MAT_FT_MAT5, MAT_COMPRESSION_NONE},
                                               {MAT_FT_MAT5, MAT_COMPRESSION_ZLIB},
                                               {MAT_FT_MAT73, MAT_COMPRESSION_ZLIB}}) {
        const int level = version;
        CAPTURE(level);
        save_workspace(path, version, compression);
        for (const char* names : {"", ":p,t", ":t,p"})
            check_pyramid(momus::read_mesh_file(path + names, {.formats = formats}));
        const momus::triangle_mesh<double> mesh(pyramid_nodes, pyramid_triangles);
        for (const char* names : {"", ":TrianglePlus,TriangleMinus"})
            CHECK(momus::read_function_table(path + names, mesh, formats) ==
                  momus::rwg_space(mesh).functions());
        for (const char* name : {"", ":Z"})
            CHECK((momus::read_matrix(path + name, momus::matrix_shape{9, 9}, formats).entries == Z));
        check_refusal(
            [&] {
                momus::read_matrix(path, momus::matrix_shape{8, 8}, formats);
            },
            {"no array is 8 x 8", "'Z' (9 x 9)"});
        check_refusal([&] { momus::read_vector(path, 9, formats); }, {"several arrays fit"});

        std::filesystem::resize_file(path, std::filesystem::file_size(path) - 9);
        check_refusal([&] { momus::read_matrix(path + ":Z", {}, formats); }, {"truncated"});
    }
}

TEST_CASE("a file may mix plain and compressed variables") {
    check_pyramid(momus::read_mesh_file(support::fixture("mat/pyramid.mat"), {.formats = formats}));
}

TEST_CASE("the fields of a struct and sparse matrices are arrays too") {
    const support::scratch_directory directory;
    const std::string path = (directory / "run.mat").string();
    std::array<std::size_t, 2> one{1, 1}, extent{2, 3};
    matvar_t* results =
        Mat_VarCreateStruct2("results", 2, one.data(), std::array<const char*, 2>{"Z", nullptr}.data());
    Mat_VarSetStructFieldByName(results, "Z", 0, variable("Z", Z.real(), Z.imag()));
    std::array<mat_uint32_t, 4> rows{1, 0}, starts{0, 1, 1, 2};
    std::array<double, 2> values{5, 7};
    mat_sparse_t sparse{2, rows.data(), 2, starts.data(), 4, 2, values.data()};
    save(path, MAT_FT_MAT5, MAT_COMPRESSION_ZLIB,
         {results, Mat_VarCreate("S", MAT_C_SPARSE, MAT_T_DOUBLE, 2, extent.data(), &sparse, 0)});
    CHECK((momus::read_matrix(path + ":results.Z", {}, formats).entries == Z));
    CHECK((momus::read_matrix(path + ":S", {}, formats).entries.real() == array{{0, 0, 7}, {5, 0, 0}}));
}

TEST_CASE("a changed tag in a plain variable is noticed") {
    const support::scratch_directory directory;
    const std::string path = (directory / "run.mat").string();
    save_workspace(path, MAT_FT_MAT5, MAT_COMPRESSION_NONE);
    const std::string whole = support::contents_of(path);
    const std::size_t part = 8 + 81 * sizeof(double), real = whole.size() - 2 * part,
                      complex_flag = real - 31;
    for (const std::size_t place : {complex_flag, real, real + 4, real + part}) {
        std::string bytes = whole;
        bytes[place] ^= 8;
        check_refusal(
            [&] {
                momus::read_matrix(directory.holding("changed.mat", bytes), momus::matrix_shape{9, 9},
                                   formats);
            },
            {"damaged"});
    }
}

TEST_CASE("a changed byte in a compressed variable is noticed") {
    const support::scratch_directory directory;
    const std::string path = (directory / "run.mat").string();
    save_workspace(path, MAT_FT_MAT5, MAT_COMPRESSION_ZLIB);
    const std::string whole = support::contents_of(path);
    for (std::size_t from_end = 1; from_end < 200; from_end += 11) {
        std::string bytes = whole;
        bytes[bytes.size() - from_end] ^= 4;
        check_refusal(
            [&] {
                momus::read_matrix(directory.holding("changed.mat", bytes), momus::matrix_shape{9, 9},
                                   formats);
            },
            {"damaged"});
    }
}

} // namespace matlab_test
