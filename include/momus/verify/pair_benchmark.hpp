#pragma once

// Correct digits beside time, for a host's routines for one pair of triangles.

#include <momus/assembly/pair_block.hpp>
#include <momus/verify/host_concepts.hpp>
#include <momus/verify/sample_pairs.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <iomanip>
#include <limits>
#include <memory>
#include <ostream>
#include <string>
#include <type_traits>
#include <vector>

namespace momus {

struct pair_benchmark_options {
    std::vector<sample_pair> pairs = sample_pairs();
    std::vector<double> tolerances{1e-1, 1e-3, 1e-5, 1e-7}; ///< the settings of Momus's own `pair_block`
    basis normalization = basis::rwg;
};

/// One routine, at one setting, on one pair.
struct pair_case {
    std::string routine, setting, pair;
    double digits = 0;           ///< −log10 of the largest error over the largest entry, and at least 0
    double reference_digits = 0; ///< those that the reference vouches for, which `digits` never exceeds
    std::function<void()> run;   ///< calls the routine once
};

struct pair_timing : pair_case {
    double seconds = 0; ///< of one call
};

using pair_timings = std::vector<pair_timing>;

namespace detail {

/// The compiler cannot see where the value goes, so it must compute it.
inline void keep(const void* value) {
    void (*const volatile sink)(const void*) = [](const void*) {};
    sink(value);
}

/// The mean over the best of several batches, since other work on the machine only ever adds time.
inline double seconds_per_call(const std::function<void()>& run, double budget) {
    constexpr int batches = 5;
    const auto time_of = [&](std::size_t calls) {
        const auto start = std::chrono::steady_clock::now();
        for (std::size_t call = 0; call < calls; ++call)
            run();
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    std::size_t calls = 1;
    double best = 0;
    while ((best = time_of(calls)) < budget / (2 * batches))
        calls *= 2;
    for (int batch = 1; batch < batches; ++batch)
        best = std::min(best, time_of(calls));
    return best / static_cast<double>(calls);
}

} // namespace detail

/// Holds an operator's true blocks on some pairs, and the routines that are compared with them.
class pair_benchmark {
public:
    /// Of an operator with several components, take one block with `block_of`.
    template <Operator Op>
    requires std::same_as < operator_scalar<Op>,
    double > explicit pair_benchmark(const Op& op, const pair_benchmark_options& options = {}) {
        const auto at_tolerance = [&](double tolerance) {
            return [op, tolerance, normalization = options.normalization](const corners& test,
                                                                          const corners& source) {
                return pair_block(op, test, source, tolerance, normalization);
            };
        };
        for (const sample_pair& pair : options.pairs) {
            const auto truth = at_tolerance(reference_tolerance)(pair.test, pair.source);
            references_.push_back({pair, detail::copy_of(truth.block, 3), truth.error_estimate});
            largest_entry_ = std::max(largest_entry_, largest(references_.back().block));
        }
        if (!(largest_entry_ > 0))
            throw argument_error("digits cannot be counted without a pair on which the operator is not zero");
        add("Momus", options.tolerances, [&](double tolerance) {
            return [integrate = at_tolerance(tolerance)](const corners& test, const corners& source) {
                return integrate(test, source).block;
            };
        });
    }

    /// Adds the routine `make(setting)` for each setting. Making it is not timed, so it may prepare its
    /// rules.
    template <class Setting, std::invocable<const Setting&> Make>
    requires PairIntegrator<std::invoke_result_t<Make&, const Setting&>>
    void add(const std::string& name, const std::vector<Setting>& settings, Make make) {
        std::vector<pair_case> added;
        for (const Setting& setting : settings)
            append_cases(name, detail::text(setting), make(setting), added);
        cases_.insert(cases_.end(), added.begin(), added.end());
    }

    template <class Setting, std::invocable<const Setting&> Make>
    void add(const std::string& name, std::initializer_list<Setting> settings, Make make) {
        add(name, std::vector(settings), std::move(make));
    }

    /// Adds a routine that has no settings.
    template <PairIntegrator Host>
    void add(const std::string& name, Host host) {
        add(name, {"-"}, [&](const char*) { return std::move(host); });
    }

    /// They share the routines, and may outlive the benchmark.
    [[nodiscard]] const std::vector<pair_case>& cases() const { return cases_; }

    /// Times every case on this thread. The results are listed by pair.
    [[nodiscard]] pair_timings measure(double seconds_per_case = 0.02) const {
        if (!(seconds_per_case > 0 && std::isfinite(seconds_per_case)))
            throw argument_error(
                detail::text("the time for each case must be finite and above zero, not ", seconds_per_case));
        pair_timings timings;
        for (std::size_t pair = 0; pair < references_.size(); ++pair)
            for (std::size_t i = pair; i < cases_.size(); i += references_.size())
                timings.push_back({cases_[i], detail::seconds_per_call(cases_[i].run, seconds_per_case)});
        return timings;
    }

private:
    using corners = triangle_corners<double>;
    using entries = dense_matrix<std::complex<double>>;

    static constexpr double reference_tolerance = 1e-12;

    struct reference {
        sample_pair pair;
        entries block;
        double error_estimate;
    };

    static double largest(const entries& block) {
        return block.allFinite() ? block.cwiseAbs().maxCoeff() : std::numeric_limits<double>::infinity();
    }

    /// A block that vanishes, as K does on a triangle with itself, borrows its scale from the other pairs.
    [[nodiscard]] double digits_of(double error, const reference& truth) const {
        const double own = largest(truth.block), scale = own > 0 ? own : largest_entry_;
        const double resolved = std::max({error, truth.error_estimate, tightest_tolerance<double>() * scale});
        return std::max(0.0, -std::log10(resolved / scale));
    }

    template <PairIntegrator Host>
    void append_cases(const std::string& name, const std::string& setting, Host routine,
                      std::vector<pair_case>& cases) const {
        const auto host = std::make_shared<Host>(std::move(routine));
        for (const reference& truth : references_) {
            const entries block = detail::copy_of((*host)(truth.pair.test, truth.pair.source), 3);
            std::function<void()> run = [host, test = truth.pair.test, source = truth.pair.source] {
                const auto& result = (*host)(test, source);
                detail::keep(std::addressof(result));
            };
            cases.push_back({name, setting, truth.pair.name, digits_of(largest(block - truth.block), truth),
                             digits_of(0, truth), std::move(run)});
        }
    }

    std::vector<reference> references_;
    double largest_entry_ = 0;
    std::vector<pair_case> cases_; // by routine, then setting, then pair
};

/// A table, in which ">" marks a routine that is as good as the reference can tell.
inline std::ostream& operator<<(std::ostream& out, const pair_timings& timings) {
    using detail::text, std::setw;
    const auto line = [&](const auto& pair, const auto& routine, const auto& setting, const auto& digits,
                          const auto& time) {
        out << text(std::left, setw(15), pair, ' ', setw(20), routine, ' ', std::right, setw(8), setting,
                    setw(8), digits, setw(14), std::fixed, std::setprecision(2), time, '\n');
    };
    line("pair", "routine", "setting", "digits", "microseconds");
    for (const pair_timing& row : timings)
        line(row.pair, row.routine, row.setting,
             text(row.digits < row.reference_digits ? "" : ">", std::fixed, std::setprecision(1), row.digits),
             1e6 * row.seconds);
    return out;
}

} // namespace momus
