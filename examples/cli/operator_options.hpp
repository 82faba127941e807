#pragma once

// The OPERATOR flags, which several commands share.

#include "problem_options.hpp"
#include "source.hpp"

#include <momus/io/complex_number.hpp>
#include <momus/operators/choice.hpp>

#include <optional>
#include <string>
#include <vector>

namespace cli {

/// --operator and the numbers that belong to it.
struct equation_options {
    std::string kind = "mfie", permittivity{}, permeability{};
    std::optional<double> alpha{};

    void add_to(std::vector<option>& options,
                std::vector<std::string> kinds = {momus::operator_names.begin(),
                                                  momus::operator_names.end()}) {
        options.insert(options.end(),
                       {{"--operator", "The integral operator", &kind, std::move(kinds)},
                        {"--alpha", "The EFIE's share of the CFIE (default: 0.5)", &alpha},
                        {"--permittivity", "Of the PMCHWT's body: relative, and perhaps lossy, as 4-0.4j",
                         &permittivity},
                        {"--permeability", "Likewise (default: 1)", &permeability}});
    }

    [[nodiscard]] bool has_material() const { return !permittivity.empty() || !permeability.empty(); }

    /// Refuses flags that belong to another operator.
    template <momus::Scalar T>
    [[nodiscard]] momus::operator_choice<T> choice() const {
        momus::operator_choice<T> chosen{momus::operator_named(kind)};
        if (alpha && kind != "cfie")
            throw momus::argument_error("--alpha belongs to --operator cfie");
        if (has_material() != (kind == "pmchwt"))
            throw momus::argument_error(has_material()
                                            ? "--permittivity and --permeability belong to --operator pmchwt"
                                            : "the PMCHWT needs its body's --permittivity or --permeability");
        const auto relative = [](const std::string& word, const char* flag) {
            const std::complex<double> value = word.empty() ? 1.0 : momus::parse_complex(word, flag);
            return std::complex<T>(momus::as_written<T>(value.real()), momus::as_written<T>(value.imag()));
        };
        chosen.alpha = alpha ? momus::as_written<T>(*alpha) : chosen.alpha;
        chosen.body = {relative(permittivity, "--permittivity"), relative(permeability, "--permeability")};
        return chosen;
    }
};

/// KERNEL and OPERATOR: all that says which matrix is meant.
struct matrix_options {
    kernel_options kernel;
    equation_options equation;
    std::string terms = "both", basis = "rwg";

    void add_to(std::vector<option>& options) {
        kernel.add_to(options);
        equation.add_to(options);
        options.push_back(terms_option(terms));
        options.push_back(basis_option(basis));
    }

    [[nodiscard]] bool is_manufactured() const {
        return kernel.is_manufactured(equation.choice<double>().is_electric());
    }

    template <momus::Scalar T>
    [[nodiscard]] momus::operator_choice<T> choice() const {
        momus::operator_choice<T> chosen = equation.choice<T>();
        chosen.terms = parse_terms(terms);
        if (is_manufactured() && kernel.wave.k) {
            if (!(*kernel.wave.k > 0))
                throw momus::argument_error("--k must be above zero");
            chosen.k = momus::as_written<T>(*kernel.wave.k);
        }
        return chosen;
    }

    /// Refuses, in the file's own labels, a surface that the operator does not take.
    template <momus::Scalar T>
    [[nodiscard]] momus::rwg_space<T> space_on(const loaded_source<T>& source) const {
        if (!source.defect.empty() && equation.choice<double>().needs_closed_body())
            throw momus::mesh_error(source.defect + "; --operator " + equation.kind +
                                    " needs a closed body, but --operator efie takes any surface");
        return momus::rwg_space<T>(momus::open_or_closed, source.mesh, parse_basis(basis));
    }
};

} // namespace cli
