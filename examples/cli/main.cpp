#include "blas_threads.hpp"
#include "command.hpp"

int main(int argc, char** argv) {
    using namespace cli;
    start_blas(argv);
    return run_program({reproduce_command(), study_command(), mesh_command(), assemble_command(),
                        identify_command(), check_command(), export_command(), ladder_command(),
                        scatter_command()},
                       argc, argv);
}
