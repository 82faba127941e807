#pragma once

// By reciprocity, the far field of a current x toward the source of a second wave is its reaction V′ᵀx with
// that wave. Let Z be the EFIE or the PMCHWT with no discretisation, which is symmetric. If x and x′ are any
// currents for the two waves, and r and r′ their residuals V − Z x, then the true reaction is
//
//     V′ᵀx  +  x′ᵀr  +  r′ᵀZ⁻¹r.
//
// Here the residuals are tested on the mesh with its edges halved, where no solve has imposed them, and Z⁻¹
// is taken one small group of functions at a time. Z is made roughly, and used block by block.

#include <momus/assembly/assemble.hpp>
#include <momus/assembly/right_hand_side.hpp>
#include <momus/assembly/tiles/cluster.hpp>
#include <momus/physics/plane_wave.hpp>
#include <momus/solve/detail/complex_products.hpp>
#include <momus/solve/detail/halved_space.hpp>
#include <momus/solve/factored_system.hpp>

#include <Eigen/LU>

#include <algorithm>
#include <limits>
#include <vector>

namespace momus::detail {

/// Entry (i, j) belongs to the current of wave j, seen from the source of wave i.
struct reaction_error {
    complex_matrix of_equation; ///< x′ᵀr, which vanishes if the current solves this Z on its own mesh
    complex_matrix of_mesh;     ///< r′ᵀZ⁻¹r
};

/// An estimate needs two digits, and sixteen times the pairs must take no longer than the solve.
struct rough_quadrature {
    [[nodiscard]] static quadrature_plan<double> plan(const integrand<double>& wanted) {
        const double phase = wanted.wavenumber.value_or(0) * wanted.element_radius;
        // Between two loops the static part of K cancels, and what is left is as small as the phase.
        if (!wanted.acts_in_plane && phase < 0.02)
            return to_tolerance{std::max(phase / 2, 1e-7)}.plan(wanted);
        const int extra = static_cast<int>(phase);
        quadrature_plan<double> made{rule_of_degree(2), {}, 0.1};
        const auto add = [&](int degree, double separation) {
            made.product_rules.push_back({rule_of_degree(degree), rule_of_degree(degree), separation});
        };
        if (phase < 0.3)
            add(1, 4);
        add(2 + extra, 1.5);
        add(4 + extra, 1.2);
        return made;
    }
};

/// The PMCHWT is symmetric once the rows of its second equation are negated.
inline void negate_magnetic_rows(complex_matrix& rows, const selection& numbers, std::size_t unknowns) {
    for (Eigen::Index j = 0; j < rows.cols(); ++j)
        for (std::size_t i = 0; i < numbers.size(); ++i)
            if (numbers[i] >= unknowns)
                rows(as_index(i), j) = -rows(as_index(i), j);
}

template <Operator Op>
class residual_survey {
public:
    residual_survey(const Op& op, const rwg_space<double>& space, const process_team& team,
                    const execution& how)
        : op_(op), halved_(halve(space)), size_(halved_.fine.size()), components_(as_sum(op).components),
          team_(team), how_(how) {
        for (std::size_t component = 0; component < components_; ++component) {
            for (std::vector<combination> group : halved_.details) {
                for (combination& function : group)
                    for (rwg_piece<double>& piece : function)
                        piece.unknown += component * size_;
                groups_.push_back(std::move(group));
            }
        }
    }

    /// Column j of `currents` belongs to wave j. The result is not finite if Z cannot be integrated.
    [[nodiscard]] reaction_error run(const std::vector<plane_wave<double>>& waves,
                                     const complex_matrix& currents) {
        const complex_matrix fine = prolonged(currents);
        residuals_ = complex_matrix::Zero(fine.rows(), fine.cols());
        energies_ = complex_matrix::Zero(3 * as_index(groups_.size()), 3);
        try {
            for (std::size_t j = team_.member; j < waves.size(); j += team_.size)
                residuals_.col(as_index(j)) =
                    right_hand_side(op_, waves[j], halved_.fine, rule_of_degree(4), {how_.threads});
            negate_magnetic_rows(residuals_, consecutive(0, components_ * size_), size_);
            subtract_fields(fine);
        } catch (const accuracy_error&) {
            residuals_.setConstant(std::numeric_limits<double>::quiet_NaN());
        }
        team_.add_up(residuals_);
        team_.add_up(energies_);
        return {complex_product(fine, true, residuals_, how_.threads), through_details()};
    }

private:
    [[nodiscard]] complex_matrix prolonged(const complex_matrix& currents) const {
        complex_matrix fine = complex_matrix::Zero(as_index(components_ * size_), currents.cols());
        const std::size_t count = halved_.coarse.size();
        for (Eigen::Index j = 0; j < currents.cols(); ++j)
            for (std::size_t i = 0; i < components_ * count; ++i)
                for (const auto& [unknown, factor] : halved_.coarse[i % count])
                    fine(as_index(i / count * size_ + unknown), j) += factor * currents(as_index(i), j);
        return fine;
    }

    /// This process's share of the blocks on and above the diagonal. Each serves its mirror image too.
    void subtract_fields(const complex_matrix& currents) {
        const selection order = compact_order(halved_.fine, components_);
        const std::size_t side = std::clamp<std::size_t>(order.size() / 32, 1024, 4096);
        const std::size_t strips = (order.size() + side - 1) / side, blocks = strips * (strips + 1) / 2;
        const auto strip = [&](std::size_t i) {
            return selection(order.data() + i * side, order.data() + std::min(order.size(), (i + 1) * side));
        };
        std::size_t number = 0;
        for (std::size_t i = 0; i < strips; ++i) {
            for (std::size_t j = i; j < strips; ++j) {
                if (number++ % team_.size == team_.member)
                    use_block(strip(i), strip(j), currents);
                if (how_.progress)
                    how_.progress(static_cast<double>(number) / static_cast<double>(blocks));
            }
        }
    }

    void use_block(const selection& rows, const selection& columns, const complex_matrix& currents) {
        block_.resize(as_index(rows.size()), as_index(columns.size()));
        assemble_block_into(view_of(block_), op_, halved_.fine, rough_quadrature{}, rows, columns,
                            {how_.threads});
        if (components_ > 1)
            negate_magnetic_rows(block_, rows, size_);
        const auto subtract = [&](const selection& to, bool mirrored, const selection& from) {
            const complex_matrix field =
                complex_product(block_, mirrored, rows_of(currents, from), how_.threads);
            for (Eigen::Index j = 0; j < field.cols(); ++j)
                for (std::size_t i = 0; i < to.size(); ++i)
                    residuals_(as_index(to[i]), j) -= field(as_index(i), j);
        };
        subtract(rows, false, columns);
        if (rows != columns)
            subtract(columns, true, rows);
        gather_energies(rows, columns);
    }

    void gather_energies(const selection& rows, const selection& columns) {
        const std::vector<std::size_t> row_of = places_in(rows, components_ * size_);
        const std::vector<std::size_t> column_of = places_in(columns, components_ * size_);
        const auto between = [&](const combination& test, const combination& source) {
            std::complex<double> sum;
            for (const auto& [i, a] : test)
                if (row_of[i] != unselected)
                    for (const auto& [j, b] : source)
                        if (column_of[j] != unselected)
                            sum += a * b * block_(as_index(row_of[i]), as_index(column_of[j]));
            return sum;
        };
        const bool mirrored = rows != columns;
        for (std::size_t g = 0; g < groups_.size(); ++g)
            for (std::size_t i = 0; i < groups_[g].size(); ++i)
                for (std::size_t j = 0; j < groups_[g].size(); ++j)
                    energies_(as_index(3 * g + i), as_index(j)) +=
                        between(groups_[g][i], groups_[g][j]) +
                        (mirrored ? between(groups_[g][j], groups_[g][i]) : 0.0);
    }

    [[nodiscard]] complex_matrix through_details() const {
        complex_matrix tested = complex_matrix::Zero(residuals_.rows(), residuals_.cols()), solved = tested;
        Eigen::Index first = 0;
        for (std::size_t g = 0; g < groups_.size(); first += as_index(groups_[g++].size())) {
            const Eigen::Index count = as_index(groups_[g].size());
            Eigen::Matrix3cd energy = Eigen::Matrix3cd::Identity();
            energy.topLeftCorner(count, count) = energies_.block(3 * as_index(g), 0, count, count);
            const Eigen::Matrix3cd inverse = energy.inverse();
            for (Eigen::Index j = 0; j < tested.cols(); ++j) {
                for (Eigen::Index i = 0; i < count; ++i) {
                    for (const auto& [unknown, factor] : groups_[g][as_size(i)])
                        tested(first + i, j) += factor * residuals_(as_index(unknown), j);
                    for (Eigen::Index other = 0; other < count; ++other)
                        solved(first + other, j) += inverse(other, i) * tested(first + i, j);
                }
            }
        }
        return complex_product(tested, true, solved, how_.threads);
    }

    Op op_;
    halved_space halved_;
    std::size_t size_, components_;
    const process_team& team_;
    execution how_;
    std::vector<std::vector<combination>> groups_; ///< the details of each component
    complex_matrix block_, residuals_;
    complex_matrix energies_; ///< Z within each group, in three rows for each
};

} // namespace momus::detail
