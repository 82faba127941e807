#include <momus/io/matrix_file.hpp>

#include <support/files.hpp>

#include <random>

namespace matrix_file_test {

using complex = std::complex<double>;
using entries = std::vector<complex>;
using momus::matrix_shape;
using namespace std::string_literals;

/// The matrix of every fixture, row by row.
const entries sample{{1.5, 2}, {0, -0.25}, {3, 0}, {-400, -0.5}, {0.125, 1}, {6, -7}};

entries by_rows(const momus::matrix_file& file) {
    entries values;
    for (Eigen::Index i = 0; i < file.entries.rows(); ++i)
        for (Eigen::Index j = 0; j < file.entries.cols(); ++j)
            values.push_back(file.entries(i, j));
    return values;
}

momus::matrix_file parse(const std::string& bytes, std::optional<matrix_shape> shape = {}) {
    return momus::detail::parse_matrix(bytes, {shape});
}

entries parse_vector(const std::string& bytes, std::size_t size) {
    const momus::matrix_file file = momus::detail::parse_matrix(bytes, {matrix_shape{size, 1}, true});
    CHECK(file.entries.cols() == 1);
    return by_rows(file);
}

void check_refused(const std::string& bytes, std::initializer_list<std::string_view> parts,
                   std::optional<matrix_shape> shape = {}) {
    support::check_refusal([&] { parse(bytes, shape); }, parts);
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data) {
    const std::string header =
        "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
    return "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + data;
}

TEST_CASE("every format gives the same matrix") {
    int count = 0;
    for (const char* format : {"npy", "mtx", "delimited", "binary"}) {
        for (const auto& entry : std::filesystem::directory_iterator(support::fixture(format))) {
            CAPTURE(entry.path());
            const momus::matrix_file file = momus::read_matrix(entry.path(), matrix_shape{2, 3});
            CHECK(by_rows(file) == sample);
            CHECK(file.is_complex);
            support::check_refusal(
                [&] {
                    momus::read_matrix(entry.path(), matrix_shape{5, 5});
                },
                {entry.path().string()});
            ++count;
        }
    }
    CHECK(count >= 10);
}

TEST_CASE("a file says how precise it is") {
    const auto single = momus::read_matrix(support::fixture("npy/columns_big_endian_single.npy"));
    CHECK(single.is_single_precision);
    CHECK(single.digits == 7);
    CHECK(momus::read_matrix(support::fixture("npy/rows.npy")).digits == 17);
    CHECK(parse("1.25000E-03 0.5\n0 1").digits == 6);
    CHECK(parse("%%MatrixMarket matrix array real general\n1 1\n0.00123").digits == 3);
    CHECK(!parse("1.5 2").is_complex);
}

TEST_CASE("NumPy's narrow types") {
    CHECK(by_rows(parse(npy(">f2", "3,", "\x3E\0\xC0\0\0\1"s))) == entries{1.5, -2, 0x1p-24});
    CHECK(by_rows(parse(npy("<i2", "1L, 2L", "\xFF\xFF\2\0"s))) == entries{-1, 2});
    check_refused(npy("<f2", "1, 2", "\0\0\0\x7E"s), {"[0, 1]", "not finite"});
    check_refused(npy("<f8", "100000, 1000000", ""), {"truncated", "800000000000 bytes"});
    check_refused(npy("<i2", "1,", "abc"), {"too long"});
    check_refused(npy("|O", "1,", ""), {"'|O'"});
    check_refused(npy("<f8", "1, 1, 1", ""), {"3 dimensions"});
    check_refused(npy("<f8", "0, 9223372036854775807", ""), {"no entries"});
    check_refused(npy("<f8", "1,", "").substr(0, 30), {"truncated"});
}

TEST_CASE("Matrix Market's symmetries") {
    const std::string banner = "%%MatrixMarket matrix ";
    CHECK(by_rows(parse(banner + "array integer symmetric\n2 2\n1\n2\n3")) == entries{1, 2, 2, 3});
    CHECK(by_rows(parse(banner + "array real skew-symmetric\n2 2\n5")) == entries{0, -5, 5, 0});
    CHECK(by_rows(parse(banner + "coordinate complex hermitian\n2 2 1\n2 1 3 4")) ==
          entries{0, {3, -4}, {3, 4}, 0});
    check_refused(banner + "coordinate real symmetric\n2 2 1\n1 2 3", {"line 3", "above the diagonal"});
    check_refused(banner + "coordinate real general\n2 2 1\n0 1 3", {"line 3", "counts from 1"});
    check_refused(banner + "coordinate pattern general\n2 2 0", {"line 1", "'pattern'"});
    check_refused(banner + "array real general\n2 2\n1\n2\n3", {"truncated"});
    check_refused(banner + "array real general\n1 1\n1\n2", {"line 4", "end of the file"});
    check_refused(banner + "array real general\n1 1\n1 2", {"line 3", "end of the line"});
    check_refused(banner + "array real general\n1 1\nNaN", {"line 3", "not finite"});
    check_refused(banner + "array real general\n1000000 1000000\n1", {"line 2", "claims 1000000 x 1000000"});
    CHECK_THROWS_AS(parse(banner + "coordinate real general\n100000000 100000000 0"), momus::limit_error);
}

TEST_CASE("text as people write it") {
    const entries plain{0.5, -1.25, 3, 4e-3};
    for (const char* text :
         {"0.5\t-1.25\r\n3\t4e-3\r\n", "0,5 -1,25\n3 4,0E-3", "\"0,5\",\"-1,25\"\n3,\"0,004\"",
          "0.5, -1.25,\n,,\n3, 0.4D-2,", "2 unknowns at k = 1\n\n1/2,-5/4\n3,1/250", "2\n.5 -1.25\n3. .4-2",
          "[[0.5, -1.25],\n [3, 0.004]]", "0.5,\u22121.25\n3,0.004",
          "0 0 0.5\n0 1 -1.25\n1 0 3\n1 1 0.004"}) {
        CAPTURE(std::string(text));
        CHECK(by_rows(parse(text, matrix_shape{2, 2})) == plain);
    }
    const std::string pandas = ",0,1,2\n0,1.5,2,3\n1,4,5,6\n2,7,8,9\n";
    CHECK(by_rows(parse(pandas, matrix_shape{3, 3})) == entries{1.5, 2, 3, 4, 5, 6, 7, 8, 9});
    CHECK(by_rows(parse("1.0-100+2.0-100i, -1e-3j")) == entries{{1e-100, 2e-100}, {0, -1e-3}});
}

TEST_CASE("a vector is a row or a column") {
    const entries values{{1.5, -2}, {3, 4}, {5, 6}};
    for (const char* text : {"1.5-2i 3+4i 5+6i", "re,im\n1.5,-2\n3,4\n5,6", "1 1.5 -2\n2 3 4\n3 5 6",
                             "3\n(1.5,-2)\n(3,4)\n(5,6)"})
        CHECK(parse_vector(text, 3) == values);
    support::check_refusal([] { parse_vector("0,5\n1,25\n7,75", 3); }, {"ambiguous", "decimal"});
    support::check_refusal([] { parse_vector("1.5\n2.5", 3); }, {"2 x 1", "a vector of 3"});
    support::check_refusal([] { momus::read_vector(support::fixture("npy/rows.npy")); },
                           {"2 x 3", "a vector"});
}

TEST_CASE("text that is damaged or ambiguous is refused with the cause") {
    check_refused("1,2\n3,nan", {"line 2, column 2", "not finite"});
    check_refused("1+NaNi,2\n3,4", {"line 1, column 1", "not finite"});
    check_refused("1,2,3\n4,,6", {"line 2, column 2", "empty"});
    check_refused("1,2\n#DIV/0!,4", {"line 2, column 1", "not a number"});
    check_refused("1,2\n3,(4.5)", {"line 2, column 2", "not a number"});
    check_refused("1.O,2\n3,4", {"line 1", "'1.O'"});
    check_refused("1,2\n3", {"line 2 has 1 numbers, but line 1 has 2"});
    check_refused("1,234;2.5", {"ambiguous", "thousands"});
    check_refused("1.0e-03 *\n1 2 3\n", {"line 1", "common factor"});
    check_refused("1.5\n2\n3\n4", {"order is ambiguous"}, matrix_shape{2, 2});
    check_refused("1 1 5\n2 2 6\n1 1 7", {"line 3", "given before"}, matrix_shape{2, 2});
    check_refused("Re 1,Re 2,Im 1,Im 2\n1.5,2,3,4", {"line 1", "in pairs", "'Re 2'"}, matrix_shape{1, 2});
    check_refused("1.0E+00-2.0E+00\n3.0E+00 4.0E+00", {"line 1", "'1.0E+00-2.0E+00' is not a number"},
                  matrix_shape{2, 2});
    check_refused("only a title", {"no row of numbers"});
    check_refused("MATLAB 5.0 MAT-file", {"MAT-file"});
    check_refused("PK\3\4", {".npz"});
}

TEST_CASE("random matrices and vectors come back from each format bit for bit") {
    const support::scratch_directory directory;
    for (unsigned seed = 0; seed < 12; ++seed) {
        std::mt19937 random(seed);
        const auto number = [&] {
            return std::ldexp(std::uniform_real_distribution<double>(-1, 1)(random),
                              static_cast<int>(random() % 2000) - 1000);
        };
        momus::dense_matrix<complex> matrix(1 + seed % 4, 1 + seed % 5);
        momus::dense_vector<double> vector(1 + seed);
        for (complex& entry : matrix.reshaped())
            entry = {number(), seed % 3 == 0 ? -0.0 : number()};
        for (double& entry : vector)
            entry = number();
        for (const char* name : {"a.npy", "a.mtx", "a.CSV"}) {
            CAPTURE(seed);
            CAPTURE(std::string(name));
            momus::write_matrix(directory / name, matrix);
            CHECK((momus::read_matrix(directory / name).entries == matrix));
            momus::write_matrix(directory / name, vector);
            CHECK(by_rows(momus::read_vector(directory / name, 1 + seed)) ==
                  entries(vector.begin(), vector.end()));
        }
    }
    CHECK_THROWS_AS(momus::require_matrix_output<double>(directory / "a.mat"), momus::argument_error);
}

} // namespace matrix_file_test
