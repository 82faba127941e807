#pragma once

#include <momus/core/error.hpp>
#include <momus/core/matrix.hpp>
#include <momus/core/scalar.hpp>
#include <momus/solve/detail/lapack.hpp>

#include <Eigen/LU>

#include <type_traits>
#include <utility>
#include <vector>

namespace momus {

/// The LU factors of a square matrix, real or complex. They take over its storage, so move it in.
template <class Entry>
requires RealScalar<typename Eigen::NumTraits<Entry>::Real>
class lu_factors {
public:
    using real = typename Eigen::NumTraits<Entry>::Real;

    /// Refuses a matrix that is not finite, or singular to working precision.
    explicit lu_factors(dense_matrix<Entry> matrix) : lu_(std::move(matrix)) {
        if (lu_.rows() != lu_.cols() || lu_.size() == 0)
            throw argument_error(
                detail::text("a matrix of ", lu_.rows(), " by ", lu_.cols(), " is not a square system"));
        factor(checked_norm());
        if (!(reciprocal_condition_ > epsilon<real>()))
            throw solve_error("the matrix is singular to working precision");
    }

    /// An estimate of the condition number in the 1-norm.
    [[nodiscard]] double condition() const { return 1 / to_double(reciprocal_condition_); }

    /// For one right-hand side, or for one in each column.
    template <class Right>
    [[nodiscard]] auto solve(const Eigen::MatrixBase<Right>& right) const {
        if (right.rows() != lu_.rows())
            throw argument_error(detail::text("the right-hand side has ", right.rows(),
                                              " rows, but the matrix has ", lu_.rows()));
        std::conditional_t<Right::ColsAtCompileTime == 1, dense_vector<Entry>, dense_matrix<Entry>> x =
            right.template cast<Entry>();
        if constexpr (detail::lapack::serves<Entry>) {
            integer info = 0;
            detail::lapack::getrs("N", size(), static_cast<integer>(x.cols()), lu_.data(), size(),
                                  pivots_.data(), x.data(), size(), info);
        } else {
            const auto given = x;
            for (Eigen::Index i = 0; i < given.rows(); ++i)
                x.row(pivots_(i)) = given.row(i);
            lu_.template triangularView<Eigen::UnitLower>().solveInPlace(x);
            lu_.template triangularView<Eigen::Upper>().solveInPlace(x);
        }
        if (!is_finite(real(x.cwiseAbs().sum())))
            throw solve_error("the right-hand side or the solution is not finite");
        return x;
    }

private:
    using integer = detail::lapack::integer;

    [[nodiscard]] integer size() const { return static_cast<integer>(lu_.rows()); }

    [[nodiscard]] real checked_norm() const {
        real largest(0);
        for (Eigen::Index j = 0; j < lu_.cols(); ++j) {
            // The modulus guards against overflow at many times the cost, so it is the second resort.
            real sum = lu_.col(j).cwiseAbs2().cwiseSqrt().sum();
            if (!(sum > real(0) && is_finite(sum)))
                sum = lu_.col(j).cwiseAbs().sum();
            if (!is_finite(sum))
                throw solve_error(detail::text("column ", j, " of the matrix is not finite"));
            largest = std::max(largest, sum);
        }
        return largest;
    }

    void factor([[maybe_unused]] const real& norm) {
        if constexpr (detail::lapack::serves<Entry>) {
            integer info = 0;
            pivots_.resize(size());
            detail::lapack::getrf(size(), size(), lu_.data(), size(), pivots_.data(), info);
            if (info != 0)
                return;
            std::vector<Entry> work(4 * detail::as_size(size()));
            std::vector<std::conditional_t<std::same_as<Entry, real>, integer, real>> more_work(work.size());
            detail::lapack::gecon("1", size(), lu_.data(), size(), norm, reciprocal_condition_, work.data(),
                                  more_work.data(), info);
        } else {
            const Eigen::PartialPivLU<Eigen::Ref<dense_matrix<Entry>>> in_place(lu_);
            pivots_ = in_place.permutationP().indices().template cast<integer>();
            if ((lu_.diagonal().array() != Entry(0)).all())
                reciprocal_condition_ = in_place.rcond();
        }
    }

    dense_matrix<Entry> lu_;
    dense_vector<integer> pivots_; ///< LAPACK's are of its own width, and only it reads them
    real reciprocal_condition_{};
};

/// The x with Z x = V, where V has one column or many. Move Z in, and it is factored where it lies.
template <class Entry, class Right>
auto solve(dense_matrix<Entry> Z, const Eigen::MatrixBase<Right>& V) {
    return lu_factors<Entry>(std::move(Z)).solve(V);
}

/// The same for a matrix that is stored by rows, which is copied.
template <class Entry, class Right>
auto solve(const Eigen::Matrix<Entry, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>& Z,
           const Eigen::MatrixBase<Right>& V) {
    return lu_factors<Entry>(Z).solve(V);
}

} // namespace momus
