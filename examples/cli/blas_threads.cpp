// OpenBLAS maps a large buffer for each thread that calls it, and if that fails it tries again for ever.
// Most of this file keeps `ulimit -v` from turning that into a hang.

#include "blas_threads.hpp"

#include <momus/core/detail/memory.hpp>
#include <momus/core/detail/parallel.hpp>

#include <unistd.h>
#ifdef __x86_64__
#include <cpuid.h>
#endif

#include <cmath>
#include <cstdlib>
#include <string_view>
#include <vector>

// Weak, so that the command links with any BLAS, or none. Only ELF lets a weak symbol be missing.
#ifdef __ELF__
extern "C" {
__attribute__((weak)) void openblas_set_num_threads(int);
__attribute__((weak)) char* openblas_get_corename();
__attribute__((weak)) void* blas_memory_alloc(int);
__attribute__((weak)) void blas_memory_free(void*);
}
#else
static void (*openblas_set_num_threads)(int);
static char* (*openblas_get_corename)();
static void* (*blas_memory_alloc)(int);
static void (*blas_memory_free)(void*);
#endif

namespace cli {
namespace {

bool address_space_is_limited() {
    return std::isfinite(momus::detail::address_space_at_hand());
}

/// OpenBLAS takes QEMU's default processor for an Opteron, whose instructions that one lacks.
bool would_use_missing_3dnow() {
#ifdef __x86_64__
    unsigned unused = 0;
    unsigned features = 0;
    __get_cpuid(0x80000001U, &unused, &unused, &unused, &features);
    return openblas_get_corename != nullptr &&
           std::string_view(openblas_get_corename()).starts_with("Opteron") && features >> 31U == 0;
#else
    return false;
#endif
}

/// Sets an environment variable, and says whether it had another value.
bool changed(const char* name, const char* value) {
    const char* before = std::getenv(name);
    return (before == nullptr || std::string_view(before) != value) && setenv(name, value, 1) == 0;
}

void set_threads(int threads) {
    if (openblas_set_num_threads != nullptr)
        openblas_set_num_threads(address_space_is_limited() ? 1 : threads);
}

} // namespace

blas_threads::blas_threads(int threads) {
    set_threads(momus::detail::thread_count({threads}));
}

blas_threads::~blas_threads() {
    set_threads(1);
}

void start_blas(char** argv) {
    if (openblas_set_num_threads == nullptr)
        return;
    const bool fewer_threads = address_space_is_limited() && changed("OPENBLAS_NUM_THREADS", "1");
    const bool other_kernels = would_use_missing_3dnow() && changed("OPENBLAS_CORETYPE", "Prescott");
    if (fewer_threads || other_kernels)
        execv("/proc/self/exe", argv); // OpenBLAS reads those variables before main
    set_threads(1);
}

void reserve_blas_buffers(int threads) {
    if (blas_memory_alloc == nullptr || !address_space_is_limited())
        return;
    constexpr double buffer_bytes = 136e6;
    std::vector<void*> buffers(static_cast<std::size_t>(momus::detail::thread_count({threads})));
    momus::detail::require_memory(buffer_bytes * static_cast<double>(buffers.size()),
                                  momus::detail::text("BLAS on ", buffers.size(), " threads"));
    for (void*& buffer : buffers)
        buffer = blas_memory_alloc(0);
    for (void* buffer : buffers)
        blas_memory_free(buffer); // it stays mapped, for the next caller
}

} // namespace cli
