#include <momus/geometry/prism.hpp>
#include <momus/geometry/scaled.hpp>
#include <momus/geometry/sphere.hpp>
#include <momus/io/matrix_file.hpp>
#include <momus/io/unknown_table.hpp>

#include <support/mesh_samples.hpp>
#include <support/raw_arrays.hpp>

namespace mesh_arrays_test {

using namespace support::mesh_samples;
using array = momus::dense_matrix<double>;
using mesh = momus::triangle_mesh<double>;

template <class Items>
array rows_of(const Items& items) {
    array rows(std::ssize(items), 3);
    for (Eigen::Index i = 0; i < rows.size(); ++i)
        rows(i / 3, i % 3) = static_cast<double>(items.begin()[i / 3][static_cast<std::size_t>(i % 3)]);
    return rows;
}

array beside(const array& left, const array& right) {
    array both(left.rows(), left.cols() + right.cols());
    both << left, right;
    return both;
}

class saver {
public:
    std::string npy(const array& numbers) {
        const std::filesystem::path path = directory_ / text(++count_, ".npy");
        momus::write_matrix(path, numbers);
        return path.string();
    }

    std::string bytes(const std::string& contents) {
        return directory_.holding(text(++count_), contents).string();
    }

    momus::mesh_file read(const array& first, const array& second) {
        return momus::read_mesh_file(npy(first) + ',' + npy(second));
    }

private:
    support::scratch_directory directory_;
    int count_ = 0;
};

void check_same(const momus::mesh_file& file, const mesh& expected) {
    INFO(file.format, file.notes.empty() ? "" : file.notes[0]);
    CHECK(file.mesh.nodes() == expected.nodes());
    CHECK(file.mesh.triangles() == expected.triangles());
}

TEST_CASE("two arrays are a mesh either way round, counted from 0 or 1, with or without labels") {
    saver save;
    const mesh tetrahedron({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                           {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}});
    for (const mesh& body :
         {tetrahedron, momus::cube(1), momus::scaled(momus::cube(2), 0.2), momus::sphere(2)}) {
        for (const double first : {0, 1}) {
            CAPTURE(body.nodes().size());
            CAPTURE(first);
            const array p = rows_of(body.nodes()), t = rows_of(body.triangles()).array() + first;
            const array numbers = Eigen::VectorXd::LinSpaced(t.rows(), 1, static_cast<double>(t.rows()));
            check_same(save.read(p, t), body);
            check_same(save.read(t.transpose(), p), body);
            check_same(save.read(p.transpose(), beside(t, array::Ones(t.rows(), 1)).transpose()), body);
            if (t.rows() > 4) {
                check_same(save.read(p, beside(numbers, t)), body);
                check_same(save.read(p, beside(t, (numbers.array() / 7).ceil())), body);
            }
            if (t.rows() > 4)
                check_same(
                    momus::read_mesh_file(save.bytes(support::raw_bytes<double>(p)) + ',' + save.npy(t)),
                    body);
            for (const std::string& corners :
                 {support::raw_bytes<std::int32_t>(t.transpose()), support::raw_bytes<std::int64_t>(t),
                  support::raw_bytes<double>(t)})
                check_same(momus::read_mesh_file(save.bytes(support::raw_bytes<double>(p.transpose())) + ',' +
                                                 save.bytes(corners)),
                           body);
        }
    }
}

TEST_CASE("a fourth corner makes tetrahedra or quadrilaterals, and two coordinates a flat mesh") {
    saver save;
    const array p = rows_of(pyramid_nodes);
    CHECK(momus::body_volumes(save.read(p, array{{0, 1, 2, 4}, {0, 2, 3, 4}}).mesh).at(0) ==
          doctest::Approx(4));
    const array grid{{0, 0}, {1, 0}, {2.5, 0}, {0, 1}, {1, 1}, {2.5, 1}};
    CHECK(momus::surface_area(save.read(grid, array{{1, 2, 5, 4}, {2, 3, 6, 5}}).mesh) == 2.5);
}

TEST_CASE("text arrays may have a count or pandas's header") {
    saver save;
    const array p = rows_of(pyramid_nodes), t = rows_of(pyramid_triangles);
    check_pyramid(momus::read_mesh_file(save.bytes(text("5\n", p)) + ',' + save.bytes(text("6\n", t))));
    check_pyramid(
        momus::read_mesh_file(save.bytes(text("0 1 2\n", p)) + ',' + save.bytes(text("0 1 2\n", t))));
}

TEST_CASE("arrays that are no mesh are refused with the cause") {
    saver save;
    const array p = rows_of(pyramid_nodes).array() + 0.5, t = rows_of(pyramid_triangles);
    check_refusal<mesh_error>([&] { save.read(p.topRows(4), t); },
                              {"triangle 3 of 6 names node 4", "4 nodes"});
    check_refusal([&] { save.read(p, p); }, {"5 x 3 and 5 x 3 are no mesh"});
    check_refusal([&] { momus::read_mesh(save.npy(p)); }, {"a mesh is two"});
    check_refusal([&] { momus::read_mesh(save.npy(p) + ",absent.npy"); }, {"absent.npy: cannot be read"});
    check_refusal([&] { momus::read_mesh(save.npy(p) + ":p,t"); }, {"no array 'p'", "no name"});
    check_refused(replaced(sample("lists/counts_first.txt"), "4 1 5\n", ""), {"truncated"});
}

TEST_CASE("a file whose name has a colon or a comma is still that file") {
    const support::scratch_directory directory;
    check_pyramid(momus::read_mesh_file(directory.holding("run:p,t", sample("obj/pyramid.obj"))));
    const std::string nodes = directory.holding("a,b", text(rows_of(pyramid_nodes))).string();
    check_pyramid(momus::read_mesh_file(nodes + ',' +
                                        directory.holding("c:d", text(rows_of(pyramid_triangles))).string()));
}

TEST_CASE("a table of unknowns may be one array or several") {
    saver save;
    const mesh body = momus::sphere(1);
    const std::vector<momus::rwg_function> expected = momus::rwg_space(body).functions();
    array table(std::ssize(expected), 4);
    for (Eigen::Index i = 0; i < table.rows(); ++i) {
        const auto [a, b, plus, minus] = expected.begin()[i];
        table.row(i) = Eigen::Vector4<std::size_t>(a, b, plus, minus).cast<double>().array() + 1;
    }
    for (const std::string& address :
         {save.npy(table), save.npy(table.leftCols(3).transpose()), save.npy(table.rightCols(2)),
          save.npy(table.col(2).transpose()) + ',' + save.npy(table.col(3)),
          save.npy(table.leftCols(2).transpose()) + ',' + save.npy(table.col(2)),
          save.bytes(
              support::fortran_record(support::raw_bytes<std::int32_t>(table.rightCols(2).transpose())))})
        CHECK(momus::read_function_table(address, body) == expected);
    check_refusal([&] { momus::read_function_table(save.npy(table.col(2)), body); }, {"FILE:PLUS,MINUS"});
    table(4, 2) = 0.5;
    check_refusal([&] { momus::read_function_table(save.npy(table), body); },
                  {"row 5", "plus_triangle", "0.5"});
}

} // namespace mesh_arrays_test
