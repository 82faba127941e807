#include "declared_matrix.hpp"
#include "inputs.hpp"

#include <momus/verify/identify.hpp>

#include <nlohmann/json.hpp>

#include <memory>

namespace cli {
namespace {

struct identify_flags {
    source_options source;
    kernel_options kernel;
    std::string matrix, edges;
};

status run_identify(const identify_flags& flags, const console& terminal) {
    const momus::helmholtz_green<double> medium = flags.kernel.wave.green<double>();
    const loaded_source<double> source = flags.source.load_any<double>();
    const auto space = momus::rwg_space(momus::open_or_closed, source.mesh)
                           .with_functions(cli::read_function_table(flags.edges, source.mesh));
    const momus::matrix_file file =
        cli::read_matrix(flags.matrix, momus::matrix_shape{space.size(), space.size()});
    const std::optional<momus::matrix_identity> found =
        identify(file.entries, medium, space, {terminal.threads});
    if (!found) {
        terminal.print(
            {{"operator", nullptr},
             {"alpha", nullptr},
             {"factor", nullptr},
             {"time", nullptr},
             {"basis", nullptr},
             {"command", nullptr}},
            "No operator fits. Check the wavenumber, the unit of length and the table of unknowns; or run\n"
            "momus check with the operator that you meant, which looks for bugs too.\n");
        return status::inconclusive;
    }
    const std::string line =
        check_command_line(flags.source, flags.kernel, flags.matrix, flags.edges, *found);
    terminal.print({{"operator", to_string(found->kind)},
                    {"alpha", found->alpha ? json(*found->alpha) : json()},
                    {"factor", {found->factor.real(), found->factor.imag()}},
                    {"time", time_word(found->time)},
                    {"basis", basis_word(found->normalization)},
                    {"command", line}},
                   "operator  " + to_string(found->kind) +
                       (found->alpha ? "\nalpha     " + momus::shortest_decimal(*found->alpha) : "") +
                       "\nfactor    " + factor_word(found->factor) + "\ntime      " + time_word(found->time) +
                       "\nbasis     " + basis_word(found->normalization) +
                       "\n\nThis is no verdict. For one, run:\n" + line + '\n');
    return status::done;
}

} // namespace

command identify_command() {
    const auto flags = std::make_shared<identify_flags>();
    command made{"identify", "Find which operator your matrix is, and in which conventions"};
    flags->source.add_to(made.options);
    flags->kernel.wave.add_to(made.options);
    made.options.insert(
        made.options.end(),
        {{"--matrix", "Your matrix", &flags->matrix, {}, true},
         {"--edges", "Your unknowns, in order: node_a,node_b,plus_triangle", &flags->edges, {}, true}});
    made.run = [flags](const console& terminal) { return run_identify(*flags, terminal); };
    made.solves = false;
    return made;
}

} // namespace cli
