#include "check_output.hpp"
#include "command.hpp"
#include "incidence_options.hpp"
#include "operator_options.hpp"
#include "source.hpp"
#include "study_output.hpp"

#include <momus/geometry/surface_normal.hpp>
#include <momus/io/matrix_file.hpp>
#include <momus/io/unknown_table.hpp>
#include <momus/physics/paper_problems.hpp>
#include <momus/physics/plane_wave.hpp>
#include <momus/verify/check_matrix.hpp>
#include <momus/verify/check_vector.hpp>
#include <momus/verify/manufactured_solution.hpp>

#include <memory>

namespace cli {
namespace {

using momus::argument_error, momus::detail::text;
using point = momus::vec3<double>;
using magnetic_field = momus::detail::complex_field;

struct check_flags {
    source_options source;
    matrix_options op;
    incidence_options incidence;
    std::string matrix, rhs, solution, edges, time = "+jwt", geometry, out;
    std::optional<double> tolerance;

    [[nodiscard]] bool has_vectors() const { return !rhs.empty() || !solution.empty(); }
};

magnetic_field excitation(const check_flags& flags, const momus::helmholtz_green<double>& medium,
                          const momus::triangle_mesh<double>& /*mesh*/) {
    return momus::magnetic_part(flags.incidence.wave(medium));
}

/// The part of H_MS that balances the terms under test.
magnetic_field excitation(const check_flags& flags, const momus::manufactured_green<double>& green,
                          const momus::triangle_mesh<double>& mesh) {
    const std::string& source = flags.source.name;
    const std::string body = flags.geometry.empty() ? source.substr(0, source.find(':')) : flags.geometry;
    if (body != "cube" && body != "prism" && body != "sphere")
        throw argument_error("with --d, --rhs and --solution need the --geometry whose current made them");
    const momus::manufactured_solution<double> solution(momus::paper_problem(body), green);
    try {
        const momus::triangle_mesh<double> faces = solution.problem().mesh(1);
        for (std::size_t t = 0; t < mesh.triangles().size(); ++t)
            if (solution.problem().surface.is_curved())
                momus::detail::require_on_surface(mesh, t, momus::spherical{});
            else
                momus::surface_normal(faces, momus::planar{}.at(mesh.corners(t), 0.3, 0.3).position, 1e-6);
    } catch (const momus::error& failure) {
        throw argument_error(text(source, ": it is not a mesh of the paper's ", body, ": ", failure.what()));
    }
    return [solution, which = parse_terms(flags.op.terms)](const point& x, const point& normal) {
        return momus::vec_cast<std::complex<double>>(solution.incident_field(x, normal, which));
    };
}

/// All the files are read before anything is computed, so that a bad one is refused at once.
template <momus::GreensFunction Green>
std::vector<momus::named_check> run_checks(const check_flags& flags, const Green& green,
                                           const momus::rwg_space<double>& space, const console& terminal) {
    const momus::magnetic_operator<Green> op =
        flags.op.equation.kind == "mfie" ? mfie(green, parse_terms(flags.op.terms)) : tangential(green);
    const magnetic_field field = flags.has_vectors() ? excitation(flags, green, space.mesh()) : nullptr;
    const std::size_t size = space.size();
    momus::matrix_file matrix, rhs, solution;
    if (!flags.matrix.empty()) {
        momus::require_check_memory(size);
        matrix = momus::read_matrix(flags.matrix, momus::matrix_shape{size, size});
    }
    if (!flags.rhs.empty())
        rhs = momus::read_vector(flags.rhs, size);
    if (!flags.solution.empty())
        solution = momus::read_vector(flags.solution, size);

    const auto options_for = [&](const momus::matrix_file& file) {
        return momus::check_options{momus::detail::tolerance_of({flags.tolerance}, Green::singular),
                                    flags.time == "-iwt" ? momus::time_convention::minus_iwt
                                                         : momus::time_convention::plus_jwt,
                                    file.digits, terminal.execution("reference")};
    };
    std::vector<momus::named_check> checks;
    const auto add = [&](const char* name, const momus::matrix_file& file, momus::check_result result) {
        result.notes.insert(result.notes.end(), file.notes.begin(), file.notes.end());
        checks.push_back({name, std::move(result)});
    };
    if (!flags.matrix.empty())
        add("matrix", matrix, momus::check_matrix(std::move(matrix.entries), op, space, options_for(matrix)));
    if (!flags.rhs.empty())
        add("rhs", rhs, momus::check_right_hand_side(rhs.entries, field, space, options_for(rhs)));
    if (!flags.solution.empty())
        add("solution", solution,
            momus::check_solution(solution.entries, op, field, space, options_for(solution)));
    return checks;
}

/// A code that takes its normals from the file goes wrong in the rows of just the triangles that were turned.
void allow_for_turned(const std::vector<std::size_t>& turned, const momus::rwg_space<double>& space,
                      momus::check_result& result) {
    const std::size_t triangles = space.mesh().triangles().size();
    result.notes.push_back(
        text("Momus turned ", turned.size(), " of the mesh's ", triangles, " triangles to face outward"));
    if (result)
        return;
    result.notes.back() += "; a code that takes its normals from the file has them inward there";
    std::vector<double> elsewhere = result.map.rows;
    if (elsewhere.empty() || turned.size() == triangles || result.verdict != momus::verdict::fail)
        return;
    for (const std::size_t t : turned)
        for (const momus::rwg_piece<double>& piece : space.pieces(t))
            elsewhere[piece.unknown] = 0;
    const double left = std::ranges::max(elsewhere);
    const momus::finding inward{momus::cause::operator_scale,
                                "the error lies in the rows of the triangles that were turned, as a wrong "
                                "sign of their normals would put it",
                                left};
    constexpr double gross = 0.01; // a sign is never a small fault
    if (left <= result.tolerance && result.error > gross &&
        result.findings.back().error_left > result.tolerance)
        result.findings = {inward};
    else if (left <= result.error / 10)
        result.notes.back() += ", and the error lies in their rows";
}

void require_consistent(const check_flags& flags, bool manufactured) {
    if (flags.op.equation.kind != "mfie" && flags.op.equation.kind != "tangential")
        throw argument_error("check takes --operator mfie or tangential");
    if (flags.matrix.empty() && !flags.has_vectors())
        throw argument_error("give what is to be checked: --matrix, --rhs or --solution");
    if (flags.has_vectors() && flags.op.equation.kind != "mfie")
        throw argument_error("--rhs and --solution belong to the MFIE, not to the tangential operator");
    if (!flags.solution.empty() && flags.op.terms == "2")
        throw argument_error("--solution needs term 1, which makes the solution unique");
    if (!flags.geometry.empty() && !(manufactured && flags.has_vectors()))
        throw argument_error("--geometry belongs to --rhs or --solution with --d");
    if (flags.incidence != incidence_options{} && (manufactured || !flags.has_vectors()))
        throw argument_error(
            "--from and --polarization belong to --rhs or --solution with the physical kernel");
    if (!flags.matrix.empty())
        momus::detail::require_check_memory(flags.source.unknowns_hint(), 2);
}

status run_check(const check_flags& flags, const console& terminal) {
    const bool manufactured = flags.op.kernel.is_manufactured();
    require_consistent(flags, manufactured);
    std::optional<momus::output_set> files;
    if (!flags.out.empty())
        files.emplace(flags.out);
    const loaded_source<double> source = flags.source.load<double>();
    const momus::rwg_space<double> space =
        momus::rwg_space(source.mesh, parse_basis(flags.op.basis))
            .renumbered(momus::read_unknown_table(flags.edges, source.mesh));

    std::vector<momus::named_check> checks =
        manufactured ? run_checks(flags, flags.op.kernel.manufactured(source.mesh), space, terminal)
                     : run_checks(flags, flags.op.kernel.wave.green<double>(), space, terminal);
    if (!source.turned.empty())
        for (momus::named_check& each : checks)
            allow_for_turned(source.turned, space, each.result);
    json object = to_json(checks);
    object["unknowns"] = space.size();
    object["flipped"] = source.turned.size();

    if (files) {
        const std::string subject = text(flags.matrix, ' ', flags.rhs, ' ', flags.solution, " on ",
                                         flags.source.name, ", ", space.size(), " unknowns");
        files->add("check.html", momus::check_page(subject, checks));
        files->add("check.json", object.dump(2, ' ', false, json::error_handler_t::replace) + "\n");
        if (const momus::error_map& map = checks.front().result.map; !map.rows.empty())
            files->add("error.vtk", [&](std::ostream& out) {
                momus::write_vtk(out, space.mesh(), momus::error_fields(map, space));
            });
        files->commit();
    }
    terminal.print(object, to_table(checks));
    return status_of(decisive(checks).verdict);
}

} // namespace

command check_command() {
    const auto flags = std::make_shared<check_flags>();
    command made{"check", "Compare your code's matrix with the true one, and name what is wrong"};
    flags->source.add_to(made.options);
    flags->op.add_to(made.options);
    made.options.insert(
        made.options.end(),
        {{"--matrix", "Your matrix: NumPy, Matrix Market or delimited text", &flags->matrix},
         {"--edges", "Your unknowns, in order: node_a,node_b,plus_triangle", &flags->edges, {}, true},
         {"--time", "Your time convention", &flags->time, {"+jwt", "-iwt"}},
         {"--tolerance", "On the relative error (default: 1e-10 with --d, else 1e-3)", &flags->tolerance},
         {"--out", "A directory for check.html, check.json and error.vtk", &flags->out},
         {"--rhs", "Your right-hand side: of H_MS with --d, else of a plane wave of 1 A/m", &flags->rhs},
         {"--solution", "Your solution for the same field", &flags->solution},
         {"--geometry",
          "The paper's body whose H_MS that is, if SOURCE is a file",
          &flags->geometry,
          {"cube", "prism", "sphere"}}});
    flags->incidence.add_to(made.options);
    made.run = [flags](const console& terminal) { return run_check(*flags, terminal); };
    return made;
}

} // namespace cli
