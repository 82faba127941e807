#pragma once

#include <momus/verify/diagnosis/inquiry.hpp>

#include <vector>

namespace momus::detail {

/// A multiple of each of some tables for each test triangle, or for each source triangle.
struct triangle_fit : fitted {
    selection triangles; ///< number n · tables + m is that of table m on triangles[n]
    bool of_tests;

    /// Of the source triangles of a large mesh, only those whose columns are worst get numbers.
    triangle_fit(const inquiry& now, const std::vector<pair_table>& tables, bool tests)
        : triangles(now.sample.triangles), of_tests(tests) {
        constexpr std::size_t most_sources = 400;
        const sampled_block& sample = now.sample;
        std::vector<std::size_t> place_of = consecutive(0, triangles.size());
        if (!of_tests) {
            const dense_vector<double> errors =
                now.residual.cwiseAbs().cwiseQuotient(sample.sizes).colwise().sum();
            std::vector<double> of_triangles(sample.sources(), 0.0);
            for (std::size_t j = 0; j < sample.space.size(); ++j)
                for (const row_sample::half& half : sample.column_halves[j])
                    of_triangles[half.slot / 3] += errors(as_index(j));
            triangles = consecutive(0, sample.sources());
            std::ranges::stable_sort(triangles, std::greater{},
                                     [&](std::size_t t) { return of_triangles[t]; });
            triangles.resize(std::min(triangles.size(), most_sources));
            place_of = places_in(triangles, sample.sources());
        }
        const auto model = [&](Eigen::Index i, Eigen::Index j, entry_terms& terms) {
            sample.for_each_share(as_size(i), as_size(j),
                                  [&](const row_sample::half& test, const row_sample::half& source) {
                                      const std::size_t place = place_of[(of_tests ? test : source).slot / 3];
                                      for (std::size_t m = 0; m < tables.size() && place != unselected; ++m)
                                          terms.emplace_back(as_index(place * tables.size() + m),
                                                             test.factor * source.factor *
                                                                 view_of(tables[m])(test.slot, source.slot));
                                  });
        };
        static_cast<fitted&>(*this) =
            now.fit(now.residual, as_index(triangles.size() * tables.size()), model);
    }

    /// The triangles for which is_wrong(place) holds, in order.
    [[nodiscard]] selection where(const std::function<bool(std::size_t)>& is_wrong) const {
        selection found;
        for (std::size_t n = 0; n < triangles.size(); ++n)
            if (is_wrong(n))
                found.push_back(triangles[n]);
        std::sort(found.begin(), found.end());
        return found;
    }
};

} // namespace momus::detail
