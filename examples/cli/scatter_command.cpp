#include "blas_threads.hpp"
#include "scatter_job.hpp"

#include <momus/assembly/assemble.hpp>

#include <memory>

namespace cli {

command scatter_command() {
    const auto job = std::make_shared<scatter_job>();
    command scatter{"scatter",
                    "Solve for plane waves on a conductor or a dielectric: RCS, currents and checks"};
    job->add_to(scatter.options);
    scatter.run = [job](const console& terminal) {
        const auto factorise = [&](const scatter_problem& problem) {
            auto matrix = with_operator(problem.equation, problem.medium, [&](const auto& op) {
                return assemble(op, problem.space, problem.accuracy, problem.how);
            });
            const blas_threads guard(terminal.threads);
            return momus::factored<double>(std::move(matrix));
        };
        job->run(factorise, terminal);
        return status::done;
    };
    return scatter;
}

} // namespace cli
