#pragma once

#include <momus/verify/studies/current_survey.hpp>
#include <momus/verify/studies/study_term.hpp>

#include <memory>
#include <optional>
#include <utility>

namespace momus::detail {

/// What one term makes of the manufactured current, without its weight, and the sizes that go with that.
template <RealScalar T>
struct exact_term {
    std::shared_ptr<const study_term<T>> term;
    double largest = 0;    ///< the size of its integrand, for currents of size 1
    double wavenumber = 0; ///< how fast its kernel varies
    term_source<T> weak{};
    term_source<T> strong{}; ///< empty if the problem lacks the divergence for it
    std::optional<T> form{}; ///< a(J_MS, J_MS); likewise

    exact_term(std::shared_ptr<const study_term<T>> which, const problem_scales& scales)
        : term(std::move(which)) {
        constexpr int steps = 256;
        double squares = 0, slopes = 0, before = term->size_at(0, scales.rate());
        const double step = scales.diameter / steps;
        for (int i = 0; i <= (term->kind == term_kind::pair ? steps : 0); ++i) {
            const double size = term->size_at(i * step, scales.rate());
            if (!std::isfinite(size))
                throw argument_error(text("the kernel is not finite at a distance of ", i * step));
            largest = std::max(largest, std::abs(size));
            squares += size * size;
            slopes += power((size - std::exchange(before, size)) / step, 2);
        }
        wavenumber = squares > 0 ? std::sqrt(slopes / squares) : 0;
    }

    [[nodiscard]] double weight() const {
        return std::hypot(to_double(term->weight.real()), to_double(term->weight.imag()));
    }

    /// A bound on its source that ignores cancellation, and so scales its rounding.
    [[nodiscard]] double source_scale(const problem_scales& scales) const {
        return largest * (term->kind == term_kind::pair ? scales.total : scales.peak);
    }

    /// The same for its form.
    [[nodiscard]] double form_scale(const problem_scales& scales) const {
        return term->kind == term_kind::gram ? to_double(form.value_or(T(0)))
                                             : scales.total * source_scale(scales);
    }
};

} // namespace momus::detail
