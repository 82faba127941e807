#pragma once

#include <momus/core/detail/multiprecision.hpp>
#include <momus/core/scalar.hpp>

// float128 is several times faster, but needs GNU extensions and libquadmath at link time.
#if defined(MOMUS_USE_QUADMATH) && !defined(__STRICT_ANSI__) && !defined(__clang__)
#pragma push_macro("I") // of complex.h, which Eigen includes under EIGEN_USE_LAPACKE
#undef I
#include <boost/multiprecision/float128.hpp>
#pragma pop_macro("I")
namespace momus {
/// IEEE quadruple precision: 113 bits, about 34 digits.
using quad = boost::multiprecision::float128;
} // namespace momus
#else
#pragma push_macro("I") // of complex.h, which Eigen includes under EIGEN_USE_LAPACKE
#undef I
#include <boost/multiprecision/cpp_bin_float.hpp>
#pragma pop_macro("I")
namespace momus {
/// IEEE quadruple precision: 113 bits, about 34 digits.
using quad = boost::multiprecision::cpp_bin_float_quad;
} // namespace momus
#endif

// Boost 1.74's traits lack two members that Eigen 3.4's decompositions call.
template <>
struct Eigen::NumTraits<momus::quad> : Eigen::GenericNumTraits<momus::quad> {
    static momus::quad dummy_precision() { return 1000 * epsilon(); }
};
