#pragma once

// What a form says of itself, with the default for each member that it may lack.

#include <momus/core/detail/parts.hpp>
#include <momus/operators/form.hpp>
#include <momus/operators/short_cuts.hpp>

#include <array>
#include <tuple>
#include <type_traits>
#include <utility>

namespace momus::detail {

template <PairForm Form>
using green_of = decltype(Form::green);

template <BilinearForm Form>
struct form_traits {
    using scalar = typename Form::scalar;
    using entry = scalar;
};

template <class Form>
concept HasWeights = requires(const Form& form) {
    form.weights();
};

template <PairForm Form>
auto weights_of([[maybe_unused]] const Form& form) {
    if constexpr (HasWeights<Form>) {
        return form.weights();
    } else {
        using T = typename green_of<Form>::scalar;
        decltype(form.factors(basis_value<T>{}, basis_value<T>{}, vec3<T>{})) ones;
        ones.fill(T(1));
        return ones;
    }
}

template <PairForm Form>
struct form_traits<Form> {
    using scalar = typename green_of<Form>::scalar;
    using kernel = decltype(std::declval<const Form&>().kernel(std::declval<scalar>()));
    using weights = decltype(weights_of(std::declval<const Form&>()));
    using entry =
        std::conditional_t<part_count<typename weights::value_type> == 2, std::complex<scalar>, kernel>;
};

template <BilinearForm Form>
using form_scalar = typename form_traits<Form>::scalar;

template <BilinearForm Form>
using form_entry = typename form_traits<Form>::entry;

template <PairForm Form>
using form_weights = typename form_traits<Form>::weights;

template <PairForm Form>
inline constexpr std::size_t factor_count = std::tuple_size_v<form_weights<Form>>;

/// The kernel's values and the entries, in the lanes of V.
template <PairForm Form, class V>
using kernel_lanes = parts<V, part_count<typename form_traits<Form>::kernel>>;

template <PairForm Form, class V>
using entry_lanes = parts<V, part_count<form_entry<Form>>>;

template <PairForm Form, class V>
kernel_lanes<Form, V> kernel_parts(const Form& form, const V& squared_distance) {
    return evaluate_parts<Vectorized<Form>>([&](const auto& x) { return form.kernel(x); }, squared_distance);
}

template <PairForm Form>
bool is_symmetric([[maybe_unused]] const Form& form) {
    if constexpr (requires { form.symmetric(); })
        return form.symmetric();
    else if constexpr (requires { form.symmetric; })
        return form.symmetric;
    else
        return false;
}

template <BilinearForm Form>
bool uses_normal([[maybe_unused]] const Form& form) {
    if constexpr (requires { form.uses_normal(); })
        return form.uses_normal();
    else
        return true;
}

template <PairForm Form>
constexpr int contact_degree() {
    constexpr int of_any_form = 7; // R³, two basis functions and r twice
    if constexpr (requires { Form::contact_degree; })
        return Form::contact_degree;
    else
        return of_any_form;
}

template <class Form>
concept VanishesInPlane = requires {
    requires Form::vanishes_in_plane;
};

template <class Form>
concept HasMoments = requires {
    Form::moment_count;
};

template <class Form>
concept HasSourceIntegrals = requires {
    Form::kernel_kind;
};

} // namespace momus::detail
