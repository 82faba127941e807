#include <momus/physics/paper_problems.hpp>
#include <momus/verify/check_host.hpp>
#include <momus/verify/check_ladder.hpp>
#include <momus/verify/check_rule.hpp>

#include <support/files.hpp>
#include <support/hosted.hpp>

#include <doctest/doctest.h>

#include <string>
#include <vector>

namespace fault_catalogue {

using momus::cause;
using small_host::bug;

struct entry {
    bug planted;
    const char* name;
    cause due; // from what the bug does to the equations
};

const std::vector<entry> entries{
    {bug::missing_half, "a missing ½", cause::identity_scale},
    {bug::wrong_sign, "a wrong sign on term 2", cause::operator_scale},
    {bug::missing_four_pi, "a missing 4π in the physical kernel", cause::operator_scale},
    {bug::jacobian_twice, "the source's Jacobian applied twice", cause::triangle_scaling},
    {bug::test_and_source_swapped, "test and source swapped in the pair routine", cause::transposed},
    {bug::transpose, "the matrix stored transposed", cause::transposed},
    {bug::opposite_time, "the opposite time convention", cause::conjugated},
    {bug::conjugating_dot, "a dot product that conjugates", cause::conjugated},
    {bug::plus_and_minus_swapped, "plus and minus swapped on some edges", cause::basis_sign},
    {bug::missing_edge_length, "a missing edge length", cause::basis_scaling},
    {bug::inward_normals, "inward normals", cause::operator_scale},
    {bug::weight_third_digit, "a weight wrong in its third digit", cause::regular_integration},
    {bug::weight_twelfth_digit, "a weight wrong in its twelfth digit", cause::regular_integration},
    {bug::single_constants, "constants read in single precision", cause::single_precision},
    {bug::wrong_component, "a wrong component index in edge-adjacent pairs", cause::singular_integration},
    {bug::lost_updates, "lost updates from a race", cause::isolated_entries}};

constexpr double wavenumber = 2, rm_squared = 5;

std::vector<momus::check_result> checks_of(bug planted) {
    const small_host::code polynomial(planted, 0, rm_squared), physical(planted, wavenumber);
    const auto manufactured = momus::mfie(momus::manufactured_green<double>(2, rm_squared));
    const auto helmholtz = momus::mfie(momus::helmholtz_green(wavenumber));
    return {momus::check_rule(polynomial.regular_rule(), 5),
            momus::check_pair_integrator(support::pair_integrator_of(polynomial), manufactured),
            momus::check_assembler(support::assembler_of(polynomial), manufactured,
                                   momus::rwg_space(momus::probe_mesh()), {.tolerance = 1e-13}),
            momus::check_assembler(support::assembler_of(physical), helmholtz)};
}

momus::verdict ladder_of(bug planted) {
    static const momus::study<double> wanted{
        {momus::prism_problem(), 2},
        momus::cancellation_error<double>{momus::form::a, momus::symmetric_rule(7)}};
    const auto assembler = support::assembler_of({planted, 0, wanted.solution.problem().rm_squared()});
    const auto host = [&](int /*n*/, const momus::triangle_mesh<double>& mesh) {
        const momus::rwg_space space(mesh);
        return momus::host_level{space, momus::detail::copy_of(assembler(space), space.size()).real()};
    };
    return momus::check_ladder(wanted, {2, 3, 4}, host).verdict;
}

TEST_CASE("the host of the fault catalogue passes every check while it has no bug") {
    for (const momus::check_result& result : checks_of(bug::none))
        CHECK(result);
    CHECK(ladder_of(bug::none) == momus::verdict::exact);
}

TEST_CASE("each bug of the catalogue is caught, with its cause first, as the manual's table says") {
    std::string table;
    for (const entry& each : entries) {
        INFO(std::string(each.name));
        table += std::string("| ") + each.name + " |";
        int catches = 0;
        for (const momus::check_result& result : checks_of(each.planted)) {
            INFO(result);
            REQUIRE(result.verdict != momus::verdict::inconclusive);
            table += result ? " missed |" : momus::detail::text(" `", result.causes().at(0), "` |");
            catches += result ? 0 : 1;
            if (!result)
                CHECK(result.causes().at(0) == each.due);
        }
        CHECK(catches > 0);
        const momus::verdict studied = ladder_of(each.planted);
        table += studied == momus::verdict::fail    ? " fails |\n"
                 : studied == momus::verdict::exact ? " missed |\n"
                                                    : " inconclusive |\n";
    }
    const std::string manual =
        support::contents_of(std::filesystem::path(MOMUS_SOURCE_DIR) / "docs/fault-catalogue.md");
    CHECK_MESSAGE(manual.find(table) != std::string::npos, "the table should be:\n", table);
}

} // namespace fault_catalogue
