#pragma once

#include <momus/operators/form.hpp>

namespace momus {

/// The Gram matrix ∫ v·u dS, or with rotated testing ∫ (n × v)·u dS.
template <Scalar T>
struct gram {
    using scalar = T;
    static constexpr const char* name = "the Gram matrix";

    momus::testing testing = momus::testing::tangential;

    [[nodiscard]] bool uses_normal() const { return testing == momus::testing::rotated; }
    [[nodiscard]] T integrand(const basis_value<T>& v, const basis_value<T>& u) const {
        return dot(tester(testing, v), u.value);
    }
};

} // namespace momus
