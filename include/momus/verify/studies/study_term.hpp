#pragma once

// A study takes an operator apart into real integrals, each with a complex weight. They hide their types, so
// that the studies compile once for all operators.

#include <momus/verify/studies/current_samples.hpp>

#include <complex>
#include <functional>
#include <optional>
#include <string>

namespace momus::detail {

/// What a term makes of a current u, at a point: a(u, v) = ∫ (with_value·v + with_divergence div v) dS.
template <class T>
struct source_density {
    vec3<T> with_value;
    T with_divergence{};

    [[nodiscard]] T tested(const current_sample<T>& v) const {
        return dot(with_value, v.current) + with_divergence * v.divergence;
    }
};

/// source(position, unit normal)
template <class T>
using term_source = std::function<source_density<T>(const vec3<T>&, const vec3<T>&)>;

/// The scalar potential can be integrated by parts on either side. To other terms these are the same.
enum class source_style {
    weak,  ///< Φ div v, which needs no divergence of u
    strong ///< −∇Φ·v: a field, as a code would test it
};

enum class term_kind { gram, local, pair };

template <class T>
struct term_facts {
    std::string name;
    std::complex<T> weight;
    term_kind kind = term_kind::pair;
    std::optional<int> test_degree{},
        source_degree{}; ///< of its integrand on flat triangles, if a polynomial
    bool reads_test_divergence = false, reads_source_divergence = false;
    bool integrates_by_parts = false; ///< its weak source does without the divergence
};

/// No function applies the weight. `centre` is a point amid the body.
template <RealScalar T>
class study_term : public term_facts<T> {
public:
    explicit study_term(term_facts<T> facts) : term_facts<T>(std::move(facts)) {}
    virtual ~study_term() = default;

    /// The size of its integrand at this distance, for currents of size 1 whose divergence is `rate`.
    [[nodiscard]] virtual double size_at(double distance, double rate) const = 0;

    /// For the problem's current, of which these are the samples.
    [[nodiscard]] virtual term_source<T> source(const manufactured_problem<T>& problem,
                                                const current_samples<T>& samples, source_style style,
                                                const vec3<T>& centre) const = 0;

    /// a(u, u), with u sampled for each of two integrals. A single integral takes `test`.
    [[nodiscard]] virtual T form(const current_samples<T>& test, const current_samples<T>& source,
                                 bool pair_by_pair, const vec3<T>& centre, const execution& how) const = 0;

    [[nodiscard]] bool reads_divergence() const {
        return this->reads_test_divergence || this->reads_source_divergence;
    }
};

} // namespace momus::detail
