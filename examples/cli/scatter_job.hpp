#pragma once

// All of `momus scatter` but the matrix, so that the distributed program can share it.

#include "command.hpp"
#include "operator_options.hpp"
#include "scatter_sweep.hpp"
#include "source.hpp"

#include <momus/solve/factored_system.hpp>

#include <functional>
#include <string>
#include <vector>

namespace cli {

/// What a matrix is made from.
struct scatter_problem {
    momus::operator_choice<double> equation;
    momus::helmholtz_green<double> medium;
    const momus::rwg_space<double>& space;
    momus::to_tolerance accuracy;
    momus::execution how;
};

class scatter_job {
public:
    using factoriser = std::function<momus::factored_system<double>(const scatter_problem&)>;

    void add_to(std::vector<option>& options);

    /// Calls `factorise` once for each wavenumber, after refusing all that can be refused beforehand.
    /// `processes` share each matrix, and only one of them `reports`: it writes the files and prints.
    void run(const factoriser& factorise, const console& terminal, int processes = 1,
             bool reports = true) const;

private:
    struct body {
        momus::operator_choice<double> equation;
        momus::rwg_space<double> space;
    };

    [[nodiscard]] body load(int processes) const;

    source_options source_;
    sweep_options sweep_;
    equation_options equation_{.kind = ""};
    std::string out_;
    std::optional<double> tolerance_;
    std::optional<int> subdivision_;
    bool skips_estimate_ = false;
};

} // namespace cli
