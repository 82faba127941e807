#include <momus/core/quad.hpp>
#include <momus/solve/square.hpp>

#include <doctest/doctest.h>

TEST_CASE_TEMPLATE("a square system is solved to round-off, with pivoting", Entry, double,
                   std::complex<double>, momus::quad) {
    using real = typename momus::lu_factors<Entry>::real;
    momus::dense_matrix<Entry> matrix(3, 3);
    matrix << 0, 2, 1, 1, 0, 3, 4, 1, 0;
    if constexpr (!std::same_as<Entry, real>)
        matrix(1, 2) = Entry(3, -2);
    momus::dense_vector<Entry> truth(3);
    truth << 1, -2, 5;
    const momus::dense_vector<Entry> right = matrix.lazyProduct(truth);
    CHECK((momus::solve(matrix, right) - truth).norm() < 16 * momus::epsilon<real>());

    matrix.col(2) = matrix.col(0) + matrix.col(1);
    CHECK_THROWS_AS(momus::solve(matrix, right), momus::solve_error);
    matrix(1, 1) = std::numeric_limits<real>::quiet_NaN();
    CHECK_THROWS_WITH(momus::solve(matrix, right), "column 1 of the matrix is not finite");
}

TEST_CASE("the condition number of a diagonal matrix is the ratio of its extremes") {
    const momus::lu_factors<double> factors(Eigen::MatrixXd(Eigen::Vector3d(1, -500, 20).asDiagonal()));
    CHECK(factors.condition() == doctest::Approx(500));
    CHECK_THROWS_AS((void)factors.solve(Eigen::VectorXd::Ones(2)), momus::argument_error);
    CHECK_THROWS_AS((void)factors.solve(Eigen::Vector3d(1, NAN, 0)), momus::solve_error);
    CHECK_THROWS_AS(momus::lu_factors<double>(Eigen::MatrixXd::Ones(2, 3)), momus::argument_error);
}

TEST_CASE("a matrix and right-hand sides may be stored by rows") {
    using by_rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    CHECK(momus::solve(by_rows{{0, 2}, {4, 0}}, by_rows{{1, 0, 2}, {0, 1, 4}}) ==
          by_rows{{0, 0.25, 1}, {0.5, 0, 1}});
}

TEST_CASE_TEMPLATE("each column is a right-hand side", Entry, double, momus::quad) {
    using matrix = momus::dense_matrix<Entry>;
    const matrix inverse = momus::solve(matrix{{0, 2}, {4, 0}}, matrix{{1, 0, 2}, {0, 1, 4}});
    CHECK(inverse == matrix{{0, 0.25, 1}, {0.5, 0, 1}});
}
