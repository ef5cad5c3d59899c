#include "support/catch.h"

#include "base/source.h"
#include "formats/vtx/reader.h"
#include "table/components.h"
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
  const auto chain = [](const Gammas& gammas) { return Structure::of_chain(gammas, left); };
  CHECK(with_sorted_gammas(chain({b, a})) ==
        StructureSum{{chain({a, b}), -1}, {{{{a, b}}, {{{}, left}}}, 2}});
  // a b a = 2 (a.b) a - (a.a) b
  CHECK(with_sorted_gammas(chain({a, b, a})) ==
        StructureSum{{{{{a, a}}, {{{b}, left}}}, -1}, {{{{a, b}}, {{{a}, left}}}, 2}});
  Structure even = chain({a, b});
  CHECK(renumber_fermions(even, swapped_fermions) == 1);
  CHECK(even == chain({b, a}));
  Structure odd = chain({a});
  CHECK(renumber_fermions(odd, swapped_fermions) == -1);
  CHECK(odd.only_chain().chirality == Chirality::right);
}

TEST_CASE("structures with two chains or an epsilon tensor are compared in four dimensions") {
  using enum Chirality;
  const auto vanishes = [](const Coupling& coupling, std::size_t legs) {
    return std::ranges::all_of(independent_coefficients(coupling, legs), &Expr::is_zero);
  };
  const FourVector mu{FourVector::Kind::index, 0};
  const Expr c = symbol("c");
  const Structure left_left{{}, {{{mu}, left, {0, 1}}, {{mu}, left, {2, 3}}}};
  // Dreiner, Haber and Martin, Phys. Rept. 494 (2010) 1, appendix G.1, for anticommuting fields.
  SECTION("Fierz") {
    const Structure exchanged{{}, {{{mu}, left, {0, 3}}, {{mu}, left, {2, 1}}}};
    CHECK(vanishes({{left_left, c}, {exchanged, -c}}, 4));
    CHECK(!vanishes({{left_left, c}, {exchanged, c}}, 4));
    const Structure left_right{{}, {{{mu}, left, {0, 1}}, {{mu}, right, {2, 3}}}};
    const Structure scalars{{}, {{{}, right, {0, 3}}, {{}, left, {2, 1}}}};
    CHECK(vanishes({{left_right, c}, {scalars, 2 * c}}, 4));
    CHECK(!vanishes({{left_right, c}, {scalars, -2 * c}}, 4));
  }
  SECTION("any order of the legs") {
    const Spectrum spectrum{{}, {{.name = "x", .kind = ParticleKind::fermion}}};
    const Vertex vertex{{{0, true}, {0, false}, {0, true}, {0, false}}, {{{left_left, c}}}};
    Vertex difference = permuted(vertex, {0, 3, 2, 1}, spectrum);
    difference.add(0, left_left, -c);
    CHECK(difference.order(0).size() == 2);
    CHECK(vanishes(difference.order(0), 4));
  }
  SECTION("Schouten") {
    const auto e = [](std::size_t leg) { return FourVector::polarisation(leg % 5); };
    Coupling cyclic;
    for (std::size_t k = 0; k < 5; ++k) {
      cyclic[{{{e(k), FourVector::momentum(0)}}, {}, {{e(k + 1), e(k + 2), e(k + 3), e(k + 4)}}}] =
          c;
    }
    CHECK(vanishes(cyclic, 5));
    cyclic.begin()->second = -c;
    CHECK(!vanishes(cyclic, 5));
  }
  CHECK_THROWS_AS(left_left.only_chain(), Unsupported);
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
