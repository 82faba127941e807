#pragma once

#include <momus/verify/studies/study_kernel.hpp>
#include <momus/verify/studies/study_term.hpp>

#include <utility>

namespace momus::detail {

/// K, or one of the two terms of L. Their sources come from moments, and so does their matrix if asked.
template <RealScalar T>
class layer_term final : public study_term<T> {
public:
    /// pairwise(test, source, how) is its form, summed over each pair of samples.
    using pair_sum = std::function<T(const current_samples<T>&, const current_samples<T>&, const execution&)>;

    layer_term(layer which, study_kernel<T> kernel, pair_sum pairwise, term_facts<T> facts)
        : study_term<T>(std::move(facts)), layer_(which), kernel_(std::move(kernel)),
          pairwise_(std::move(pairwise)) {
        this->reads_test_divergence = this->reads_source_divergence = this->integrates_by_parts =
            which == layer::scalar_potential;
    }

    [[nodiscard]] double size_at(double distance, double rate) const override {
        const auto squared = static_cast<T>(distance * distance);
        const double gradient = distance * to_double(kernel_.gradient_factor(squared));
        if (is_magnetic())
            return gradient;
        const double potential = to_double(kernel_.potential(squared));
        return layer_ == layer::vector_potential ? potential : rate * std::hypot(rate * potential, gradient);
    }

    [[nodiscard]] term_source<T> source(const manufactured_problem<T>& /*problem*/,
                                        const current_samples<T>& samples, source_style style,
                                        const vec3<T>& centre) const override {
        if (layer_ == layer::scalar_potential)
            return scalar_source(samples, style, centre);
        return [field = field(samples, centre), rotated = layer_ == layer::rotated](const vec3<T>& x,
                                                                                    const vec3<T>& normal) {
            return source_density<T>{rotated ? cross(field(x), normal) : field(x)};
        };
    }

    [[nodiscard]] T form(const current_samples<T>& test, const current_samples<T>& source, bool pair_by_pair,
                         const vec3<T>& centre, const execution& how) const override {
        if (pair_by_pair || !kernel_.separable)
            return pairwise_(test, source, how);
        const auto sums = source_sums(source, centre);
        const auto tested = [&](const current_sample<T>& v) {
            const moment_pair<T> own = moments_of(layer_, pair_side::test, v.function(), v.position - centre),
                                 theirs = sums(v.position);
            return T(dot(own[0], theirs[0]) + dot(own[1], theirs[1]));
        };
        return integral_of<T>(test, tested, how);
    }

    /// Of K, ∫ u × ∇'G dS'; of the vector potential, ∫ G u dS'.
    [[nodiscard]] std::function<vec3<T>(const vec3<T>&)> field(const current_samples<T>& samples,
                                                               const vec3<T>& centre) const {
        return [sums = source_sums(samples, centre), centre, curls = is_magnetic()](const vec3<T>& x) {
            const moment_pair<T> sum = sums(x);
            return curls ? cross(sum[0], x - centre) - sum[1] : sum[0];
        };
    }

    [[nodiscard]] separated_green<T> separated(const vec3<T>& centre) const {
        return kernel_.separated(radial(), centre);
    }

    [[nodiscard]] layer which() const { return layer_; }
    [[nodiscard]] bool is_magnetic() const { return layer_ == layer::rotated || layer_ == layer::tangential; }
    [[nodiscard]] const study_kernel<T>& kernel() const { return kernel_; }

private:
    [[nodiscard]] radial_kernel radial() const {
        return is_magnetic() ? radial_kernel::gradient_factor : radial_kernel::potential;
    }

    /// moments(u dS, position from the centre) at each sample.
    template <class Moments>
    static std::vector<point_moments<T>> at_points(const current_samples<T>& samples, const vec3<T>& centre,
                                                   const Moments& moments) {
        std::vector<point_moments<T>> points;
        points.reserve(samples.size());
        for (const current_sample<T>& u : samples)
            points.push_back(
                {u.position, moments(basis_value<T>{u.area * u.current, u.area * u.divergence, u.normal},
                                     u.position - centre)});
        return points;
    }

    [[nodiscard]] std::function<moment_pair<T>(const vec3<T>&)> source_sums(const current_samples<T>& samples,
                                                                            const vec3<T>& centre) const {
        const auto moments = [&](const basis_value<T>& u, const vec3<T>& x) {
            return moments_of(layer_, pair_side::source, u, x);
        };
        return kernel_.sum(radial(), at_points(samples, centre, moments), centre);
    }

    /// Φ = −∫ g u·(x − x') dS', as no current leaves the surface, and −∇Φ = ∫ g div' u (x − x') dS'.
    [[nodiscard]] term_source<T> scalar_source(const current_samples<T>& samples, source_style style,
                                               const vec3<T>& centre) const {
        const bool weak = style == source_style::weak;
        const auto moments = [&](const basis_value<T>& u, const vec3<T>& x) {
            return moment_pair<T>{weak ? u.value : u.divergence * x,
                                  vec3<T>{weak ? dot(u.value, x) : u.divergence, T(0), T(0)}};
        };
        return
            [sums = kernel_.sum(radial_kernel::gradient_factor, at_points(samples, centre, moments), centre),
             centre, weak](const vec3<T>& x, const vec3<T>& /*normal*/) {
                const moment_pair<T> sum = sums(x);
                return weak ? source_density<T>{{}, sum[1].x - dot(sum[0], x - centre)}
                            : source_density<T>{sum[1].x * (x - centre) - sum[0]};
            };
    }

    layer layer_;
    study_kernel<T> kernel_;
    pair_sum pairwise_;
};

} // namespace momus::detail
