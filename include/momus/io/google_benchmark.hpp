#pragma once

// Opt-in: it needs Google Benchmark.

#include <momus/verify/pair_benchmark.hpp>

#include <benchmark/benchmark.h>

#include <string>

namespace momus {

/// Registers each case as "routine/setting/pair", with the counters `digits` and `reference_digits`.
inline void register_benchmarks(const pair_benchmark& routines) {
    for (const pair_case& one : routines.cases()) {
        const std::string name = one.routine + '/' + one.setting + '/' + one.pair;
        benchmark::RegisterBenchmark(name.c_str(), [one](benchmark::State& state) {
            for ([[maybe_unused]] const auto call : state)
                one.run();
            state.counters["digits"] = one.digits;
            state.counters["reference_digits"] = one.reference_digits;
        })->Unit(benchmark::kMicrosecond);
    }
}

} // namespace momus
