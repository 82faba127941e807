#pragma once

#include <momus/assembly/tiles/schedule.hpp>
#include <momus/assembly/tiles/tile_integrator.hpp>
#include <momus/core/detail/parallel.hpp>

#include <algorithm>
#include <memory>
#include <vector>

namespace momus::detail {

/// The pair loop, on the number type V.
template <class V, PairForm Form, class Geometry>
void run_tiles(const integral_request<Form, Geometry>& request) {
    const auto& [weighted, space, plan, balls, rows, columns, targets, how] = request;
    const bool mirrored =
        is_reversible<Geometry>(weighted.form) && rows == columns &&
        std::ranges::all_of(plan.product_rules, [](const auto& rule) { return rule.test == rule.source; });

    const auto test = make_clusters(space, balls, rows);
    const auto own_source = mirrored ? decltype(test){} : make_clusters(space, balls, columns);
    const auto& source = mirrored ? test : own_source;
    const std::vector<std::vector<tile>> rounds = schedule_tiles(test, source, mirrored);

    using integrator = tile_integrator<Form, Geometry, V>;
    const tile_job<Form, Geometry> job{request, mirrored};
    std::vector<std::unique_ptr<integrator>> workers(static_cast<std::size_t>(thread_count(how)));
    double total = 0;
    for (const std::vector<tile>& round : rounds)
        total += static_cast<double>(round.size());
    double done = 0;
    for (const std::vector<tile>& round : rounds) {
        const double before = std::exchange(done, done + static_cast<double>(round.size()));
        parallel_for(round.size(), stage(how, before / total, done / total),
                     [&](std::size_t i, std::size_t worker) {
                         if (!workers[worker])
                             workers[worker] = std::make_unique<integrator>(job);
                         (*workers[worker])(test[round[i].test], source[round[i].source]);
                     });
    }
}

/// A program that picks its instruction set at run time overloads this function.
template <PairForm Form, class Geometry>
void add_integral_term(const integral_request<Form, Geometry>& request) {
    run_tiles<batch_of<form_scalar<Form>>>(request);
}

} // namespace momus::detail
