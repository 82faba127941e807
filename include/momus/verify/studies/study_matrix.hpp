#pragma once

#include <momus/assembly/detail/identity_matrix.hpp>
#include <momus/core/detail/allocation.hpp>
#include <momus/solve/detail/gmres.hpp>
#include <momus/solve/detail/products.hpp>
#include <momus/solve/detail/rough_solve.hpp>
#include <momus/verify/studies/matrix_recipe.hpp>

#include <optional>
#include <utility>

namespace momus::detail {

enum class applied { as_it_is, transposed };

/// Term 2 as an engine makes it: `left`, or `left` times the transpose of `right`. If it is complex, it is a
/// real matrix with two rows for each unknown.
template <RealScalar T>
class integral_matrix {
public:
    integral_matrix(const exact_solution<T>& exact, const rwg_space<T>& space, const fixed_rule<T>& rules,
                    engine which, const execution& how)
        : threads_(how.threads) {
        const study_operator<T>& op = exact.op();
        if (which == engine::pairwise) {
            left_ = op.assemble(space, rules, how);
            return;
        }
        const std::size_t columns = op.separable_columns();
        left_ = allocate_matrix<T>(op.parts() * space.size(), columns);
        right_ = allocate_matrix<T>(space.size(), columns);
        std::size_t first = 0;
        for (const auto& term : op.layers()) {
            const separated_green<T> green = term->separated(exact.centre());
            const std::size_t width = moment_width(term->which()) * green.size();
            const execution share = stage(how, static_cast<double>(first) / static_cast<double>(columns),
                                          static_cast<double>(first + width) / static_cast<double>(columns));
            basis_moments(view_of(left_).block(0, first, as_size(left_.rows()), width),
                          split_parts(term->weight, op.parts()), green, term->which(), pair_side::test, space,
                          rules.test, stage(share, 0, 0.5));
            basis_moments(view_of(right_).block(0, first, space.size(), width), {T(1)}, green, term->which(),
                          pair_side::source, space, rules.source, stage(share, 0.5, 1));
            first += width;
        }
    }

    /// The product with a matrix or a vector, in its storage if that fits.
    template <class Columns>
    [[nodiscard]] Columns times(Columns x, applied way) const {
        const bool plain = way == applied::as_it_is;
        if (right_.size() == 0)
            return product<T>(plain ? view_of(left_) : view_of(left_).transposed(), view_of(x), threads_);
        const dense_matrix<T> moments =
            product<T>(view_of(plain ? right_ : left_).transposed(), view_of(x), threads_);
        x.resize((plain ? left_ : right_).rows(), x.cols());
        product_into<T>(view_of(x), view_of(plain ? left_ : right_), view_of(moments), threads_);
        return x;
    }

    void add_diagonal(dense_vector<T>& sum, const T& factor) const {
        const bool factored = right_.size() > 0;
        const Eigen::Index parts = left_.rows() / (factored ? right_.rows() : left_.cols());
        for (Eigen::Index k = 0; k < (factored ? left_.cols() : 1); ++k)
            for (Eigen::Index i = 0; i < sum.size(); ++i)
                sum(i) += factor * (factored ? T(left_(i, k) * right_(i / parts, k)) : left_(i, i / parts));
    }

private:
    dense_matrix<T> left_, right_;
    int threads_;
};

/// Z as the sum of a sparse term 1, a term 2 that others may share, and what a fault does to them. It acts
/// on real vectors, and its products are complex if it is.
template <RealScalar T>
class study_matrix {
public:
    /// `integral` is null if the recipe has no term 2.
    study_matrix(const study_operator<T>& op, const rwg_space<T>& space, const matrix_recipe<T>& recipe,
                 const integral_matrix<T>* integral, int threads)
        : size_(space.size()), parts_(op.parts()),
          identity_weight_(split_parts(op.identity_weight(), parts_)), integral_(integral),
          kernel_factor_(recipe.kernel_factor), threads_(threads) {
        if (recipe.identity_rule)
            identity_.emplace(space, *recipe.identity_rule);
        if (const T share = recipe.diagonal_factor - T(1); share != T(0)) {
            excess_.setZero(as_index(parts_ * size_));
            if (identity_)
                excess_ = weighted(share * op.identity_weight(), identity_->diagonal(), parts_);
            if (integral_ != nullptr)
                integral_->add_diagonal(excess_, share * kernel_factor_);
        }
    }

    /// The product with a matrix or a vector. The transpose is that of the real matrix.
    template <class Columns>
    [[nodiscard]] Columns times(Columns x, applied way = applied::as_it_is) const {
        const Columns given = identity_ || excess_.size() > 0 ? x : Columns();
        if (integral_ != nullptr)
            x = integral_->times(std::move(x), way);
        else
            x.setZero(as_index(way == applied::as_it_is ? parts_ * size_ : size_), x.cols());
        if (kernel_factor_ != T(1))
            x *= kernel_factor_;
        if (given.size() > 0)
            add_local_part(view_of(x), view_of(given), way);
        return x;
    }

    /// Zᵀ x, for a real x.
    [[nodiscard]] dense_vector<T> transposed_times(const dense_vector<T>& x) const {
        dense_vector<T> image = dense_vector<T>::Zero(as_index(parts_ * size_));
        for (std::size_t part = 0; part < parts_; ++part)
            image +=
                weighted(unit(part), times(weighted(unit(part), x, parts_), applied::transposed), parts_);
        return image;
    }

    /// J_h − J_n. It needs term 1. Term 2 moves only a few eigenvalues away from those of term 1, so with a
    /// rough inverse of that, some tens of products reach round-off, where a factorisation would cost N³.
    [[nodiscard]] dense_vector<T> correction(const dense_vector<T>& right,
                                             const dense_vector<T>& guess) const {
        const auto apply = [&](const dense_vector<T>& x) {
            dense_vector<T> image = times(part_of(x, 0));
            if (parts_ == 2) {
                const dense_vector<T> turned = times(part_of(x, 1));
                for (Eigen::Index i = 0; i < image.size(); i += 2) {
                    image(i) -= turned(i + 1);
                    image(i + 1) += turned(i);
                }
            }
            return image;
        };
        const auto precondition = [&](const dense_vector<T>& x) {
            dense_vector<T> rough = dense_vector<T>::Zero(x.size());
            for (std::size_t part = 0; part < parts_; ++part)
                rough +=
                    weighted(unit(part), rough_solve(identity_.value(), part_of(x, part), threads_), parts_);
            return rough;
        };
        const dense_vector<T> start = weighted(unit(0), guess, parts_);
        return gmres<T>(apply, precondition, right, start) - start;
    }

    /// The largest entry of right − Z x, each over the diagonal of the MFIE's term 1.
    [[nodiscard]] T largest_scaled_residual(const dense_vector<T>& right, const dense_vector<T>& x) const {
        dense_vector<T> residual = times(x);
        for (Eigen::Index i = 0; i < right.size(); ++i)
            residual(i) = (right(i) - residual(i)) / identity_.value().diagonal()(i / as_index(parts_));
        return max_norm(residual);
    }

private:
    /// 1 or j.
    static std::complex<T> unit(std::size_t part) { return {T(part == 0 ? 1 : 0), T(part == 0 ? 0 : 1)}; }

    [[nodiscard]] dense_vector<T> part_of(const dense_vector<T>& x, std::size_t part) const {
        dense_vector<T> values(as_index(size_));
        for (std::size_t i = 0; i < size_; ++i)
            values(as_index(i)) = x(as_index(parts_ * i + part));
        return values;
    }

    /// Term 1 and the excess, each part of which is symmetric.
    void add_local_part(const matrix_view<T>& image, const const_view<T>& x, applied way) const {
        const bool plain = way == applied::as_it_is;
        std::vector<T> column(size_);
        for (std::size_t j = 0; j < x.columns; ++j) {
            for (std::size_t part = 0; part < parts_; ++part) {
                for (std::size_t i = 0; i < size_; ++i)
                    column[i] = x(plain ? i : parts_ * i + part, j);
                parallel_chunks(
                    size_, 16 * rows_at_once, {threads_}, [&](std::size_t begin, std::size_t end) {
                        for (std::size_t i = begin; i < end; ++i) {
                            T& sum = image(plain ? parts_ * i + part : i, j);
                            if (identity_)
                                sum += identity_weight_[part] * identity_->row_times(i, column.data());
                            if (excess_.size() > 0)
                                sum += excess_(as_index(parts_ * i + part)) * column[i];
                        }
                    });
            }
        }
    }

    std::size_t size_, parts_;
    std::vector<T> identity_weight_;
    std::optional<identity_matrix<T>> identity_;
    const integral_matrix<T>* integral_;
    T kernel_factor_;
    dense_vector<T> excess_; ///< what a fault adds to the diagonal
    int threads_;
};

} // namespace momus::detail
