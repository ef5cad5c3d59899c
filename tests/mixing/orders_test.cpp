#include "algebra/series.h"
#include "mixing/support.h"

#include <cmath>

namespace nlgf::test {
namespace {

const std::string contact = R"(order NP { max 1 }
parameter m = 3, g = 2, c = 0.25 { order NP }
scalar s { mass m }
term all = del[mu](s)^2/2 - m^2/2*s^2 - (g + c)/6*s^3
)";

/// The number after "order k: " in the output of `amplitude`.
double part_of(const std::string& output, int order) {
  const std::string mark = "order " + std::to_string(order) + ": ";
  REQUIRE(contains(output, mark));
  return std::stod(output.substr(output.find(mark) + mark.size()));
}

TEST_CASE("Formulas have their Taylor series") {
  const VertexTable table =
      rules_of(contact + "parameter r = sqrt(1 + c), twice = 2*c, y[1..2] = (1 + c, 3)");
  Series series(table.parameters, {"NP", 1, 3});
  const Expr c = symbol("c");
  CHECK(series.truncated(symbol("r")) == 1 + c / 2 - c.pow(2) / 8 + c.pow(3) / 16);
  CHECK(series.truncated(symbol("r").pow(-2)) == 1 - c + c.pow(2) - c.pow(3));
  CHECK(series.truncated(function(Function::atan, c)) == c - c.pow(3) / 3);
  CHECK(series.truncated(symbol("twice").pow(3) * (c + 1)) == symbol("twice").pow(3));
  const Index k = Index::named(0, 2);
  CHECK(expand_sums(series.truncated(sum_over(symbol("y", {k}).pow(2), k))) ==
        10 + 2 * c + c.pow(2));
  CHECK_THROWS_AS(series.truncated(sqrt(c)), Unsupported);
  CHECK_THROWS_AS(series.truncated(c.inverse()), Unsupported);
}

TEST_CASE("Operators shift the fields and couplings to first order") {
  // By hand: with MW, MZ and v fixed, the Higgs field has the
  // factor 1 + v^2 (cHbox - cHD/4), and the electric charge 1 - v^2 (cot^2 cHD/4 + cot cHWB).
  const VertexTable table = rules_of(read_file(mixing_model("bosonic-operators.lag")));
  const std::string v2 = "(2*MW*SW/EL)^2";
  CHECK(mismatches(table, "vertex l~[i] l[j] h = -I*EL*MLE[i]*delta[i,j]/(2*MW*SW)*(1 + " + v2 +
                              "*(cHbox - cHD/4))\n"
                              "vertex l~[i] l[j] A[mu] = -I*EL*delta[i,j]*gamma[mu]*(1 - " +
                              v2 + "*(CW^2/SW^2*cHD/4 + CW/SW*cHWB))") == no_mismatches);
}

TEST_CASE("amplitude gives |M|^2 order by order") {
  const Sandbox sandbox;
  sandbox.write("m.lag", contact);
  const std::vector<std::string> command{"amplitude", "m.lag",       "s s -> s s", "--sqrt-s",
                                         "10",        "--cos-theta", "0"};
  // M = -(g + c)^2 P, with s = 100 and t = u = -32.
  const double poles = std::pow(1 / 91.0 - 2 / 41.0, 2);
  const std::string linear = sandbox.run(command).out;
  CHECK(part_of(linear, 0) == Approx(16 * poles));
  CHECK(part_of(linear, 1) == Approx(8 * poles));
  CHECK(part_of(linear, 2) == Approx(poles));
  std::vector<std::string> longer = command;
  longer.insert(longer.end(), {"--order", "NP=2", "--set", "c=0.5"});
  CHECK(part_of(sandbox.run(longer).out, 2) == Approx(6 * poles));
  CHECK(contains(sandbox.run({"amplitude", "m.lag", "s s -> s s", "--formula"}).err,
                 "beyond the highest order"));
}

TEST_CASE("verify checks a series order by order, from its table too") {
  const Sandbox sandbox;
  const std::string model = mixing_model("bosonic-operators.lag");
  const auto verified = [&](const std::string& file) {
    return sandbox.run({"verify", file, "--process", "Wp Wm -> Z h", "--process", "Wp Wm -> A h"});
  };
  const Outcome outcome = verified(model);
  INFO(outcome.out << outcome.err);
  CHECK(outcome.exit_code == 0);
  REQUIRE(sandbox.run({model, "-o", "m.vtx"}).exit_code == 0);
  REQUIRE(sandbox.run({"m.vtx", "-o", "m.json"}).exit_code == 0);
  CHECK(verified("m.json").exit_code == 0);
  REQUIRE(sandbox.shell("sed 's/max 1/max 2/' m.vtx > square.vtx").exit_code == 0);
  CHECK(verified("square.vtx").exit_code == 1);
  std::string rules = sandbox.read("m.vtx");
  rules.replace(rules.find("cHW", rules.find("vertex h Wp[")), 3, "cHB");
  sandbox.write("wrong.vtx", rules);
  CHECK(verified("wrong.vtx").exit_code == 1);
}

TEST_CASE("Orders reach the UFO") {
  const Sandbox sandbox;
  sandbox.write("m.lag", contact + "parameter hidden = g + c\nterm more = -hidden/24*s^4");
  REQUIRE(sandbox.run({"m.lag", "--format", "ufo", "-o", "U"}).exit_code == 0);
  const std::string couplings = sandbox.read("U/couplings.py");
  for (const char* orders :
       {"{'QED': 1}", "{'NP': 1, 'QED': 1}", "{'QED': 2}", "{'NP': 1, 'QED': 2}"}) {
    CHECK(contains(couplings, orders));
  }
  CHECK(contains(sandbox.read("U/coupling_orders.py"), "'NP'"));
}

TEST_CASE("Orders say what they cannot do") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"parameter d = 1 { order NQ }", "unknown order 'NQ'"},
      {"order NQ { max 1 }", "only one order can have a highest power"},
      {"order QED", "counted by the program"},
      {"term more = s^4/c", "/c, has no Taylor series in the order NP"},
  }));
  CHECK_THAT(refusal_of(contact + text), Catch::Contains(message));
  const Sandbox sandbox;
  sandbox.write("m.lag", contact + "scalar x\nterm x = del[mu](x)^2/2 - (1 + c)*x^2 + x^3");
  CHECK(contains(
      sandbox.run({"amplitude", "m.lag", "x x -> x x", "--sqrt-s", "9", "--cos-theta", "0"}).err,
      "the mass of x depends on the order NP"));
  CHECK(contains(sandbox.run({"m.lag", "--order", "NQ=1"}).err, "the model has no order 'NQ'"));
}

} // namespace
} // namespace nlgf::test
