#pragma once

// The flags that say which equation `study`, `export` and `ladder` are about.

#include "problem_options.hpp"

#include <momus/operators/choice.hpp>

#include <optional>
#include <string>
#include <vector>

namespace cli {

struct study_equation {
    std::string kind = "mfie";
    std::optional<double> k{}, alpha{};

    void add_to(std::vector<option>& options) {
        options.insert(options.end(),
                       {{"--operator", "The integral equation", &kind, {"mfie", "efie", "cfie"}},
                        {"--k", "The wavenumber that weighs the EFIE's two terms (default: 1)", &k},
                        {"--alpha", "The EFIE's share of the CFIE (default: 0.5)", &alpha}});
    }

    [[nodiscard]] bool is_mfie() const { return kind == "mfie"; }

    /// --terms chooses what a study takes of the MFIE, and makes another operator of the EFIE.
    [[nodiscard]] momus::terms terms_studied(const std::string& terms) const {
        return is_mfie() ? parse_terms(terms) : momus::terms::both;
    }

    /// Refuses flags that do not go together.
    template <momus::RealScalar T>
    [[nodiscard]] momus::operator_choice<T> choice(const std::string& geometry,
                                                   const std::string& terms) const {
        if (k && (is_mfie() || !(*k > 0)))
            throw momus::argument_error(is_mfie() ? "--k belongs to --operator efie or cfie"
                                                  : "--k must be above zero");
        if (alpha && kind != "cfie")
            throw momus::argument_error("--alpha belongs to --operator cfie");
        if (geometry == "plates" && kind != "efie")
            throw momus::argument_error("the plates are an open surface, so they need --operator efie");
        return {.kind = momus::operator_named(kind),
                .terms = is_mfie() ? momus::terms::both : parse_terms(terms),
                .alpha = momus::as_written<T>(alpha.value_or(0.5)),
                .k = momus::as_written<T>(k.value_or(1))};
    }

    friend bool operator==(const study_equation&, const study_equation&) = default;
};

} // namespace cli
