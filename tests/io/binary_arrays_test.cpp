#include <momus/io/matrix_file.hpp>

#include <support/files.hpp>
#include <support/raw_arrays.hpp>

#include <iomanip>

namespace binary_arrays_test {

using complex = std::complex<double>;
using matrix = momus::dense_matrix<complex>;
using support::fortran_record;
using support::raw_bytes;

const matrix Z = support::galerkin_like(9);
constexpr momus::matrix_shape shape{9, 9};

momus::matrix_file parse(const std::string& bytes) {
    return momus::detail::parse_matrix(bytes, {shape});
}

void check_refused(const std::string& bytes, std::initializer_list<std::string_view> parts) {
    support::check_refusal([&] { parse(bytes); }, parts);
}

TEST_CASE("the type of raw numbers is found from their size and contents") {
    const matrix real = Z.real().cast<complex>(), imaginary = complex(0, 1) * real;
    struct dump {
        std::string bytes;
        std::ptrdiff_t width;
        const matrix& expected;
    };
    for (const auto& [bytes, width, expected] :
         {dump{raw_bytes<complex>(Z), 8, Z},
          {raw_bytes<std::complex<float>>(Z), 4, Z},
          {raw_bytes<double>(Z.real()), 8, real},
          {raw_bytes<float>(Z.real()), 4, real},
          {raw_bytes<std::complex<float>>(real), 4, real},
          {raw_bytes<std::complex<float>>(imaginary), 4, imaginary},
          {raw_bytes<double>(Z.real()) + raw_bytes<double>(Z.imag()), 8, Z}}) {
        for (const std::string& stored : {bytes, support::with_bytes_swapped(bytes, width)}) {
            const momus::matrix_file file = parse(stored);
            CHECK((file.entries - expected).norm() <= (width == 8 ? 0 : 1e-7));
            CHECK(file.is_single_precision == (width == 4));
            CHECK(file.order_is_guessed);
        }
    }
    check_refused(raw_bytes<double>(Eigen::MatrixXd::Identity(9, 9)),
                  {"ambiguous", "real doubles or complex floats"});
    check_refused(raw_bytes<complex>(Z).substr(1), {"truncated", "1295 bytes", "324, 648 or 1296"});
    check_refused(std::string(1296, '\0'), {"zero or absurd"});
    support::check_refusal([] { momus::detail::parse_matrix(raw_bytes<complex>(Z), {}); },
                           {"need the shape"});
}

TEST_CASE("the order of raw numbers is said to be a guess, unless it is given") {
    const support::scratch_directory directory;
    const std::string path = directory.holding("z.bin", raw_bytes<complex>(Z.transpose())).string();
    CHECK(momus::read_matrix(path, shape).notes.at(0).find(":rows") != std::string::npos);
    const momus::matrix_file file = momus::read_matrix(path + ":rows", shape);
    CHECK((file.entries == Z));
    CHECK(!file.order_is_guessed);
}

TEST_CASE("Fortran records") {
    const std::string whole = raw_bytes<complex>(Z), size("\x09\0\0\0", 4);
    std::string columns = fortran_record(size);
    for (Eigen::Index j = 0; j < Z.cols(); ++j)
        columns += fortran_record(raw_bytes<complex>(Z.col(j)));
    for (const std::string& bytes :
         {fortran_record(whole), fortran_record<std::int64_t>(whole), fortran_record(size + whole), columns})
        CHECK((parse(bytes).entries == Z));
    CHECK(!parse(fortran_record(whole)).order_is_guessed);
    check_refused(fortran_record(whole).substr(0, 1300), {"truncated"});
    check_refused(columns.substr(0, columns.size() - 152), {"truncated"});

    const support::scratch_directory directory;
    const std::string path = directory
                                 .holding("z", fortran_record(raw_bytes<double>(Z.real())) +
                                                   fortran_record(raw_bytes<double>(Z.imag())))
                                 .string();
    support::check_refusal([&] { momus::read_matrix(path, shape); }, {"several arrays", "'1' (9 x 9), '2'"});
    CHECK((momus::read_matrix(path + ":1,2", shape).entries == Z));
}

TEST_CASE("text may have all the real parts first") {
    momus::dense_matrix<double> beside(9, 18), above(18, 9), pairs(9, 18), alternate(18, 9);
    beside << Z.real(), Z.imag();
    above << Z.real(), Z.imag();
    for (Eigen::Index i = 0; i < 9; ++i) {
        pairs.middleCols(2 * i, 2) << Z.col(i).real(), Z.col(i).imag();
        alternate.middleRows(2 * i, 2) << Z.row(i).real(), Z.row(i).imag();
    }
    for (const auto& numbers : {beside, above, pairs, alternate}) {
        const momus::matrix_file file = parse(momus::detail::text(std::setprecision(17), numbers));
        CHECK((file.entries == Z));
        CHECK(file.notes.size() == 1);
    }
}

} // namespace binary_arrays_test
