#pragma once

// The results of a `pair_benchmark` as a table, a plot and JSON. Opt-in: it needs nlohmann/json.

#include <momus/io/plot.hpp>
#include <momus/io/result_table.hpp>
#include <momus/io/svg_plot.hpp>
#include <momus/verify/pair_benchmark.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <iomanip>
#include <string>

namespace momus {

inline result_table to_table(const pair_timings& timings) {
    const auto digits = [](double count) { return detail::text(std::fixed, std::setprecision(1), count); };
    result_table table{{"pair", "routine", "setting", "digits", "reference digits", "seconds"}};
    for (const pair_timing& row : timings)
        table.push_back({row.pair, row.routine, row.setting, digits(row.digits), digits(row.reference_digits),
                         detail::text(std::scientific, std::setprecision(2), row.seconds)});
    return table;
}

/// Digits against time on one pair, with a line through the settings of each routine.
inline plot to_plot(const pair_timings& timings, const std::string& pair) {
    plot figure{pair, {"seconds for one pair", axis_scale::log}, {"correct digits"}};
    for (const pair_timing& row : timings) {
        if (row.pair != pair)
            continue;
        auto line = std::ranges::find(figure.series, row.routine, &plot_series::label);
        if (line == figure.series.end())
            line = figure.series.insert(line, {row.routine, {}});
        line->points.push_back({row.seconds, row.digits});
    }
    if (figure.series.empty())
        throw argument_error(detail::text("no pair named '", pair, "' was timed"));
    return figure;
}

inline std::string to_json_text(const pair_timings& timings) {
    using json = nlohmann::ordered_json;
    json cases = json::array();
    for (const pair_timing& row : timings)
        cases.push_back({{"pair", row.pair},
                         {"routine", row.routine},
                         {"setting", row.setting},
                         {"digits", row.digits},
                         {"reference_digits", row.reference_digits},
                         {"seconds", row.seconds}});
    const json document{{"format", "momus pair timings"}, {"version", 1}, {"cases", cases}};
    return document.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

} // namespace momus
