#pragma once

// What a command declares. Only parser.cpp includes the parser, which compiles slowly.

#include <momus/core/execution.hpp>

#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace cli {

using json = nlohmann::ordered_json;

enum class status { done = 0, failed = 1, bad_input = 2, inconclusive = 3 };

/// A flag ("--out") or a positional argument ("SOURCE"). What `target` holds beforehand is the default.
struct option {
    std::string name;
    std::string help;
    std::variant<bool*, std::string*, std::optional<int>*, std::optional<double>*, std::vector<int>*,
                 std::vector<double>*, std::vector<std::string>*>
        target;                         ///< lists are separated by commas
    std::vector<std::string> choices{}; ///< the values allowed, if they are few
    bool required = false;
    bool keeps_commas = false; ///< the list is given by repeating the flag alone
};

/// The flags that every command takes, and the way out for its results.
struct console {
    bool wants_json = false;
    int threads = 0;

    /// The threads asked for, with a progress bar if standard error is a terminal.
    [[nodiscard]] momus::execution execution(const std::string& label) const;
    /// Writes the result to standard output in the form asked for.
    void print(const json& object, const std::string& table) const;
    /// Writes one line to standard error.
    static void warn(const std::string& message);
    /// The same once `print` has succeeded, so that a refusal before then is still the only line.
    static void warn_with_result(const std::string& message);
};

/// Either `run` or `subcommands` is set. `run` owns what the options point to.
struct command {
    std::string name;
    std::string help;
    std::vector<option> options{};
    std::function<status(const console&)> run{};
    std::vector<command> subcommands{};
    bool uses_threads = true;
    bool solves = true; ///< it may call BLAS
};

command mesh_command();
command assemble_command();
command study_command();
command mie_command(); ///< a subcommand of `study`
command reproduce_command();
command scatter_command();
command check_command();
command identify_command();
command export_command();
command ladder_command();

/// The program, given its commands: parses, runs one, and turns errors into a line and a status.
int run_program(const std::vector<command>& commands, int argc, char** argv);

} // namespace cli
