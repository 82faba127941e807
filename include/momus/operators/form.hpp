#pragma once

// The operator policy. A form is one integral of a test function v and a source function u, and an operator
// is a weighted sum of forms.

#include <momus/core/vec3.hpp>
#include <momus/physics/green.hpp>

#include <array>
#include <concepts>

namespace momus {

/// A basis function at a point of the surface. V is a scalar, or a SIMD batch of them.
template <class V>
struct basis_value {
    vec3<V> value;
    V divergence;
    vec3<V> normal; ///< of the surface, with unit length
};

/// ∬ kernel(R²) Σ weight_n factor_n(v, u, r) dS' dS, where r = x − x' runs from the source to the test point.
///
/// - `green`: the Green's function behind the kernel. It tells quadrature how hard to work.
/// - `kernel(R²)`: real or complex.
/// - `factors(v, u, r)`: a `std::array` of real numbers, each linear in v and in u, and at most quadratic in
///   r. It is a template, as it also gets SIMD batches. With the kernel they may grow as 1/R² at most, and as
///   1/R within one triangle.
///
/// It may also have:
/// - `weights()`: one for each factor, real or complex. By default they are 1.
/// - `names`: what to call each factor in a diagnosis.
///
/// The other optional members are short cuts, whose absence gives the same answer more slowly. They are
/// listed in `operators/short_cuts.hpp`.
template <class Form>
concept PairForm = GreensFunction<decltype(Form::green)> && std::copy_constructible<Form> &&
    requires(const Form& form, const basis_value<typename decltype(Form::green)::scalar>& f) {
    { form.kernel(f.divergence) } -> RealOrComplex<typename decltype(Form::green)::scalar>;
    { form.factors(f, f, f.value)[0] } -> std::convertible_to<typename decltype(Form::green)::scalar>;
};

/// ∫ integrand(v, u) dS, which is real, and linear in v and in u. It may have a `name`.
template <class Form>
concept LocalForm = Scalar<typename Form::scalar> && std::copy_constructible<Form> &&
    requires(const Form& form, const basis_value<typename Form::scalar>& f) {
    { form.integrand(f, f) } -> std::convertible_to<typename Form::scalar>;
};

template <class Form>
concept BilinearForm = PairForm<Form> || LocalForm<Form>;

/// What a field is tested with.
enum class testing {
    rotated,   ///< n × v, which gives term 2 of the MFIE
    tangential ///< v itself
};

template <class V>
vec3<V> tester(testing tested, const basis_value<V>& v) {
    return tested == testing::rotated ? cross(v.normal, v.value) : v.value;
}

} // namespace momus
