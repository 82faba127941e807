// The hot loops, for the instruction set that this file is compiled for.

#include "dispatch.hpp"

namespace {
using batch = momus::detail::batch_of<double>;
using momus::detail::run_fields;
using momus::detail::run_tiles;

template <class... Loops>
constexpr std::tuple<Loops...> all_loops(const std::tuple<Loops...>& /*types*/) {
    return {static_cast<Loops>(run_tiles<batch>)...};
}
} // namespace

extern "C" constinit const cli::kernel_set MOMUS_KERNEL_SYMBOL{
    MOMUS_KERNEL_NAME, all_loops(cli::pair_loops{}), run_fields<batch>};
