#include "feynarts/files.h"

#include "algebra/modular.h"

namespace {

/// Whether two tables agree that have these values for one vertex.
bool vertices_agree(const std::string& parameters, const std::string& a, const std::string& b) {
  const std::string start = parameters + "\nscalar h\nvertex h h h = ";
  return nlgf::compare({nlgf::test::typed(start + a)}, {nlgf::test::typed(start + b)}).agree();
}

} // namespace

TEST_CASE("diff knows the sign of a root, whatever the parameters are called") {
  for (const char* name : {"a", "x", "MA", "y1", "lam", "kappa", "u", "TB"}) {
    const std::string difference = "(" + std::string(name) + " - b)";
    const std::string root = "sqrt(" + difference + "^2)";
    const std::string parameters = "parameter " + std::string(name) + " = 3, b = 2";
    CAPTURE(name);
    CHECK_FALSE(vertices_agree(parameters, root, difference));
    CHECK_FALSE(vertices_agree(parameters, root, "-" + difference));
    CHECK(vertices_agree(parameters, "sqrt(" + std::string(name) + "^2)", name));
  }
  CHECK(vertices_agree("", "sqrt(2 - sqrt(3))", "(sqrt(6) - sqrt(2))/2"));
  CHECK_FALSE(vertices_agree("", "sqrt(2 - sqrt(3))", "(sqrt(2) - sqrt(6))/2"));
}

TEST_CASE("diff sees a multiple of the prime of the exact test") {
  CHECK_FALSE(
      vertices_agree("parameter x", "1 + " + std::to_string(nlgf::Modular::prime) + "*x", "1"));
}

TEST_CASE("a relation with the other sign of a root is a changed relation") {
  for (const char* value : {"a - b", "b - a"}) {
    const auto table = [](const std::string& formula) {
      return nlgf::test::typed("parameter a = 3, b = 2\nparameter y = " + formula +
                               "\nscalar h\nvertex h h h = y");
    };
    CHECK(nlgf::compare({table("sqrt((a - b)^2)")}, {table(value)}).relations.size() == 1);
  }
}
