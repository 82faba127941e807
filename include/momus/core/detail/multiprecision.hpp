#pragma once

// What `quad` and `rational` share: Boost.Multiprecision numbers as entries of Eigen matrices.

#include <momus/core/detail/windows_macros.hpp>
#include <momus/core/matrix.hpp>

#pragma push_macro("I") // of complex.h, which Eigen includes under EIGEN_USE_LAPACKE
#undef I
#include <boost/multiprecision/eigen.hpp>
#include <boost/multiprecision/traits/is_byte_container.hpp>
#include <boost/version.hpp>
#pragma pop_macro("I")

#include <type_traits>

#if BOOST_VERSION < 107900
// Older Boost takes Eigen 3.4's expressions, whose const_iterator is void, for containers of bytes.
namespace boost::multiprecision::detail {
template <class Expression>
requires std::is_void_v<typename Expression::const_iterator>
struct is_byte_container_imp<Expression, true> : boost::false_type {
};
} // namespace boost::multiprecision::detail
#endif
