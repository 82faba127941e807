// The diagnosis, compiled once for every program that links `momus_kernels`.

#include <momus/verify/diagnosis/explain.hpp>

namespace momus::detail {

void explain(const comparison& compared, const std::vector<compared_block>& blocks,
             const std::vector<complex_matrix>& refined, check_result& failed) {
    explain_failure(compared, blocks, refined, failed);
}

} // namespace momus::detail
