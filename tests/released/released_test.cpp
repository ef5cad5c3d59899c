// The files beside this one were accepted by version 0.1.0 of the program, or in written/ came from
// it: X.vtx and X.json from each X. They must keep their meaning, so never write them again.
#include "support/catch.h"
#include "support/paths.h"

#include "nlgf/compare/compare.h"
#include "nlgf/formats/json/reader.h"
#include "nlgf/formats/vtx/reader.h"
#include "nlgf/rules/compile.h"
#include "nlgf/syntax/source.h"

#include <algorithm>

using namespace nlgf;

namespace {

/// With all switches on, as `--with` leaves a table.
VertexTable opened(const std::string& name) {
  const auto source = read_source(test::source_path("tests/released/" + name));
  VertexTable table = name.ends_with(".lag")   ? compile(source)
                      : name.ends_with(".vtx") ? read_vtx(source)
                                               : read_json(source);
  for (const std::string& parameter : table.parameters.names()) {
    table.parameters.find(parameter)->switch_name.clear();
  }
  return table;
}

void check_same(const VertexTable& stored, const VertexTable& table) {
  CHECK(stored.title == table.title);
  CHECK(stored.counterterm_order == table.counterterm_order);
  CHECK(stored.spectrum == table.spectrum);
  CHECK(stored.parameters.diagonalisations == table.parameters.diagonalisations);
  for (const Parameter& parameter : table.parameters.all()) {
    CAPTURE(parameter.name);
    CHECK(std::ranges::count(stored.parameters.all(), parameter) == 1);
  }
  const Comparison comparison = compare({stored}, {table});
  CHECK(comparison.agree());
  CHECK(comparison.left_out.empty());
  CHECK(comparison.compared.at(0) > 0);
}

} // namespace

TEST_CASE("a file gives the table that the released program wrote from it") {
  const std::string name =
      GENERATE("typed.vtx", "sparse.json", "higgs.lag", "groups.lag", "susy.lag");
  CAPTURE(name);
  const VertexTable table = opened(name);
  const VertexTable json = opened("written/" + name + ".json");
  check_same(json, table);
  CHECK(json.name == table.name);
  CHECK(json.restrictions == table.restrictions);
  check_same(opened("written/" + name + ".vtx"), table);
}

TEST_CASE("the stored tables hold what was typed") {
  const VertexTable table =
      opened(GENERATE("typed.vtx", "written/typed.vtx.vtx", "written/typed.vtx.json"));
  CHECK(table.title == "A \"typed\" table");
  CHECK(table.counterterm_order == 3);
  CHECK(table.vertices.size() == 13);
  CHECK(table.parameters.all().size() == 26);
  CHECK(table.parameters.diagonalisations.size() == 3);
  CHECK(*table.parameters.find("e") == Parameter{.name = "e",
                                                 .definitions = {{{}, Rational(3, 10)}},
                                                 .tex = "e",
                                                 .description = "the charge",
                                                 .block = "SMINPUTS",
                                                 .block_entry = {1, 2}});
  CHECK(table.spectrum[*table.spectrum.find("q")] ==
        Particle{.name = "q",
                 .kind = ParticleKind::fermion,
                 .indices = {0, 1},
                 .mass = symbol("m", {Index::leg(0, 0, 2)}),
                 .charge = Rational(2, 3),
                 .numbers = {{"Baryon", Rational(1, 3)}, {"Top", -1}},
                 .members = {{"u", "u"}, {"t", "\\tilde t"}},
                 .pdg = {2, 6},
                 .widths = {0, symbol("λ")}});
}

TEST_CASE("stored switches and restrictions are kept") {
  const auto switch_of = [](const VertexTable& table) {
    return table.parameters.find("V")->switch_name;
  };
  CHECK(switch_of(read_vtx(read_source(test::source_path("tests/released/typed.vtx")))) ==
        "Mixing");
  const VertexTable table = opened("written/higgs.lag.json");
  REQUIRE(table.restrictions.size() == 1);
  CHECK(table.restrictions[0].particles ==
        std::vector<FieldPattern>{{ParticleKind::fermion, table.spectrum.find("l"), {2}},
                                  {ParticleKind::ghost}});
  CHECK(table.restrictions[0].vertices.size() == 2);
}
