#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include "base/source.h"
#include "check/diff/compare.h"
#include "formats/json/reader.h"
#include "formats/json/writer.h"
#include "formats/vtx/reader.h"
#include "formats/vtx/writer.h"

using namespace nlgf;

namespace {

VertexTable vtx(const std::string& text) { return read_vtx(make_source("t.vtx", text)); }
VertexTable from_json(const std::string& text) { return read_json(make_source("t.json", text)); }
std::string toy_table() { return test::read_file(test::source_path("tests/fuzz/seeds/toy.vtx")); }

const std::string declarations = "index Flavour = 1..3\nparameter a, b, y[Flavour]\nscalar h\n"
                                 "vector A\nvector Wm/Wp\nfermion f[Flavour]\n";

template <class Read> std::string failure(Read read) {
  try {
    read();
  } catch (const Error& error) {
    return error.place().to_string() + ": " + error.what() + "; " + error.hint();
  }
  return "no error";
}

std::string everywhere_replaced(std::string text, const std::string& part,
                                const std::string& replacement) {
  for (std::size_t k = 0; (k = text.find(part, k)) != std::string::npos; k += replacement.size()) {
    text.replace(k, part.size(), replacement);
  }
  return text;
}

} // namespace

TEST_CASE("a typed vertex becomes the structures that it names") {
  const VertexTable table =
      vtx(declarations + "vertex f~[i] f[j] A[mu] = a*y[j]*delta[i,j]*PL*gamma[mu]");
  const Index i = Index::leg(0, 0, 3);
  const Index j = Index::leg(1, 0, 3);
  const Structure right = Structure::of_chain({FourVector::polarisation(2)}, Chirality::right);
  REQUIRE(table.vertices.size() == 1);
  CHECK(table.vertices[0].order(0) ==
        Coupling{{right, symbol("a") * symbol("y", {j}) * delta(i, j)}});
}

TEST_CASE("ways to type the same vertex") {
  const auto [one, other] = GENERATE(table<std::string, std::string>({
      {"vertex f~ f h = a", "vertex f~[i] f[j] h = a*delta[i,j]*(PL + PR)"},
      {"vertex f~[i] f[i] h = y[i]*gamma5", "vertex h f[j] f~[i] = delta[i,j]*y[j]*(PR - PL)"},
      {"vertex f~ f A[mu] = gamma[mu]*PL", "vertex f f~ A[mu] = -gamma[mu]*PR"},
      {"vertex f~ f h = slash(p1 - 2*p2)", "vertex f~ f h = gamma[x]*(p1[x] - 2*p2[x])"},
      {"vertex f~ f h = slash(p3)^2", "vertex f~ f h = dot(p1 + p2, p1 + p2)"},
      {"vertex h h W±[mu] = ∓a*p3[mu] # ±",
       "vertex h h Wp[nu] = -a*p3[nu]\nvertex Wm[μ] h h =\n  a*p1[μ]"},
      {"vertex h h h = 1e-3*a**2 + .5", "vertex h h h = 1d-3×a·a − (−1/2)"},
      {"vertex h h h = sum[n: 3](y[n])", "vertex h h h = y[1] + y[2] + y[3]"},
      {"counterterm h h = a", "counterterm 1 h h = a"},
  }));
  CAPTURE(one);
  const VertexTable first = vtx(declarations + one);
  CHECK_FALSE(first.vertices.empty());
  CHECK(compare({first}, {vtx(declarations + other)}).agree());
}

TEST_CASE("a complex formula or unitarity makes a parameter complex") {
  const std::string typed = declarations + "parameter w = z - conj(z), z = I*a\n";
  CHECK(compare({vtx(typed + "vertex h h h = conj(w) + conj(z)")},
                {vtx(declarations + "vertex h h h = -3*I*a")})
            .agree());
  const VertexTable table = from_json(R"json({"format": "nlgf-rules vertex table", "version": 1,
    "parameters": [{"name": "U", "ranges": [2, 2], "matrix": "unitary"},
                   {"name": "z", "definitions": [{"value": "1 + I"}]}],
    "particles": [{"name": "h", "kind": "scalar", "self_conjugate": true}],
    "vertices": [{"legs": ["h", "h", "h"], "terms": [{"coefficient": "conj(z*U[1,2])"}]}]})json");
  CHECK(table.vertices.at(0).order(0).at({}) ==
        symbol("z", {}, true) * symbol("U", {Index::value(1), Index::value(2)}, true));
}

TEST_CASE("a slip in a typed table is an error with its place") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"vertex h h Wn[mu] = a", "t.vtx:7:12: unknown particle 'Wn'"},
      {"vertex h h h = ±a*c", "t.vtx:7:19: unknown parameter 'c'"},
      {"vertex h h h = Sqrt[2]", "write sqrt(x)"},
      {"vertex h h h = a(1 + b)", "is a * missing"},
      {"vertex h h h", "t.vtx:7:13: expected a particle, or ="},
      {"vertex h h A = a", "needs a Lorentz index"},
      {"vertex h h A[mu] = a", "index of leg 3 0 times"},
      {"vertex h h A[mu] = p1[nu]", "exactly two factors"},
      {"vertex h h A[mu] = p4[mu]", "no leg 4"},
      {"vertex h h A[mu] = gamma[mu]", "without fermions"},
      {"vertex h h A[mu] = a/p1[mu]", "cannot stand here"},
      {"vertex f h h = a", "an even number of fermions"},
      {"vertex f~[i] f h = a", "need names"},
      {"vertex f~ f h = y[4]", "runs from 1 to 3"},
      {"vertex h h = a", "only be a counterterm"},
      {"vertex h h h = a\nvertex h h h = b",
       "t.vtx:8:1: the vertex h h h is given twice; it stands in line 7"},
      {"scalar s { mas a }", "did you mean 'mass'"},
      {"scalar h", "there is a particle h already"},
      {"scalar s { phase I }", "must be 1 or -1"},
      {"scalar s { of B }", "not a vector"},
      {"parameter c = d, d = 2*c", "refers to itself"},
      {"format 4", "a later format"},
      {"vertex h h h = 2^(10^9)", "exponent"},
      {"vertex h h h = (a + b + y[1] + y[2] + y[3])^1000", "terms"},
      {"vertex h h h = " + std::string(100000, '('), "nested"},
  }));
  CHECK_THAT(failure([&, text = text] { vtx(declarations + text); }),
             Catch::Matchers::Contains(message));
}

TEST_CASE("a table reads the same however it was saved") {
  const std::string clean = toy_table() + "vertex H H X = q";
  std::string utf16 = "\xFF\xFE";
  for (const char c : clean) {
    utf16 += {c, '\0'};
  }
  for (const std::string& saved :
       {"\xEF\xBB\xBF" + clean, everywhere_replaced(clean, "\n", "\r\n"), utf16,
        "# caf\xE9\n" + clean, everywhere_replaced(clean, " = ", "\t=\u00A0"),
        everywhere_replaced(clean, "vertex ", "vertex\u00A0"),
        everywhere_replaced(everywhere_replaced(clean, "*", "×"), " -", " −")}) {
    CHECK(vtx(saved) == vtx(clean));
  }
  CHECK(from_json("\xEF\xBB\xBF" + everywhere_replaced(write_json(vtx(clean)), "\n", "\r\n")) ==
        vtx(clean));
}

TEST_CASE("stored tables lose nothing, and users' text stays text") {
  VertexTable table = vtx(
      toy_table() +
      "parameter m[2], U[2,2] { unitary }\n"
      "diagonalise hermitian[i2: 2, j2: 2] = ((m1, k), (k, m2)) { mass m[i2], mixing U[i2,j2] }\n"
      "parameter delta = 1/(k + q)^2, T = sin(Pi*k)^2/sqrt(1 + k^2)");
  const std::string nasty = R"(*) " <script> % \input{x} # } ± "" \)";
  table.title = table.spectrum.particles[0].description = table.parameters.find("k")->tex = nasty;
  const VertexTable again = vtx(write_vtx(table));
  CHECK(again.title == nasty);
  CHECK(again.spectrum == table.spectrum);
  CHECK(again.parameters == table.parameters);
  CHECK(compare({table}, {again}).agree());

  table.title += "\nvertex H H H = 1\t\x01";
  CHECK(compare({table}, {vtx(write_vtx(table))}).agree());
  table.restrictions = {
      {"Few", {{ParticleKind::fermion, Field{0, true}, {0, 2}}}, {{{ParticleKind::scalar}}}}};
  CHECK(from_json(write_json(table)) == table);
  CHECK_FALSE(test::contains(write_json(table), "<script>"));
}

TEST_CASE("JSON of version 1 keeps its meaning") {
  const std::string stored = test::read_file(test::source_path("tests/fuzz/seeds/toy.json"));
  CHECK(compare({from_json(stored)}, {vtx(toy_table())}).agree());

  const auto [part, replacement, message] = GENERATE(table<std::string, std::string, std::string>({
      {R"("version": 1)", R"("version": 4)", "t.json:4:"},
      {R"("version": 1,)", R"("version": 1)", "not valid JSON"},
      {R"("format": "nlgf)", R"("format": "other)", "not a vertex table"},
      {R"("title")", R"("titel")", "\"titel\" is unknown"},
      {R"("range": 2)", R"("range": "2")", "expected a whole number as \"range\""},
      {R"("range": 2)", R"("range": 1000)", "from 1 to 255"},
      {R"("mass": "mv")", R"("mass": "mv +")", "t.json:"},
      {R"(["H", "H", "H"])", R"(["H", "H", "K"])", "unknown particle"},
      {R"("e3")", R"("e2")", "Lorentz index of leg 2"},
      {R"("A toy")", std::string(100000, '['), "nested"},
  }));
  const std::string spoilt = everywhere_replaced(stored, part, replacement);
  CHECK_THAT(failure([&] { from_json(spoilt); }), Catch::Matchers::Contains(message));
}
