// Defines an operator that Momus does not ship, assembles it, and checks a matrix against it.

#include <momus/physics/helmholtz_green.hpp>
#include <momus/verify/check_host.hpp>

#include <iostream>

// The vector potential tested with n × v, as in the nEFIE: ∬ G (n × v)·u dS' dS.
struct rotated_potential {
    momus::helmholtz_green<double> green;

    [[nodiscard]] auto kernel(double squared_distance) const { return green.potential(squared_distance); }
    static auto factors(const auto& v, const auto& u, const auto& /*r*/) {
        return std::array{dot(cross(v.normal, v.value), u.value)};
    }
};

int main() {
    const momus::helmholtz_green green(2.0);
    const auto op =
        0.5 * momus::gram<double>{} + std::complex(0.0, 2.0) * momus::as_sum(rotated_potential{green});
    const momus::rwg_space space(momus::probe_mesh());
    const Eigen::MatrixXcd mine = assemble(op, space, momus::to_tolerance{1e-4});

    const momus::check_result right = check_matrix(mine, op, space);
    const momus::check_result wrong = check_matrix(mine.transpose(), op, space);
    std::cout << right << '\n' << wrong;
    return right && wrong.causes() == std::vector{momus::cause::transposed} ? 0 : 1;
}
