#include "feynarts/files.h"
#include "support/models.h"
#include "support/sandbox.h"

#include "algebra/simplifier.h"
#include "formats/feynarts/basis.h"
#include "formats/json/reader.h"
#include "formats/json/writer.h"
#include "formats/vtx/writer.h"
#include "table/transform.h"

#include <sstream>

using namespace nlgf;
using Catch::Matchers::Contains;

namespace {

/// Such as "V1,-V3,V3".
std::set<std::string> legs_in_stock_file(const std::string& file) {
  std::istringstream lines(test::read_file(test::source_path("tests/feynarts/stock-legs.txt")));
  std::set<std::string> couplings;
  bool wanted = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.ends_with(':')) {
      wanted = line == file + ":";
      continue;
    }
    std::istringstream words(line);
    for (std::string word; wanted && words >> word;) {
      couplings.insert(word);
    }
  }
  REQUIRE_FALSE(couplings.empty());
  return couplings;
}

std::set<std::string> written_legs(const VertexTable& table) {
  std::set<std::string> couplings;
  for (const auto& coupling : feynarts::project(table, FeynArtsDialect::current).couplings) {
    std::string legs;
    for (const Field leg : coupling.legs) {
      legs += (legs.empty() ? "" : ",") + table.spectrum.feynarts_name(leg);
    }
    std::erase_if(legs, [](char c) { return c == '[' || c == ']'; });
    couplings.insert(legs);
  }
  return couplings;
}

std::vector<std::string> missing_couplings(const VertexTable& table, const std::string& file) {
  std::vector<std::string> missing;
  std::ranges::set_difference(legs_in_stock_file(file), written_legs(table),
                              std::back_inserter(missing));
  return missing;
}

std::string mod_of(const std::string& model, int counterterm_order = 0) {
  return write_feynarts(test::rules_of(model, counterterm_order)).classes;
}

const std::string three_scalars = R"(
scalar s1, s2, s3
term all = del[mu](s1)^2/2 + del[mu](s2)^2/2 + del[mu](s3)^2/2 + s1*s2*s3 + s1^2*s2^2 + s1^2*s3
)";

} // namespace

TEST_CASE("each coupling of a stock file has its legs in the stock order") {
  const auto [model, file] =
      GENERATE(table<std::string, std::string>({{"sm.lag", "SM"},
                                                {"sm-nlg.lag", "SM"},
                                                {"sm-nlg.lag", "SMNLG"},
                                                {"sm-nlg-qcd.lag", "SMNLG"},
                                                {"thdm.lag", "THDM"},
                                                {"mssm.lag", "MSSM"},
                                                {"mssm-qcd.lag", "MSSM"},
                                                {"mssm-qcd.lag", "MSSMQCD"}}));
  CAPTURE(model, file);
  CHECK(missing_couplings(test::bundled_table(model), file) == test::no_mismatches);
}

TEST_CASE("a model that drops the order has the default one, and no report of misses") {
  const VertexTable table = test::rules_of("include \"sm.lag\"\ndrop legs", 1);
  CHECK(missing_couplings(table, "SM").size() == 30);
  CHECK(written_legs(table).contains("-V3,V3,V1"));
  CHECK_THAT(write_feynarts(table).classes, !Contains("ReplaceCouplings"));
  CHECK_THAT(write_feynarts(test::bundled_table("sm.lag")).classes,
             Contains("Warning: ReplaceCouplings skips"));
}

TEST_CASE("an add-on changes the coupling in the stock order, and is told of a miss in another") {
  const test::Sandbox box;
  REQUIRE(box.run({"sm.lag", "-o", "SM.mod"}).exit_code == 0);
  box.write("New.mod", "LoadModel[\"SM\"]\nReplaceCouplings[C[V[1], -V[3], V[3]] *= 2]");
  box.write("Old.mod", "LoadModel[\"SM\"]\nReplaceCouplings[C[-V[3], V[3], V[1]] *= 2]");
  CHECK(box.run({"diff", "SM.mod", "New.mod"}).exit_code == 1);
  const test::Outcome old = box.run({"diff", "SM.mod", "Old.mod"});
  CHECK_THAT(old.out + old.err, Contains("C[-V[3], V[3], V[1]]"));
}

TEST_CASE("an exact order overrides a ranking, which applies if it lists all legs") {
  const std::set<std::string> legs = written_legs(test::rules_of(
      three_scalars +
      "feynarts mine { vertex (s2, s1, s1, s2), order (s3, s2, s1), order (s1, s3) }"));
  CHECK(legs == std::set<std::string>{"S2,S1,S1,S2", "S3,S2,S1", "S1,S1,S3"});
}

TEST_CASE("what a feynarts statement names must exist, unless an extension took it away") {
  const auto [statement, message] = GENERATE(table<std::string, std::string>({
      {"feynarts mine { order (s1, s4) }", "unknown field 's4'"},
      {"feynarts mine { legs (s1, s2) }", "no attribute 'legs'"},
      {"feynarts help = 2*unknown", "unknown"},
      {"feynarts help = s1", "field"},
      {"feynarts help = \"Run[1]\"", "m.lag:4:"},
      {"feynarts help[t] = 1", "an index with its range"},
      {"feynarts help[t: 1..3] = (1, 2)", "m.lag:4:"},
      {"parameter help = 1\nfeynarts help = 2", "is the name of a parameter"},
      {"scalar s4 { label (\"a\", \"b\") }\nterm more = del[mu](s4)^2/2", "one for each member"},
  }));
  const test::Sandbox box;
  box.write("m.lag", three_scalars + statement);
  const test::Outcome outcome = box.run({"m.lag"});
  CAPTURE(statement);
  CHECK(outcome.exit_code == 2);
  CHECK_THAT(outcome.err, Contains(message));

  box.write("base.lag", three_scalars +
                            "parameter a1 = 1\nfeynarts twice = 2*a1\n"
                            "feynarts mine { order (s3, s2, s1), vertex (s3, s1, s1) }");
  box.write("less.lag", "include \"base.lag\"\ndrop s3, a1\n"
                        "term all = del[mu](s1)^2/2 + del[mu](s2)^2/2 + s1^2*s2^2");
  CHECK_THAT(box.run({"less.lag", "--format", "feynarts"}).out,
             Contains("C[ S[2], S[2], S[1], S[1] ]") && !Contains("twice"));
}

TEST_CASE("the helpers have the values of Denner's couplings, and give way to a parameter") {
  const VertexTable& table = test::bundled_table("sm.lag");
  const auto helper = [&](const std::string& name, std::size_t type) {
    const auto found = std::ranges::find(table.feynarts.helpers, name, &Parameter::name);
    REQUIRE(found != table.feynarts.helpers.end());
    return found->definitions.at(type - 1).value;
  };
  // Fortschr. Phys. 41 (1993) 307, Appendix A.2, for the down quarks.
  const Expr sw = symbol("SW");
  const Expr cw = symbol("CW");
  const Expr plus = sw / cw / 3;
  const Expr isospin = Expr(Rational(-1, 2)) / (sw * cw);
  const Expr shift_plus = plus * (symbol("dZe1") + symbol("dSW1") / (cw * cw * sw));
  Simplifier simplifier(table.parameters);
  CHECK(simplifier.is_zero(helper("gR", 4) - plus));
  CHECK(simplifier.is_zero(helper("gL", 4) - isospin - plus));
  CHECK(simplifier.is_zero(helper("dgR", 4) - shift_plus));
  CHECK(simplifier.is_zero(
      helper("dgL", 4) - shift_plus -
      isospin * (symbol("dZe1") + (sw * sw - cw * cw) / (cw * cw * sw) * symbol("dSW1"))));

  CHECK_THAT(write_feynarts(table).classes,
             Contains("MaxGenerationIndex = 3") && Contains("FermionCharge[3] = 2/3"));
  CHECK_THAT(mod_of("include \"sm.lag\"\nparameter gR = 1"),
             !Contains("gR[") && Contains("gL[1] :="));
  CHECK_THAT(test::Sandbox().run({"sm.lag", "--no-counterterms", "--format", "feynarts"}).out,
             !Contains("dgR[") && Contains("gL[1] :="));
  VertexTable fixed = table;
  set_parameters(fixed, {{"SW", Rational(1, 2)}});
  CHECK_THAT(write_feynarts(fixed).classes, Contains("gR[2] := 1/(2 CW)"));
}

TEST_CASE("classes have the stock labels and colour charges") {
  CHECK_THAT(write_feynarts(test::bundled_table("sm-nlg-qcd.lag")).classes,
             Contains(R"(PropagatorLabel -> "\\gamma")") && Contains(R"(PropagatorLabel -> "H")") &&
                 Contains(R"(ComposedChar["G", Null, "0"])") &&
                 Contains(R"(ComposedChar["u", "+"])") &&
                 Contains("{2/3 Charge, Sqrt[4/3] ColorCharge}") &&
                 Contains("{Sqrt[3] ColorCharge, GhostNumber}") &&
                 Contains("(Plus[q] /. {ColorCharge -> 0}) =!= 0"));
  CHECK_THAT(write_feynarts(test::bundled_table("mssm.lag")).classes,
             Contains(R"(ComposedChar["u", Index[Generation], Index[Sfermion], "\\tilde"])") &&
                 Contains(R"(S[12, {2, 3}] ] = ComposedChar["\\tau", Null, "2", "\\tilde"])") &&
                 Contains("Mass[F[3, {j") && !Contains("TheLabel[ F[11"));
  // The singlet's partner is called H, so the Higgs boson stays h.
  CHECK_THAT(write_feynarts(test::bundled_table("singlet-nlg.lag")).classes,
             Contains(R"(PropagatorLabel -> "h")"));
}

TEST_CASE("dCW1 follows dSW1") {
  const VertexTable& table = test::bundled_table("sm.lag");
  CHECK_THAT(write_feynarts(table).classes, Contains("RenConst[ dCW1 ] := -SW dSW1/CW"));
  // Denner, Fortschr. Phys. 41 (1993) 307, (3.35).
  const Expr expected =
      symbol("CW").pow(2) / (2 * symbol("SW")) *
      (symbol("dMZsq1") / symbol("MZ").pow(2) - symbol("dMWsq1") / symbol("MW").pow(2));
  const Expr& written = table.parameters.find("dSW1")->definitions.at(0).value;
  CHECK_FALSE(mentions(written, "dCW1"));
  CHECK(Simplifier(table.parameters).is_zero(written - expected));
}

TEST_CASE("stored tables keep the order, the labels and the helpers") {
  const VertexTable& table = test::bundled_table(GENERATE("sm.lag", "mssm.lag"));
  const std::string vtx = write_vtx(table);
  const std::string json = write_json(table);
  CHECK(test::typed(vtx).feynarts == table.feynarts);
  CHECK(read_json(make_source("t.json", json)).feynarts == table.feynarts);
  CHECK_THAT(vtx, Contains("\nformat 2\n"));
  CHECK_THAT(json, Contains("\"version\": 2"));
  CHECK_THAT(write_vtx(test::bundled_table("qed.lag")), Contains("\nformat 1\n"));
  CHECK_THROWS_WITH(test::typed("parameter a = 1 { helper }, b = 2*a\nscalar h"),
                    Contains("b cannot depend on the helper a"));
}

TEST_CASE("a .mod that is written again keeps the order of its legs") {
  const VertexTable& table = test::bundled_table("thdm.lag");
  CHECK(written_legs(test::read_back(write_feynarts(table)).table) == written_legs(table));
}

TEST_CASE("SM.mod and SMQCD.mod share a directory and its Lorentz.gen") {
  std::vector<std::vector<std::string>> commands{{"sm-nlg.lag", "-o", "SM.mod"},
                                                 {"sm-nlg-qcd.lag", "-o", "SMQCD.mod"}};
  const bool qcd_first = GENERATE(false, true);
  const test::Sandbox box;
  if (qcd_first) {
    std::swap(commands[0], commands[1]);
  }
  for (const auto& command : commands) {
    const test::Outcome outcome = box.run(command);
    REQUIRE(outcome.exit_code == 0);
    CHECK(test::contains(outcome.err, "scripts need GenericModel -> \"SMQCD\"") ==
          (qcd_first && command == commands[0]));
  }
  for (auto command : commands) {
    CHECK(box.run({"diff", command[0], command[2], "--generic", "Lorentz.gen"}).exit_code == 0);
    command.emplace_back("--check");
    CHECK(box.run(command).exit_code == 0);
  }
}

TEST_CASE("no delta of sfermion indices stands next to a mass, where FV.mod would misread it") {
  const auto deltas_with_masses = [](const VertexTable& table) {
    const std::string text = write_feynarts(table).classes;
    int count = 0;
    for (std::size_t at = text.find("  C[ "); at != std::string::npos;
         at = text.find("  C[ ", at + 1)) {
      const std::string coupling = text.substr(at, text.find("\n\n", at) - at);
      const bool has_mass = test::contains(coupling, "Mass[") || test::contains(coupling, "MQU[");
      count += has_mass && test::contains(coupling, "IndexDelta[s") ? 1 : 0;
    }
    return count;
  };
  VertexTable table = test::bundled_table("mssm.lag");
  CHECK(deltas_with_masses(table) == 0);
  table.feynarts = {};
  CHECK(deltas_with_masses(table) > 0);
}
