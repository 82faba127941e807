#include "blas_threads.hpp"
#include "command.hpp"
#include "threads.hpp"

#include <momus/core/limits.hpp>

#include <CLI/CLI.hpp>

#include <new>

#include <csignal>

namespace cli {
namespace {

/// CLI11 would read 010 as octal.
std::string without_leading_zeros(std::string number) {
    while (number.size() > 1 && number[0] == '0' && number[1] >= '0' && number[1] <= '9')
        number.erase(0, 1);
    return number;
}

/// An empty value is most often a shell variable that was never set.
std::string complaint_if_empty(const std::string& value) {
    return value.empty() ? "the value is empty" : "";
}

struct option_adder {
    CLI::App& app;
    const option& wanted;

    CLI::Option* operator()(bool* flag) const { return app.add_flag(wanted.name, *flag, wanted.help); }

    CLI::Option* operator()(std::string* value) const {
        return app.add_option(wanted.name, *value, wanted.help)
            ->default_str(wanted.required ? "" : *value)
            ->check(complaint_if_empty);
    }

    template <class Number>
    CLI::Option* operator()(std::optional<Number>* value) const {
        const auto store = [value](const Number& given) { *value = given; };
        return app.add_option_function<Number>(wanted.name, store, wanted.help)
            ->check(complaint_if_empty)
            ->transform(without_leading_zeros);
    }

    template <class Item>
    CLI::Option* operator()(std::vector<Item>* list) const {
        CLI::Option* added = app.add_option(wanted.name, *list, wanted.help)
                                 ->delimiter(wanted.keeps_commas ? '\0' : ',')
                                 ->allow_extra_args(false);
        return std::is_arithmetic_v<Item> ? added->transform(without_leading_zeros) : added;
    }
};

void add_command(CLI::App& parent, const command& wanted, console& shared, const command*& chosen) {
    CLI::App& app = *parent.add_subcommand(wanted.name, wanted.help);
    for (const option& each : wanted.options) {
        CLI::Option* added = std::visit(option_adder{app, each}, each.target)->required(each.required);
        if (!each.choices.empty())
            added->check(CLI::IsMember(each.choices));
    }
    for (const command& subcommand : wanted.subcommands)
        add_command(app, subcommand, shared, chosen);
    if (!wanted.run)
        return;
    app.add_option("--threads", shared.threads, "Threads to use (default: all)")
        ->transform(without_leading_zeros)
        ->check(CLI::Range(1, momus::limits::threads));
    app.add_flag("--json", shared.wants_json, "Print one JSON object in place of the table");
    app.callback([&wanted, &chosen] { chosen = &wanted; });
}

/// The library speaks of a mesh's triangles, and does not know its file.
std::string with_source(const command* chosen, const std::string& message) {
    if (chosen == nullptr || chosen->options.empty() || chosen->options.front().name != "SOURCE")
        return message;
    const std::string& source = *std::get<std::string*>(chosen->options.front().target);
    return message.starts_with(source) ? message : source + ": " + message;
}

std::string missing_command(const CLI::App& app) {
    if (const auto given = app.get_subcommands(); !given.empty())
        return missing_command(*given.front());
    std::string names;
    for (const CLI::App* subcommand : app.get_subcommands([](const CLI::App*) { return true; }))
        names += (names.empty() ? "" : ", ") + subcommand->get_name();
    return "name one of: " + names + " (--help describes them)";
}

} // namespace

int run_program(const std::vector<command>& commands, int argc, char** argv) {
#ifdef SIGXFSZ
    std::signal(SIGXFSZ, SIG_IGN); // so that `ulimit -f` is an error like a full disk
#endif
    CLI::App app("Code verification for method-of-moments electromagnetics.", "momus");
    app.set_version_flag("--version", "momus " MOMUS_VERSION);
    app.footer("Exit status: 0 done or passed, 1 verification failed, 2 bad input, 3 inconclusive.");
    app.require_subcommand(0, 1);

    console shared;
    const command* chosen = nullptr;
    for (const command& each : commands)
        add_command(app, each, shared, chosen);

    try {
        app.parse(argc, argv);
        if (chosen != nullptr) {
            if (chosen->uses_threads)
                start_threads(shared.threads);
            if (chosen->solves)
                reserve_blas_buffers(shared.threads);
            return static_cast<int>(chosen->run(shared));
        }
        console::warn(missing_command(app));
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const momus::accuracy_error& failure) {
        console::warn(with_source(chosen, failure.what()));
    } catch (const momus::mesh_error& failure) {
        console::warn(with_source(chosen, failure.what()));
    } catch (const std::bad_alloc&) {
        console::warn("out of memory");
    } catch (const std::exception& failure) {
        console::warn(failure.what());
    }
    return static_cast<int>(status::bad_input);
}

} // namespace cli
