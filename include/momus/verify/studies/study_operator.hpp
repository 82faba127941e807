#pragma once

#include <momus/assembly/assemble.hpp>
#include <momus/assembly/point_currents.hpp>
#include <momus/verify/studies/form_terms.hpp>
#include <momus/verify/studies/layer_term.hpp>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

namespace momus::detail {

/// K between two sets of samples, by the pair loop of `field_of_points`.
template <GreensFunction Green, class T>
T pairwise_form(const double_layer<Green>& form, const current_samples<T>& test,
                const current_samples<T>& source, const execution& how) {
    std::vector<point_current<T>> currents;
    std::vector<vec3<T>> targets;
    for (const current_sample<T>& u : source)
        currents.push_back({u.position, u.area * u.current});
    for (const current_sample<T>& v : test)
        targets.push_back(v.position);
    const std::vector<vec3<T>> fields = field_of_points(form.green, currents, targets, how);
    compensated_sum<T> sum;
    for (std::size_t i = 0; i < test.size(); ++i)
        sum += test[i].area * dot(tester(form.testing, test[i].function()), fields[i]);
    return sum.value();
}

/// An operator as a study sees it. As in the MFIE, term 1 is a multiple of the Gram matrix, which may be
/// zero, and term 2 is all the rest.
template <RealScalar T>
class study_operator {
public:
    using term_list = std::vector<std::shared_ptr<const study_term<T>>>;

    /// `setting` is what a title says of its parameters.
    template <Operator Op>
    explicit study_operator(const Op& op, std::string setting = {}) : setting_(std::move(setting)) {
        take(as_sum(op));
        if constexpr (requires { op.testing == testing::rotated&& op.terms == terms::both; })
            if (op.testing == testing::rotated && op.terms == terms::both)
                name_.clear();
    }

    /// Such as "the EFIE". It is empty for the MFIE, which goes without saying.
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::string& setting() const { return setting_; }
    [[nodiscard]] bool is_mfie() const { return name_.empty(); }
    [[nodiscard]] bool needs_closed_body() const { return needs_closed_body_; }

    /// The real numbers in an entry: 1 or 2.
    [[nodiscard]] std::size_t parts() const { return parts_; }

    /// Those with a weight that is not zero.
    [[nodiscard]] const term_list& real_terms() const { return terms_; }

    [[nodiscard]] static bool is_in(const study_term<T>& term, terms which) {
        return which == terms::both || (which == terms::identity) == (term.kind == term_kind::gram);
    }

    template <std::predicate<const study_term<T>&> Test>
    [[nodiscard]] bool any_term(const Test& test) const {
        return std::ranges::any_of(terms_, [&](const auto& term) { return test(*term); });
    }
    [[nodiscard]] bool has(term_kind kind) const {
        return any_term([&](const study_term<T>& term) { return term.kind == kind; });
    }
    [[nodiscard]] bool has(terms which) const {
        return any_term([&](const study_term<T>& term) { return is_in(term, which); });
    }
    [[nodiscard]] bool reads_divergence() const {
        return any_term([](const study_term<T>& term) { return term.reads_divergence(); });
    }

    /// The multiple of the MFIE's term 1, which is half the Gram matrix.
    [[nodiscard]] std::complex<T> identity_weight() const {
        std::complex<T> sum;
        for (const auto& term : terms_)
            if (term->kind == term_kind::gram)
                sum += T(2) * term->weight;
        return sum;
    }

    /// Of the whole integrand in one of its points, if it is a polynomial.
    [[nodiscard]] std::optional<int> degree(pair_side side = pair_side::test) const {
        int highest = 0;
        for (const auto& term : terms_) {
            const std::optional<int> own = side == pair_side::test ? term->test_degree : term->source_degree;
            if (!own)
                return {};
            highest = std::max(highest, *own);
        }
        return highest;
    }

    /// Its terms of L and K.
    [[nodiscard]] const std::vector<std::shared_ptr<const layer_term<T>>>& layers() const { return layers_; }

    /// The exponent of the manufactured kernel, if term 2 has no other.
    [[nodiscard]] std::optional<int> exponent() const { return has_other_kernel_ ? std::nullopt : exponent_; }

    [[nodiscard]] bool is_separable() const { return !has_other_kernel_ && !has_own_form_; }

    /// The columns of each of the two thin matrices whose product is term 2, and so a bound on its rank.
    [[nodiscard]] std::size_t separable_columns() const {
        if (has_own_form_)
            throw argument_error("the separable engine knows L, K and the Gram matrix: use the pairwise one");
        std::size_t columns = 0;
        for (const auto& term : layers_)
            columns += moment_width(term->which()) * term->separated({}).size();
        return columns;
    }

    /// Term 2 by the assembly kernel, with the parts of an entry one above the other.
    [[nodiscard]] dense_matrix<T> assemble(const rwg_space<T>& space, const fixed_rule<T>& rules,
                                           const execution& how) const {
        dense_matrix<T> matrix = allocate_matrix<T>(parts_ * space.size(), space.size());
        assemble_(matrix.data(), space, rules, how);
        return matrix;
    }

private:
    template <class Entry, class... Forms>
    void take(operator_sum<Entry, Forms...> sum) {
        if (sum.components != 1)
            throw argument_error("a study manufactures one current, so take an operator of several blocks "
                                 "one at a time, with block_of");
        parts_ = part_count<Entry>;
        needs_closed_body_ = !sum.closed_body_for.empty();
        std::apply([&](auto&... each) { (add(each.form, each.weights[0]), ...); }, sum.terms);
        finish(sum.closed_body_for);
        assemble_ = [sum](T* first, const rwg_space<T>& space, const fixed_rule<T>& rules,
                          const execution& how) {
            assemble_into({reinterpret_cast<Entry*>(first), space.size(), space.size()}, sum, space, rules,
                          how);
        };
    }

    void finish(const std::string& closed_body_for) {
        std::erase_if(terms_, [](const auto& term) { return term->weight == std::complex<T>(); });
        std::erase_if(layers_, [](const auto& term) { return term->weight == std::complex<T>(); });
        if (terms_.empty())
            throw argument_error("the operator is zero");
        const auto potentials = as_size(std::ranges::count(layers_, false, &layer_term<T>::is_magnetic));
        name_ = closed_body_for == "the CFIE" ? closed_body_for
                : potentials == terms_.size() ? "the EFIE"
                                              : "the given operator";
    }

    /// The plain Gram matrix is term 1, so it leaves the sum that is assembled.
    template <LocalForm Form>
    void add(const Form& form, std::complex<T>& weight) {
        term_facts<T> facts{"a single integral", weight, term_kind::local, 2, 0};
        if constexpr (requires { Form::name; })
            facts.name = Form::name;
        if constexpr (std::same_as<Form, gram<T>>) {
            if (form.testing == testing::tangential) {
                facts.kind = term_kind::gram;
                weight = T(0);
            }
        }
        has_own_form_ = has_own_form_ || weight != std::complex<T>();
        terms_.push_back(std::make_shared<local_term<Form>>(form, std::move(facts)));
    }

    template <PairForm Form>
    void add(const Form& form, const std::complex<T>& weight) {
        has_own_form_ = true;
        note_kernel(form.green);
        for (std::size_t n = 0; n < factor_count<Form>; ++n)
            terms_.push_back(std::make_shared<pair_term<Form>>(form, n, facts_of(form, n, weight, 0, 0)));
    }

    template <class Green>
    void add(const double_layer<Green>& form, const std::complex<T>& weight) {
        const bool rotated = form.testing == testing::rotated;
        add_layer(
            rotated ? layer::rotated : layer::tangential, form.green,
            [form](const auto& test, const auto& source, const execution& how) {
                return pairwise_form(form, test, source, how);
            },
            facts_of(form, 0, weight, rotated ? 0 : 1, 1));
    }

    template <class Green>
    void add(const single_layer<Green>& form, const std::complex<T>& weight) {
        for (const int n : {0, 1})
            add_layer(
                n == 0 ? layer::vector_potential : layer::scalar_potential, form.green,
                [form, n](const auto& test, const auto& source, const execution& how) {
                    return pairwise_form(form, as_size(n), test, source, how);
                },
                facts_of(form, as_size(n), weight, n, n));
    }

    template <class Green>
    void add_layer(layer which, const Green& green, typename layer_term<T>::pair_sum pairwise,
                   term_facts<T> facts) {
        note_kernel(green);
        terms_.push_back(layers_.emplace_back(std::make_shared<layer_term<T>>(
            which, study_kernel<T>(green), std::move(pairwise), std::move(facts))));
    }

    template <class Green>
    void note_kernel([[maybe_unused]] const Green& green) {
        if constexpr (std::same_as<Green, manufactured_green<T>>)
            exponent_ = std::max(exponent_.value_or(0), green.d());
        else
            has_other_kernel_ = true;
    }

    /// Of factor n, whose degrees fall short of the form's by so much.
    template <PairForm Form>
    static term_facts<T> facts_of(const Form& form, std::size_t n, const std::complex<T>& weight,
                                  [[maybe_unused]] int less_in_test, [[maybe_unused]] int less_in_source) {
        static_assert(std::same_as<typename form_traits<Form>::kernel, T> && !green_of<Form>::singular,
                      "a study needs a real kernel that is smooth at R = 0");
        term_facts<T> facts{"a double integral", weight * weights_of(form)[n]};
        if constexpr (requires { Form::names; })
            facts.name = Form::names[n];
        if constexpr (HasDegree<Form>) {
            facts.test_degree = form.degree() - less_in_test;
            facts.source_degree = form.degree() - less_in_source;
        }
        return facts;
    }

    std::string name_, setting_;
    std::size_t parts_ = 1;
    bool needs_closed_body_ = false, has_own_form_ = false, has_other_kernel_ = false;
    std::optional<int> exponent_;
    term_list terms_;
    std::vector<std::shared_ptr<const layer_term<T>>> layers_;
    std::function<void(T*, const rwg_space<T>&, const fixed_rule<T>&, const execution&)> assemble_;
};

} // namespace momus::detail
