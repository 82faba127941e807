#pragma once

#include <momus/verify/studies/complex_parts.hpp>
#include <momus/verify/studies/exact_term.hpp>
#include <momus/verify/studies/study_operator.hpp>
#include <momus/verify/studies/superconvergence.hpp>

#include <functional>
#include <iomanip>
#include <utility>
#include <vector>

namespace momus::detail {

/// A manufactured problem under one operator: its source terms to round-off, and the sizes that say where
/// round-off lies. No planted fault reaches it.
template <RealScalar T>
class exact_solution {
public:
    exact_solution(manufactured_problem<T> problem, study_operator<T> op, int threads)
        : problem_(std::move(problem)), op_(std::move(op)) {
        prepare(threads);
    }

    [[nodiscard]] const manufactured_problem<T>& problem() const { return problem_; }
    [[nodiscard]] const study_operator<T>& op() const { return op_; }
    [[nodiscard]] const std::vector<exact_term<T>>& exact_terms() const { return terms_; }
    [[nodiscard]] const problem_scales& scales() const { return scales_; }
    [[nodiscard]] vec3<T> centre() const { return vec_cast<T>(scales().centre); }
    [[nodiscard]] std::size_t coarsest_triangles() const { return coarsest_triangles_; }

    [[nodiscard]] vec3<T> scattered_field(const vec3<T>& x) const {
        if (!magnetic_field_)
            throw argument_error("the operator has no K, and so no magnetic field: see excitation()");
        return magnetic_field_(x);
    }

    /// Refuses a ladder that refines at another rate than n says, on which any order could be shown.
    [[nodiscard]] triangle_mesh<T> mesh(int n) const {
        triangle_mesh<T> made = problem_.mesh(n);
        if (const double due = 1.0 * n * n * static_cast<double>(coarsest_triangles_);
            static_cast<double>(made.triangles().size()) != due)
            throw argument_error(text(std::setprecision(15), "mesh(", n, ") of the ", problem_.name, " has ",
                                      made.triangles().size(),
                                      " triangles, but cutting each of mesh(1) into n by n gives ", due));
        return made;
    }

    [[nodiscard]] rwg_space<T> space_on(triangle_mesh<T> mesh) const {
        return op_.needs_closed_body() ? rwg_space<T>(std::move(mesh))
                                       : rwg_space<T>(open_or_closed, std::move(mesh));
    }

    /// Whether the problem lacks a divergence that the operator reads.
    [[nodiscard]] bool lacks_divergence() const { return op_.reads_divergence() && !problem_.divergence; }

    /// `what` is "an elimination study", or the like.
    void require_divergence(const char* what) const {
        if (lacks_divergence())
            throw argument_error(text(what, " of ", op_.name(),
                                      " needs the divergence of the current on the ", problem_.name,
                                      ": set the problem's `divergence`"));
    }

    [[nodiscard]] current_samples<T> sample(const triangle_mesh<T>& mesh, const any_surface<T>& surface,
                                            const triangle_rule<T>& rule, int threads) const {
        return sample_current(field_of(problem_, op_.reads_divergence()), mesh, surface, rule, threads);
    }

    /// a(J_MS, J_MS), or one of its terms.
    [[nodiscard]] std::complex<T> form(terms which) const {
        std::complex<T> sum;
        for (const exact_term<T>& each : terms_) {
            if (!op_.is_in(*each.term, which))
                continue;
            if (!each.form)
                require_divergence("the exact form");
            sum += each.term->weight * each.form.value_or(T(0));
        }
        return sum;
    }

    /// a(u, u), or one of its terms, with u sampled for each of the two integrals.
    [[nodiscard]] std::complex<T> form(terms which, const current_samples<T>& test,
                                       const current_samples<T>& source, bool pair_by_pair,
                                       const execution& how) const {
        std::complex<T> sum;
        const double share = 1.0 / static_cast<double>(terms_.size());
        double done = 0;
        for (const auto& term : op_.real_terms()) {
            const double before = std::exchange(done, done + share);
            if (op_.is_in(*term, which))
                sum +=
                    term->weight * term->form(test, source, pair_by_pair, centre(), stage(how, before, done));
        }
        return sum;
    }

    /// a(u, u) to round-off, for an RWG expansion. Sums over points give it, so it owes nothing to the
    /// assembly under test.
    [[nodiscard]] std::complex<T> expansion_form(const dense_vector<T>& coefficients,
                                                 const rwg_space<T>& space, int threads) const {
        const auto by_degree = [&](int degree) {
            const auto samples = sample_expansion(coefficients, space, rule_of_degree<T>(degree), threads);
            return form(terms::both, samples, samples, false, {threads});
        };
        if (const std::optional<int> degree = op_.degree())
            return by_degree(*degree);
        std::complex<T> before = std::numeric_limits<T>::max();
        for (const int degree : rising_degrees) {
            const std::complex<T> latest = by_degree(degree);
            if (std::abs(signed_size(latest - std::exchange(before, latest))) <= 4 * form_rounding())
                return latest;
        }
        throw accuracy_error(text("the exact form on the mesh of ", space.mesh().triangles().size(),
                                  " triangles does not reach round-off"));
    }

    /// Whether a mesh is too coarse for the body, the current or the kernel to show its order.
    [[nodiscard]] bool is_coarse(const triangle_mesh<T>& mesh) const {
        constexpr double radians_per_cell = 1.25; // five cells to a wavelength
        const double cell = std::sqrt(2 * scales().area / static_cast<double>(mesh.triangles().size()));
        double fastest = std::max(scales().wavenumber, 2 * pi<double>() / scales().diameter);
        for (const exact_term<T>& each : terms_)
            fastest = std::max(fastest, each.wavenumber);
        return cell * fastest > radians_per_cell;
    }

    /// Whether theory gives the solution with term 1 the order 2 on this body, and not only 1.
    [[nodiscard]] bool is_superconvergent() const { return superconvergent_; }

    /// What rounding may leave in a quantity of this size that is computed from the problem.
    [[nodiscard]] double rounding(double size) const {
        return 8 * to_double(epsilon<T>()) * scales().remoteness * size;
    }

    [[nodiscard]] double form_rounding() const {
        double size = 0;
        for (const exact_term<T>& each : terms_)
            size += each.weight() * each.form_scale(scales());
        return rounding(size);
    }

    /// The same for the coefficients of a well-conditioned solve, relative to the current.
    [[nodiscard]] double solve_rounding() const {
        constexpr double amplification = 1000;
        return rounding(amplification);
    }

    /// Whether term 2 adds nothing to a(J_MS, J_MS), so that no error in its size can show there.
    [[nodiscard]] bool integral_form_vanishes() const {
        return !lacks_divergence() && std::abs(signed_size(form(terms::integral))) <= 100 * form_rounding();
    }

private:
    void prepare(int threads) {
        if (!problem().mesh || !problem().current)
            throw argument_error("a manufactured problem needs a mesh and a current");
        const triangle_mesh<T> coarsest = problem().mesh(1);
        if (op_.needs_closed_body())
            require_outward(coarsest);
        if (op_.any_term(
                [](const auto& term) { return term.reads_divergence() && !term.integrates_by_parts; }))
            require_divergence("the source");
        coarsest_triangles_ = coarsest.triangles().size();
        scales_ = measure_scales(problem(), coarsest);
        require_admissible(problem(), coarsest, scales());
        if (op_.reads_divergence() && problem().divergence)
            require_true_divergence(problem(), coarsest, scales());
        superconvergent_ =
            !problem().surface.is_curved() && seams_superconverge(problem(), coarsest, scales());
        for (const auto& term : op_.real_terms())
            terms_.emplace_back(term, scales());
        for (const int n : {1, 4})
            if (integrate_sources(problem().mesh(n), threads))
                return;
        throw accuracy_error(text("the source terms on the ", problem().name,
                                  " do not reach round-off with rules of degree up to ", limits::rule_degree,
                                  ": the current and the kernel must be smooth on each triangle of mesh(1)"));
    }

    /// Raises the degree until the single integrals, and the sources at some probes, stop changing, if they
    /// do.
    bool integrate_sources(const triangle_mesh<T>& mesh, int threads) {
        constexpr std::size_t probe_count = 16;
        std::vector<surface_point<T>> probes;
        for (std::size_t i = 0; i < probe_count; ++i)
            probes.push_back(problem().surface.at(mesh.corners(i * mesh.triangles().size() / probe_count),
                                                  ratio<T>(static_cast<int>(i) + 1, 37), ratio<T>(3, 7)));
        for (const int degree : rising_degrees) {
            const current_samples<T> samples =
                sample(mesh, problem().surface, rule_of_degree<T>(degree), threads);
            bool settled = !samples.empty();
            for (exact_term<T>& each : terms_)
                settled = renew(each, samples, probes, threads) && settled;
            if (!settled)
                continue;
            for (exact_term<T>& each : terms_)
                if (!each.term->reads_divergence() || problem().divergence)
                    each.form = each.term->form(samples, samples, false, centre(), {threads});
            for (const auto& term : op_.layers())
                if (term->is_magnetic())
                    magnetic_field_ = term->field(samples, centre());
            return true;
        }
        return false;
    }

    /// Integrates a term's sources with these samples, and says whether that left them as they were.
    bool renew(exact_term<T>& each, const current_samples<T>& samples,
               const std::vector<surface_point<T>>& probes, int threads) const {
        const study_term<T>& term = *each.term;
        const auto renewed = [&](term_source<T>& source, source_style style) {
            const term_source<T> before =
                std::exchange(source, term.source(problem(), samples, style, centre()));
            return before && std::ranges::all_of(probes, [&](const surface_point<T>& at) {
                       const vec3<T> normal = normalized(at.area_normal());
                       const source_density<T> old = before(at.position, normal),
                                               now = source(at.position, normal);
                       return to_double(norm(now.with_value - old.with_value)) +
                                  scales().rate() *
                                      std::abs(to_double(T(now.with_divergence - old.with_divergence))) <=
                              4 * rounding(each.source_scale(scales()));
                   });
        };
        bool same = renewed(each.weak, source_style::weak);
        if (!term.integrates_by_parts)
            each.strong = each.weak;
        else if (problem().divergence)
            same = renewed(each.strong, source_style::strong) && same;
        if (term.kind == term_kind::pair)
            return same;
        const T form = term.form(samples, samples, false, centre(), {threads});
        const T change = form - std::exchange(each.form, form).value_or(T(0));
        return same && to_double(magnitude(change)) <= 4 * rounding(each.form_scale(scales()));
    }

    manufactured_problem<T> problem_;
    study_operator<T> op_;
    std::size_t coarsest_triangles_ = 0;
    problem_scales scales_;
    bool superconvergent_ = false;
    std::vector<exact_term<T>> terms_;
    std::function<vec3<T>(const vec3<T>&)> magnetic_field_;
};

} // namespace momus::detail
