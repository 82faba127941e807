#pragma once

// The check of a fast solver, which has no matrix: its product with one vector, on a sample of rows.

#include <momus/assembly/detail/function_sizes.hpp>
#include <momus/assembly/tiles/cluster.hpp>
#include <momus/verify/comparison/conventions.hpp>
#include <momus/verify/comparison/reference.hpp>
#include <momus/verify/comparison/short_list.hpp>

#include <cmath>
#include <complex>
#include <random>
#include <vector>

namespace momus {

inline constexpr std::size_t default_product_samples = 256;

namespace detail {

/// One row from each of so many patches of the surface, at random but the same each time.
inline selection sampled_rows(const rwg_space<double>& space, std::size_t components, std::size_t samples) {
    const selection order = compact_order(space, components);
    samples = std::min(samples, order.size());
    std::mt19937_64 random;
    selection rows;
    for (std::size_t n = 0; n < samples; ++n) {
        const std::size_t first = n * order.size() / samples, end = (n + 1) * order.size() / samples;
        rows.push_back(order[first + random() % (end - first)]);
    }
    return rows;
}

/// Those rows of the true product, as the code would have it and with the opposite time convention.
inline std::array<complex_list, 2> true_products(const complex_vector& x, const reference_operator& op,
                                                 const rwg_space<double>& space, const conventions& code,
                                                 const selection& rows, double accuracy,
                                                 const execution& how) {
    constexpr std::size_t bytes_at_once = 400'000'000;
    const std::size_t at_once =
        std::max<std::size_t>(1, bytes_at_once / sizeof(complex_number) / as_size(x.size()));
    std::array products{complex_list(rows.size()), complex_list(rows.size())};
    for (std::size_t first = 0; first < rows.size(); first += at_once) {
        const std::size_t end = std::min(first + at_once, rows.size());
        const auto share = [&](std::size_t n) {
            return static_cast<double>(n) / static_cast<double>(rows.size());
        };
        const complex_matrix block = op.rows(space, {rows.data() + first, rows.data() + end}, accuracy,
                                             stage(how, share(first), share(end)));
        for (std::size_t j = 0; j < as_size(x.size()); ++j) {
            for (std::size_t n = first; n < end; ++n) {
                const complex_number entry = view_of(block)(n - first, j),
                                     along = x(as_index(code.their_index(j)));
                products[0][n] += code.theirs(entry, rows[n], j) * along;
                products[1][n] += code.theirs(std::conj(entry), rows[n], j) * along;
            }
        }
    }
    return products;
}

inline check_result check_product(const complex_vector& x, const complex_vector& product,
                                  const reference_operator& op, const rwg_space<double>& space,
                                  const check_options& options, std::size_t samples) {
    const std::size_t size = op.components * space.size();
    if (as_size(x.size()) != size || as_size(product.size()) != size)
        throw argument_error(text("the vector has ", x.size(), " entries and the product ", product.size(),
                                  ", but there are ", size, " unknowns"));
    if (samples == 0 || !x.allFinite() || x.isZero(0))
        throw argument_error("a product needs at least one sample, and a vector that is finite and not zero");
    const double tolerance = tolerance_of(options, op.singular);
    const conventions code(options, op.components, space.size());
    const selection rows = sampled_rows(space, op.components, samples);

    // The terms of a product may cancel, so the reference's accuracy is measured on a few rows.
    constexpr std::size_t trial_rows = 8;
    const selection few = sampled_rows(space, op.components, trial_rows);
    const auto on_few = [&](double to) {
        return true_products(x, op, space, code, few, to, {options.how.threads})[0];
    };
    const double wanted = tolerance / reference_margin;
    double asked = wanted, accuracy = 0;
    for (complex_list coarser = on_few(asked);; asked /= 30) {
        const complex_list finer = on_few(asked / 30);
        accuracy =
            std::max(op.accuracy_for(asked), 2 * distance_between(coarser, finer) / largest_modulus(finer));
        if (accuracy <= wanted || op.degree || asked / 30 < tightest_tolerance<double>() ||
            !std::isfinite(accuracy))
            break;
        coarser = finer;
    }

    auto [right, conjugate] = true_products(x, op, space, code, rows, asked, options.how);
    const std::vector<double> sizes = function_sizes(space);
    complex_list theirs;
    list_reference reference{right, accuracy, {{{{cause::conjugated, opposite_time}}, conjugate}}};
    for (const std::size_t row : rows) {
        theirs.push_back(product(as_index(code.their_index(row))));
        reference.scales.push_back(sizes[row % sizes.size()]);
        reference.numbers.push_back(code.their_index(row));
    }
    check_result result = check_list(product.allFinite() ? theirs : complex_list(rows.size(), std::nan("")),
                                     reference, tolerance, {.stored_digits = options.stored_digits});
    if (result.assessment == assessment::undecided && result.verdict == verdict::fail)
        result.next_step = "tighten the fast solver's own accuracy and check again; if the error stays, "
                           "check a dense matrix on a small mesh";

    constexpr double chance = 0.05;
    const double share = 1 - std::pow(chance, 1 / static_cast<double>(rows.size()));
    result.notes.push_back(
        text(rows.size() == size ? "all" : text(rows.size(), " of"), ' ', size,
             " rows were checked, for this vector alone. ",
             rows.size() == size
                 ? ""
                 : text("A fault in ", std::setprecision(2), 100 * share,
                        "% of the rows is missed one time in 20, and one in fewer rows more often. "),
             "Columns where the vector is small are not tested, so use random entries"));
    return result;
}

} // namespace detail

/// Checks that `product` is the code's matrix times `vector`, on a sample of rows. The error is the largest
/// sampled entry's, over the largest entry. Time and memory are linear in the mesh.
template <CheckableOperator Op>
check_result check_product(const dense_vector<std::complex<double>>& vector,
                           const dense_vector<std::complex<double>>& product, const Op& op,
                           const rwg_space<double>& space, const check_options& options = {},
                           std::size_t samples = default_product_samples) {
    return detail::check_product(vector, product, detail::reference_for(op), space, options, samples);
}

} // namespace momus
