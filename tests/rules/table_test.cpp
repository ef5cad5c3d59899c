#include "support/catch.h"

#include "base/source.h"
#include "formats/vtx/reader.h"
#include "table/transform.h"

using namespace nlgf;

namespace {

VertexTable typed_table(const std::string& vertices) {
  return read_vtx(make_source("t.vtx", "index N = 1..3\nparameter a, b, c = a/b\n"
                                       "parameter U[N,N] { unitary, switch Mix }\n"
                                       "parameter dU[N,N] { counterterm, switch Mix }\n"
                                       "parameter xi { feynarts GaugeXi[B] }\n"
                                       "scalar h\nscalar Sm/Sp { phase -I }\nfermion f[N]\n" +
                                           vertices));
}

bool has_vertices(const VertexTable& table, const std::string& vertices) {
  return table.vertices == typed_table(vertices).vertices;
}

} // namespace

TEST_CASE("gamma matrices anticommute, and a chain flips with a sign for each") {
  constexpr FourVector a = FourVector::momentum(0);
  constexpr FourVector b = FourVector::momentum(1);
  constexpr Chirality left = Chirality::left;
  CHECK(with_sorted_gammas({{}, {b, a}, left}) ==
        StructureSum{{{{}, {a, b}, left}, -1}, {{{{a, b}}, {}, left}, 2}});
  // a b a = 2 (a.b) a - (a.a) b
  CHECK(with_sorted_gammas({{}, {a, b, a}, left}) ==
        StructureSum{{{{{a, a}}, {b}, left}, -1}, {{{{a, b}}, {a}, left}, 2}});
  Structure even{{}, {a, b}, left};
  CHECK(flip_chain(even) == 1);
  CHECK(even == Structure{{}, {b, a}, left});
  Structure odd{{}, {a}, left};
  CHECK(flip_chain(odd) == -1);
  CHECK(odd.chirality == Chirality::right);
}

TEST_CASE("simplifying drops what vanishes by a relation or by momentum conservation") {
  VertexTable table = typed_table("vertex h h h = a*dot(p1, p1 + p3) + b*c*dot(p1, p2)");
  REQUIRE(table.vertices.size() == 1);
  simplify(table);
  CHECK(table.vertices.empty());
}

TEST_CASE("parameters are set all at once, and leave the table") {
  VertexTable table = typed_table("vertex h h h = a + b\nvertex h h h h = a - 2");
  VertexTable spoilt = table;
  set_parameters(table, {{"a", 2 * symbol("b")}, {"b", 1}});
  CHECK(has_vertices(table, "vertex h h h = 3"));
  CHECK(table.parameters.find("a") == nullptr);
  CHECK(table.parameters.find("c")->definitions[0].value == Expr(2));
  CHECK_THROWS_WITH(set_parameters(spoilt, {{"b", 0}}),
                    "with the value given to b: division by zero");
}

TEST_CASE("a switch that is off makes its matrix 1 and its constants 0") {
  const std::string vertices =
      "vertex f~[i] f[j] h = conj(U[j,i])\ncounterterm f~[i] f[j] h = dU[i,j]";
  VertexTable table = typed_table(vertices);
  apply_switches(table, {"Mix"});
  CHECK(has_vertices(table, vertices));
  CHECK_THROWS_WITH(apply_switches(table, {"Max"}), "the model has no switch 'Max'");
  apply_switches(table, {});
  CHECK(has_vertices(table, "vertex f~ f h = 1"));
}

TEST_CASE("FeynArts' convention takes in the phases and the names") {
  const VertexTable table = in_feynarts_convention(typed_table("vertex Sp h h = xi"));
  CHECK(table.vertices[0].order(0).begin()->second == imaginary_unit() * symbol("GaugeXi[B]"));
  CHECK(table.spectrum.particles[1].phase == Expr(1));
}
