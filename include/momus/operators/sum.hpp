#pragma once

// Operators add and scale, and several can fill the blocks of a larger one.

#include <momus/core/error.hpp>
#include <momus/operators/detail/form_traits.hpp>

#include <array>
#include <complex>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace momus {

/// A right-hand side: ∫ v·(electric E/η + magnetic H + rotated_magnetic n × H) dS.
template <Scalar T>
struct tested_fields {
    std::complex<T> electric{}, magnetic{}, rotated_magnetic{};
};

template <BilinearForm Form>
struct weighted_form {
    Form form;
    /// For each block of the operator, by rows.
    std::vector<std::complex<detail::form_scalar<Form>>> weights{detail::form_scalar<Form>(1)};
};

/// What every operator comes down to. Its matrix has `components` blocks a side, each as large as the space,
/// and real or complex entries.
template <class Entry, BilinearForm First, BilinearForm... More>
struct operator_sum {
    using scalar = detail::form_scalar<First>;
    using entry = Entry;

    std::tuple<weighted_form<First>, weighted_form<More>...> terms;
    std::size_t components = 1;
    std::vector<tested_fields<scalar>> excitation{}; ///< for each component; empty if it has none
    std::string closed_body_for{};                   ///< the equation that needs a closed body, if any does

    /// Calls visit(weighted form) for each term.
    template <class Visit>
    void for_each(const Visit& visit) const {
        std::apply([&](const auto&... term) { (visit(term), ...); }, terms);
    }

    [[nodiscard]] operator_sum as_sum() const { return *this; }
};

/// A form, a sum, or any type whose `as_sum()` gives one.
template <class Op>
concept Operator = BilinearForm<Op> || requires(const Op& op) {
    op.as_sum().terms;
};

template <Operator Op>
auto as_sum(const Op& op) {
    if constexpr (BilinearForm<Op>)
        return operator_sum<detail::form_entry<Op>, Op>{{weighted_form<Op>{op}}};
    else
        return op.as_sum();
}

template <Operator Op>
using operator_scalar = typename decltype(as_sum(std::declval<const Op&>()))::scalar;

/// The type of the entries of its matrix.
template <Operator Op>
using operator_entry = typename decltype(as_sum(std::declval<const Op&>()))::entry;

/// The size of its matrix on a space of so many unknowns.
template <Operator Op>
std::size_t matrix_size(const Op& op, std::size_t unknowns) {
    return as_sum(op).components * unknowns;
}

namespace detail {

template <class A, class B>
using wider_entry = std::conditional_t<part_count<A> == 2, A, B>;

template <class Entry, class... Forms>
operator_sum<Entry, Forms...> sum_of(std::tuple<weighted_form<Forms>...> terms) {
    return {std::move(terms)};
}

/// Each weight w becomes the blocks w · pattern.
template <class Entry, Operator Op>
auto spread(const Op& op, const std::vector<std::complex<operator_scalar<Op>>>& pattern) {
    auto given = as_sum(op);
    for (const auto& factor : pattern)
        if (!is_finite(factor.real()) || !is_finite(factor.imag()))
            throw argument_error(text("an operator cannot be scaled by ", factor));
    const auto change = [&](auto& weights) {
        for (const auto& weight : std::exchange(weights, {}))
            for (const auto& factor : pattern)
                weights.push_back(weight * factor);
    };
    std::apply([&](auto&... term) { (change(term.weights), ...); }, given.terms);
    auto made = sum_of<Entry>(std::move(given.terms));
    made.components = given.components;
    made.closed_body_for = given.closed_body_for;
    return made;
}

template <class Entry, Operator Op>
auto scaled_operator(const std::complex<operator_scalar<Op>>& factor, const Op& op) {
    auto made = spread<Entry>(op, {factor});
    for (const auto& [electric, magnetic, rotated] : as_sum(op).excitation)
        made.excitation.push_back({factor * electric, factor * magnetic, factor * rotated});
    return made;
}

} // namespace detail

template <Operator Op>
auto operator*(const operator_scalar<Op>& factor, const Op& op) {
    return detail::scaled_operator<operator_entry<Op>>(factor, op);
}

template <Operator Op, std::same_as<operator_scalar<Op>> T>
auto operator*(const std::complex<T>& factor, const Op& op) {
    return detail::scaled_operator<std::complex<T>>(factor, op);
}

/// The right-hand sides add too, if both operators have one.
template <Operator A, Operator B>
requires std::same_as<operator_scalar<A>, operator_scalar<B>>
auto operator+(const A& first, const B& second) {
    const auto a = as_sum(first);
    const auto b = as_sum(second);
    if (a.components != b.components)
        throw argument_error(detail::text("an operator of ", a.components,
                                          " blocks a side cannot be added to one of ", b.components));
    auto sum = detail::sum_of<detail::wider_entry<operator_entry<A>, operator_entry<B>>>(
        std::tuple_cat(a.terms, b.terms));
    sum.components = a.components;
    sum.closed_body_for = a.closed_body_for.empty() ? b.closed_body_for : a.closed_body_for;
    for (std::size_t i = 0; i < std::min(a.excitation.size(), b.excitation.size()); ++i)
        sum.excitation.push_back({a.excitation[i].electric + b.excitation[i].electric,
                                  a.excitation[i].magnetic + b.excitation[i].magnetic,
                                  a.excitation[i].rotated_magnetic + b.excitation[i].rotated_magnetic});
    return sum;
}

template <Operator Op>
auto operator-(const Op& op) {
    return operator_scalar<Op>(-1) * op;
}

template <Operator A, Operator B>
auto operator-(const A& first, const B& second) {
    return first + -second;
}

/// The operator of two by two blocks, each a multiple of `op`. The multiples are listed by rows.
template <Operator Op>
auto in_blocks(const std::array<std::complex<operator_scalar<Op>>, 4>& multiples, const Op& op) {
    if (as_sum(op).components != 1)
        throw argument_error("an operator that has blocks cannot be put in blocks again");
    auto made = detail::spread<std::complex<operator_scalar<Op>>>(op, {multiples.begin(), multiples.end()});
    made.components = 2;
    return made;
}

/// One block of an operator, counting from 0.
template <Operator Op>
auto block_of(const Op& op, std::size_t row, std::size_t column) {
    auto made = as_sum(op);
    const std::size_t side = std::exchange(made.components, 1);
    if (row >= side || column >= side)
        throw argument_error(
            detail::text("an operator of ", side, " blocks a side has no block (", row, ", ", column, ")"));
    std::apply([&](auto&... term) { ((term.weights = {term.weights[row * side + column]}), ...); },
               made.terms);
    made.excitation.clear();
    return made;
}

/// An operator with its right-hand side, one for each component. Name it if it needs a closed body.
template <Operator Op>
auto equation(const Op& op, const std::vector<tested_fields<operator_scalar<Op>>>& excitation,
              const std::string& closed_body_for = {}) {
    auto made = as_sum(op);
    if (excitation.size() != made.components)
        throw argument_error(detail::text("an operator of ", made.components, " blocks a side cannot have ",
                                          excitation.size(), " right-hand sides"));
    made.excitation = excitation;
    if (!closed_body_for.empty())
        made.closed_body_for = closed_body_for;
    return made;
}

} // namespace momus
