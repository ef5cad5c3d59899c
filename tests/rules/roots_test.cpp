#include "support/catch.h"
#include "support/models.h"

#include "algebra/point.h"

using namespace nlgf;

namespace {

/// A real scalar with the vertex i*coupling. The name of the input `a` chooses the random points.
std::string cubic_model(const std::string& name, const std::string& value, const std::string& more,
                        const std::string& coupling) {
  return "parameter " + name + " = " + value + "\nlet a = " + name + "\n" + more +
         "\nscalar s\nterm t = del[mu](s)^2/2 + (" + coupling + ")*s^3/6\n";
}

double cubic_coupling(const std::string& model) {
  const VertexTable table = test::rules_of(model);
  return table.vertices.empty() ? 0
                                : NumericPoint(table.parameters)
                                      .evaluate(table.vertices.front().order(0).begin()->second)
                                      .imag();
}

} // namespace

TEST_CASE("no coupling depends on the sign that a root has at a random point") {
  const std::string name = "x" + std::to_string(GENERATE(range(0, 8)));
  const auto [value, more, coupling, expected] =
      GENERATE(table<std::string, std::string, std::string, double>({
          {"0.4", "", "sqrt(1 - cos(a)^2) + sin(a)", 2 * std::sin(0.4)},
          {"-0.4", "", "sqrt(1 - cos(a)^2) - sin(a)", 2 * std::sin(0.4)},
          {"2", "parameter b = 5, r = sqrt((a - b)^2)", "r + b - a", 6},
          {"7", "parameter b = 5, r = sqrt((a - b)^2)", "r + a - b", 4},
          {"-3", "parameter r = sqrt(a^2)", "r - a", 6},
          {"0.4", "parameter SA = sin(a), CA = sqrt(1 - SA^2), S2A = sin(2*a)", "2*SA*CA",
           std::sin(0.8)},
          {"2", "parameter SA = sin(a), CA = sqrt(1 - SA^2), S2A = sin(2*a)", "2*SA*CA",
           -std::sin(4.0)},
      }));
  INFO(name << ": " << coupling);
  CHECK(cubic_coupling(cubic_model(name, value, more, coupling)) == Approx(expected));
}

TEST_CASE("what vanishes for either sign of a root is dropped") {
  CHECK(test::rules_of(
            cubic_model("x", "2", "parameter b = 5, r = sqrt((a - b)^2)", "r^2 - (a - b)^2"))
            .vertices.empty());
  CHECK(test::rules_of(cubic_model("x", "2", "parameter r = sqrt(a^2)", "r - a")).vertices.empty());
}

TEST_CASE("the checks on a model take the signs of roots from the default numbers") {
  const std::string name = "x" + std::to_string(GENERATE(range(0, 8)));
  const auto with_tadpole = [&](const std::string& value) {
    return test::refusal_of(cubic_model(
        name, value, "parameter b = 5\nterm linear = (sqrt((a - b)^2) - a + b)*s", "1"));
  };
  CHECK(with_tadpole("7").empty());
  CHECK_THAT(with_tadpole("2"), Catch::Contains("a tadpole of 's' is left"));
}
