#pragma once

// What a matrix is declared to be: from flags to the library's terms, and back to a command line.

#include "operator_options.hpp"

#include <momus/io/complex_number.hpp>
#include <momus/verify/matrix_identity.hpp>

#include <algorithm>
#include <complex>
#include <iomanip>
#include <sstream>
#include <string>
#include <vector>

namespace cli {

/// A complex number, `eta` or `-eta`.
inline std::complex<double> parse_factor(const std::string& word) {
    if (word == "eta" || word == "-eta")
        return word == "eta" ? momus::vacuum_impedance : -momus::vacuum_impedance;
    return momus::parse_complex(word, "--factor");
}

/// One or several, with commas between.
inline std::vector<std::complex<double>> parse_factors(const std::string& list) {
    std::vector<std::complex<double>> factors;
    std::istringstream words(list + ',');
    for (std::string word; std::getline(words, word, ',');)
        factors.push_back(parse_factor(word));
    return factors;
}

inline std::string factor_word(std::complex<double> factor) {
    if (std::abs(std::abs(factor.real()) / momus::vacuum_impedance - 1) < 1e-12 && factor.imag() == 0)
        return factor.real() < 0 ? "-eta" : "eta";
    std::ostringstream word;
    word << std::setprecision(12);
    if (factor.real() != 0)
        word << factor.real() << std::showpos;
    if (factor.imag() != 0)
        word << factor.imag() << 'j';
    return word.str();
}

inline std::string time_word(momus::time_convention time) {
    return time == momus::time_convention::minus_iwt ? "-iwt" : "+jwt";
}

inline std::string basis_word(momus::basis normalization) {
    return normalization == momus::basis::flux ? "flux" : "rwg";
}

/// As a shell would need it.
inline std::string shell_word(const std::string& word) {
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || std::string_view("+-_./:,=@%").find(char(c)) != std::string_view::npos;
    };
    if (std::ranges::all_of(word, is_plain))
        return word;
    std::string quoted = "'";
    for (const char c : word)
        quoted += c == '\'' ? "'\\''" : std::string(1, c);
    return quoted + "'";
}

/// The command that checks a matrix as what it was found to be.
inline std::string check_command_line(const source_options& source, const kernel_options& kernel,
                                      const std::string& matrix, const std::string& edges,
                                      const momus::matrix_identity& identity) {
    std::string line = "momus check " + shell_word(source.name) + (source.keeps_seams ? " --keep-seams" : "");
    const auto add = [&](const char* flag, const auto& value) {
        if (value)
            line += std::string(" ") + flag + ' ' + momus::shortest_decimal(*value);
    };
    add("--scale", source.scale);
    add("--weld-tolerance", source.weld_tolerance);
    add("--d", kernel.d);
    add("--rm", kernel.rm);
    add("--k", kernel.wave.k);
    add("--frequency", kernel.wave.frequency);
    add("--loss", kernel.wave.loss);
    line += " --matrix " + shell_word(matrix) + " --edges " + shell_word(edges) + " --operator " +
            to_string(identity.kind);
    add("--alpha", identity.alpha);
    return line + (identity.factor == 1.0 ? "" : " --factor=" + factor_word(identity.factor)) +
           (identity.time == momus::time_convention::plus_jwt ? "" : " --time=-iwt") +
           (identity.normalization == momus::basis::rwg ? "" : " --basis flux");
}

} // namespace cli
