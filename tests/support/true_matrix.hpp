#pragma once

#include <momus/geometry/prism.hpp>
#include <momus/geometry/sphere.hpp>
#include <momus/verify/check_host.hpp>

#include <support/bodies.hpp>
#include <support/files.hpp>
#include <support/hosted.hpp>

#include <random>
#include <vector>

namespace matrix_checks {

using namespace momus;
using complex = std::complex<double>;
using matrix = dense_matrix<complex>;
using causes = std::vector<cause>;
using detail::as_index, detail::as_size;

/// From −1 to 1, and the same with every standard library.
inline double signed_unit(std::mt19937& random) {
    return static_cast<double>(random()) / 0x1p31 - 1;
}

inline double row_sum_norm(const matrix& entries) {
    return entries.cwiseAbs().rowwise().sum().maxCoeff();
}

inline helmholtz_green<double> with_k_times(const helmholtz_green<double>& green, complex ratio) {
    return helmholtz_green(ratio * green.k());
}

inline manufactured_green<double> with_k_times(const manufactured_green<double>& green, complex ratio) {
    return {green.d(), green.rm_squared() / std::norm(ratio)};
}

/// A true matrix, term by term, to plant faults in.
struct subject {
    rwg_space<double> space;
    detail::reference_operator op;
    std::function<matrix(complex ratio, const std::optional<triangle_rule<double>>&)> integral;
    double tolerance;
    matrix one, two, whole;

    template <class Green>
    subject(const magnetic_operator<Green>& declared, rwg_space<double> on)
        : space(std::move(on)), op(detail::reference_for(declared)),
          integral(
              [declared, space = space](complex ratio, const std::optional<triangle_rule<double>>& rule) {
                  const magnetic_operator<Green> term{with_k_times(declared.green, ratio), declared.testing,
                                                      terms::integral};
                  return rule ? matrix(assemble(term, space, fixed_rule{*rule}))
                              : matrix(assemble(term, space, to_tolerance{1e-6}));
              }),
          tolerance(Green::singular ? 1e-3 : 1e-10),
          one(assemble(mfie(declared.green, terms::identity), space, to_tolerance{})), two(term_2()) {
        one *= declared.terms == terms::integral ? 0 : 1;
        whole = one + two;
    }

    /// With k, or 1/Rm, times a ratio.
    [[nodiscard]] matrix term_2(complex ratio = 1,
                                const std::optional<triangle_rule<double>>& rule = {}) const {
        return integral(ratio, rule);
    }

    /// The pattern, scaled to this error.
    [[nodiscard]] matrix sized(const matrix& pattern, double error) const {
        return pattern * (error * row_sum_norm(whole) / row_sum_norm(pattern));
    }

    [[nodiscard]] matrix
    mapped(const matrix& entries,
           const std::function<complex(std::size_t, std::size_t, complex)>& change) const {
        matrix changed = entries;
        for (std::size_t j = 0; j < space.size(); ++j)
            for (std::size_t i = 0; i < space.size(); ++i)
                changed(as_index(i), as_index(j)) = change(i, j, entries(as_index(i), as_index(j)));
        return changed;
    }

    [[nodiscard]] matrix noise_times(const matrix& entries) const {
        std::mt19937 random(7);
        return mapped(entries, [&](std::size_t, std::size_t, complex z) { return z * signed_unit(random); });
    }

    [[nodiscard]] matrix where_touching(const matrix& entries) const {
        const auto& triangles = space.mesh().triangles();
        return mapped(entries, [&](std::size_t i, std::size_t j, complex z) {
            for (const std::size_t test : space.support(i))
                for (const std::size_t source : space.support(j))
                    if (std::ranges::find_first_of(triangles[test], triangles[source]) !=
                        triangles[test].end())
                        return z;
            return complex();
        });
    }

    [[nodiscard]] matrix with_factors(const matrix& entries,
                                      const std::function<double(std::size_t)>& factor) const {
        return mapped(entries,
                      [&](std::size_t i, std::size_t j, complex z) { return factor(i) * factor(j) * z; });
    }

    [[nodiscard]] check_result check(matrix entries, const check_options& options = {}) const {
        return detail::check_matrices({std::move(entries)}, op, space, options);
    }

    void expect(const char* fault, matrix entries, const causes& due) const {
        const check_result result = check(std::move(entries));
        INFO(std::string(fault), '\n', result);
        CHECK(result.verdict == (due.empty() ? verdict::pass : verdict::fail));
        CHECK(result.causes() == due);
    }
};

inline const subject& physical() {
    static const subject made(mfie(helmholtz_green(2.0)), rwg_space(cube<double>(2)));
    return made;
}

inline const subject& manufactured() {
    static const subject made(mfie(manufactured_green<double>(3, 5.0)),
                              rwg_space(support::jittered(cube<double>(2), 0.1, 5), basis::flux));
    return made;
}

inline double some_turned(std::size_t i) {
    return i % 5 == 1 ? -1 : 1;
}

inline bool says(const check_result& result, std::string_view words) {
    return detail::text(result).find(words) != std::string::npos;
}

} // namespace matrix_checks
