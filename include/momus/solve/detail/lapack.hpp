#pragma once

// The BLAS and LAPACK routines that Momus calls when MOMUS_USE_LAPACK is defined. They are bound to their
// symbols by label, so they cannot clash with a host's own declarations. A trailing size is the length that
// Fortran passes with each character argument.

#include <bit>
#include <complex>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#if defined(MOMUS_USE_LAPACK) && defined(__GNUC__) // MSVC has no labels, so there Eigen does the work
#define MOMUS_CALLS_LAPACK
#endif

#define MOMUS_STRING(text) #text
#define MOMUS_PREFIXED(prefix, name) MOMUS_STRING(prefix) #name "_"
#ifdef MOMUS_CALLS_LAPACK
#define MOMUS_FORTRAN(name) __asm__(MOMUS_PREFIXED(__USER_LABEL_PREFIX__, name))
#else
#define MOMUS_FORTRAN(name)
#endif

namespace momus::detail::lapack {

using complex = std::complex<double>;

/// A LAPACK has integers of 32 or of 64 bits, under the same names. Where the low half of a number comes
/// first, the wide kind serves both: counts fit in that half, and `info` starts as zero.
using integer = std::conditional_t<std::endian::native == std::endian::little, std::int64_t, int>;

#ifdef MOMUS_CALLS_LAPACK
template <class Entry>
inline constexpr bool serves = std::same_as<Entry, double> || std::same_as<Entry, complex>;
#else
template <class Entry>
inline constexpr bool serves = false;
#endif

void getrf(const integer& m, const integer& n, double* a, const integer& lda, integer* pivots, integer& info)
    MOMUS_FORTRAN(dgetrf);
void getrf(const integer& m, const integer& n, complex* a, const integer& lda, integer* pivots, integer& info)
    MOMUS_FORTRAN(zgetrf);

void getrs(const char* trans, const integer& n, const integer& columns, const double* a, const integer& lda,
           const integer* pivots, double* b, const integer& ldb, integer& info, std::size_t = 1)
    MOMUS_FORTRAN(dgetrs);
void getrs(const char* trans, const integer& n, const integer& columns, const complex* a, const integer& lda,
           const integer* pivots, complex* b, const integer& ldb, integer& info, std::size_t = 1)
    MOMUS_FORTRAN(zgetrs);

void gecon(const char* norm, const integer& n, const double* a, const integer& lda, const double& a_norm,
           double& rcond, double* work, integer* more_work, integer& info, std::size_t = 1)
    MOMUS_FORTRAN(dgecon);
void gecon(const char* norm, const integer& n, const complex* a, const integer& lda, const double& a_norm,
           double& rcond, complex* work, double* more_work, integer& info, std::size_t = 1)
    MOMUS_FORTRAN(zgecon);

void geqrf(const integer& m, const integer& n, double* a, const integer& lda, double* tau, double* work,
           const integer& work_size, integer& info) MOMUS_FORTRAN(dgeqrf);

void gemv(const char* trans, const integer& m, const integer& n, const double& alpha, const double* a,
          const integer& lda, const double* x, const integer& x_step, const double& beta, double* y,
          const integer& y_step, std::size_t = 1) MOMUS_FORTRAN(dgemv);

void gemm(const char* trans_a, const char* trans_b, const integer& m, const integer& n, const integer& k,
          const double& alpha, const double* a, const integer& lda, const double* b, const integer& ldb,
          const double& beta, double* c, const integer& ldc, std::size_t = 1, std::size_t = 1)
    MOMUS_FORTRAN(dgemm);
void gemm(const char* trans_a, const char* trans_b, const integer& m, const integer& n, const integer& k,
          const complex& alpha, const complex* a, const integer& lda, const complex* b, const integer& ldb,
          const complex& beta, complex* c, const integer& ldc, std::size_t = 1, std::size_t = 1)
    MOMUS_FORTRAN(zgemm);

} // namespace momus::detail::lapack

#undef MOMUS_CALLS_LAPACK
#undef MOMUS_FORTRAN
#undef MOMUS_PREFIXED
#undef MOMUS_STRING
