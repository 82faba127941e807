// `momus scatter` with its matrix spread over MPI ranks.

#include "blas_threads.hpp"
#include "scatter_job.hpp"

#include <momus/distributed/solve.hpp>

#include <iostream>
#include <sstream>

namespace {

namespace distributed = momus::distributed;

struct arguments {
    cli::scatter_job job;
    std::optional<int> block_size;
    std::optional<cli::console> terminal; ///< empty if there is nothing to run, as after --help
};

/// The parser prints its help and its refusals, and only one rank may; so they are caught here.
void parse(arguments& given, std::vector<char*> words, bool reports) {
    cli::command scatter{"scatter", "Solve for plane waves on a conductor or a dielectric, on MPI ranks"};
    given.job.add_to(scatter.options);
    scatter.options.push_back(
        {"--block-size", "Of the block-cyclic layout (default: 128)", &given.block_size});
    scatter.run = [&](const cli::console& terminal) {
        given.terminal = terminal;
        return cli::status::done;
    };
    scatter.uses_threads = false; // not yet: a rank takes one unless it is told otherwise
    words.insert(words.begin() + 1, scatter.name.data());

    const std::ostringstream printed;
    std::streambuf* out = std::cout.rdbuf(printed.rdbuf());
    std::streambuf* errors = std::cerr.rdbuf(printed.rdbuf());
    const int status = cli::run_program({scatter}, static_cast<int>(words.size()), words.data());
    std::cout.rdbuf(out);
    std::cerr.rdbuf(errors);

    const std::string said = printed.str();
    if (const std::size_t start = said.find(": ") + 2; status != 0)
        throw momus::argument_error(said.substr(start, said.size() - start - 1));
    if (reports)
        std::cout << said;
}

void scatter(const arguments& given, cli::console terminal, bool reports) {
    terminal.threads = std::max(terminal.threads, 1); // the other cores belong to the other ranks
    const cli::blas_threads guard(terminal.threads);
    const int block_size = given.block_size.value_or(distributed::default_block_size);
    const auto factorise = [&](const cli::scatter_problem& problem) {
        return distributed::factored(with_operator(problem.equation, problem.medium, [&](const auto& op) {
            return distributed::assemble(MPI_COMM_WORLD, op, problem.space, problem.accuracy, block_size,
                                         problem.how);
        }));
    };
    given.job.run(factorise, terminal, distributed::size_of(MPI_COMM_WORLD), reports);
}

} // namespace

int main(int argc, char** argv) {
    int threading = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    const bool reports = distributed::rank_in(MPI_COMM_WORLD) == 0;
    cli::status status = cli::status::done;
    try {
        distributed::together(MPI_COMM_WORLD, [&] {
            arguments given;
            parse(given, {argv, argv + argc}, reports);
            if (given.terminal)
                scatter(given, *given.terminal, reports);
        });
    } catch (const distributed::job_error& failure) {
        if (reports)
            cli::console::warn(failure.what());
        status = cli::status::bad_input;
    }
    MPI_Barrier(MPI_COMM_WORLD); // the launcher ends the job at the first failed exit, so print first
    MPI_Finalize();
    return static_cast<int>(status);
}
