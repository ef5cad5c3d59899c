#include "support/catch.h"
#include "support/sandbox.h"

#include "nlgf/nlgf.h"

namespace nlgf::test {
namespace {

const std::string flavoured_scalar = "index Kind = 1..2\nparameter m[Kind] = (1, 2)\n"
                                     "term free = |del[mu](x[i])|^2 - m[i]^2*dag(x[i])*x[i]\n";

} // namespace

TEST_CASE("a likely slip that is no error gets a note with its place") {
  const auto [model, note] = GENERATE(table<std::string, std::string>({
      {"include \"sm.lag\"\nparameter MS = 300\nscalar S { mass MS }\nterm s = del[mu](S)^2/2 - "
       "MS^2*S^2/2",
       "a.lag:2:11: 'MS', the mass of S, also replaces that of "},
      {"parameter MH = 300\ninclude \"sm.lag\"", "a.lag:1:11: 'MH' is replaced by that of "},
      {flavoured_scalar + "scalar x[Kind] { complex, mass m, pdg (1, 2, 3) }",
       "a.lag:4:8: 'pdg' of x needs one entry for each of 2 flavours, and has 3"},
      {"include \"sm.lag\"\nrestriction R { particles l[4] }",
       "a.lag:2:13: the restriction R names an index"},
  }));
  const Sandbox box;
  box.write("a.lag", model);
  const Outcome outcome = box.run({"a.lag", "--no-counterterms"});
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.err, Catch::Contains(note));
  CHECK(box.run({"a.lag", "--no-counterterms", "-q"}).err.empty());
}

TEST_CASE("a new default, or a mass of a new name, gets no note") {
  const Sandbox box;
  box.write("a.lag", "include \"sm.lag\"\nparameter MH = 300, MX = 1\nscalar X { mass MX }\n"
                     "term x = del[mu](X)^2/2 - MX^2*X^2/2");
  CHECK(box.run({"a.lag", "--set", "MW=80"}).err.empty());
  CHECK_THAT(box.run({"a.lag", "--set", "SW=0.48"}).err, Catch::Contains("SW is derived"));
}

TEST_CASE("the library returns the notes of the derivation") {
  const Sandbox box;
  box.write("b.lag", "scalar s\nparameter g = 1\nterm t = del[mu](s)^2/2 + g*s^3");
  box.write("a.lag", "parameter g = 2\ninclude \"b.lag\"");
  Request request;
  request.model = box.path("a.lag");
  request.format = "text";
  const std::vector<std::string> notes = generate(request).notes;
  REQUIRE(notes.size() == 1);
  CHECK_THAT(notes.front(), Catch::Contains("'g' is replaced"));
}

TEST_CASE("a table with lists of the wrong length can be read again") {
  const Sandbox box;
  box.write("a.lag", flavoured_scalar +
                         "scalar x[Kind] { complex, mass m, members (p, q, r), pdg 7, width 1 }");
  const std::string file = GENERATE("a.vtx", "a.json");
  REQUIRE(box.run({"a.lag", "-o", file}).exit_code == 0);
  const Outcome again = box.run({file, "--format", file.substr(2)});
  CHECK(again.out == box.read(file));
  CHECK_THAT(again.err, Catch::Contains("'members' of x needs one entry"));
}

TEST_CASE("FeynArts is not told to conserve what the vertices violate") {
  const Sandbox box;
  box.write("a.lag", R"(parameter EL = 0.3
index Kind = 1..2
vector A
scalar x[Kind] { complex }, y { complex, number OwnNumber }
group U = U(1) { coupling EL, field A }
multiplet a = x[1] { U 1 }, b = x[2] { U 2 }, c = y { U 3 }
term t = -F[mu,nu](U)^2/4 + |D[mu](a)|^2 + |D[mu](b)|^2 + |D[mu](c)|^2 + (a*b*dag(c) + hc)
gaugefix A = del[mu](A[mu])
)");
  CHECK_THAT(box.run({"a.lag", "-o", "a.mod"}).err,
             Catch::Contains("a.lag:4:8: the flavours of 'x' differ in charge"));
  CHECK_THAT(box.read("a.mod"),
             Catch::Contains("(Plus[q] /. {Charge -> 0, OwnNumber -> 0}) =!= 0"));
  CHECK(box.run({"diff", "a.lag", "a.mod"}).exit_code == 0);
}

} // namespace nlgf::test
