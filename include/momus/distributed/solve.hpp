#pragma once

#include <momus/distributed/assemble.hpp>
#include <momus/solve/scatterer.hpp>

#include <algorithm>
#include <complex>
#include <memory>
#include <utility>
#include <vector>

namespace momus::detail {

class distributed_factors {
public:
    using vector = dense_vector<std::complex<double>>;
    using matrix = dense_matrix<std::complex<double>>;

    explicit distributed_factors(distributed::matrix<std::complex<double>> assembled)
        : layout_(std::move(assembled.layout)), lu_(std::move(assembled.local)),
          pivots_(layout_->rows().size() + as_size(layout_->block_size())) {
        if (!lu_.allFinite())
            throw solve_error("the matrix is not finite");
        roll_call(layout_->ranks());
        int info = 0;
        const int size = layout_->size();
        scalapack::getrf(size, size, lu_.data(), 1, 1, layout_->descriptor(size).data(), pivots_.data(),
                         info);
        if (info != 0)
            throw solve_error(text("the matrix is singular, or ScaLAPACK refused it (info = ", info, ")"));
    }

    /// An even share of the unknowns, so that every rank helps to make a right-hand side.
    [[nodiscard]] selection share() const {
        const auto start = [&](int rank) {
            return layout_->order().begin() +
                   Eigen::Index{layout_->size()} * rank / distributed::size_of(layout_->ranks());
        };
        const int rank = distributed::rank_in(layout_->ranks());
        return {start(rank), start(rank + 1)};
    }

    /// Every rank has all the rows, and gets all of the solutions.
    [[nodiscard]] matrix solve_all(const matrix& right) const {
        const Eigen::Index width = layout_->block_size();
        matrix solutions(right.rows(), right.cols());
        for (Eigen::Index first = 0; first < right.cols(); first += width) {
            const Eigen::Index count = std::min(width, right.cols() - first);
            solutions.middleCols(first, count) = solve_block(right.middleCols(first, count));
        }
        return solutions;
    }

    [[nodiscard]] vector solve(const vector& given) const { return solve_block(joined(share(), given)); }

    [[nodiscard]] process_team team() const {
        return {as_size(distributed::rank_in(layout_->ranks())),
                as_size(distributed::size_of(layout_->ranks())),
                [ranks = layout_->ranks()](matrix& part) { add_up(ranks, part); }};
    }

private:
    static void add_up(MPI_Comm ranks, matrix& part) {
        roll_call(ranks);
        for (Eigen::Index j = 0; j < part.cols(); ++j) // a count must fit an int
            MPI_Allreduce(MPI_IN_PLACE, part.col(j).data(), static_cast<int>(2 * part.rows()), MPI_DOUBLE,
                          MPI_SUM, ranks);
    }

    /// At most one block of columns, so that they lie on the ranks that hold vectors.
    [[nodiscard]] matrix solve_block(const matrix& right) const {
        const selection held = layout_->holds_vectors() ? layout_->rows() : selection{};
        matrix local = rows_of(right, held);
        roll_call(layout_->ranks());
        int info = 0;
        const auto columns = static_cast<int>(right.cols());
        scalapack::getrs("N", layout_->size(), columns, lu_.data(), 1, 1,
                         layout_->descriptor(layout_->size()).data(), pivots_.data(), local.data(), 1, 1,
                         layout_->descriptor(columns).data(), info);
        matrix solutions = joined(held, local);
        if (info != 0 || !solutions.allFinite())
            throw solve_error("the right-hand side or the solution is not finite");
        return solutions;
    }

    /// All the rows on every rank, from those that each has.
    [[nodiscard]] matrix joined(const selection& unknowns, const matrix& rows) const {
        if (as_size(rows.rows()) != unknowns.size())
            throw argument_error(text("this rank supplies ", unknowns.size(), " rows, not ", rows.rows()));
        matrix whole = matrix::Zero(layout_->size(), rows.cols());
        for (std::size_t i = 0; i < unknowns.size(); ++i)
            whole.row(as_index(unknowns[i])) = rows.row(as_index(i));
        add_up(layout_->ranks(), whole);
        return whole;
    }

    std::shared_ptr<const distributed::block_cyclic> layout_;
    matrix lu_;
    std::vector<int> pivots_;
};

} // namespace momus::detail

namespace momus::distributed {

/// Factorises the matrix in its own storage, for a `scatterer`. Every rank must take part in every solve.
inline factored_system<double> factored(matrix<std::complex<double>> assembled) {
    const auto factors = std::make_shared<const detail::distributed_factors>(std::move(assembled));
    return {factors->share(), [factors](const auto& share) { return factors->solve(share); },
            [factors](const auto& right) { return factors->solve_all(right); }, factors->team()};
}

} // namespace momus::distributed
