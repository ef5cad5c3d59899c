#pragma once

#include "algebra/point.h"
#include "support/catch.h"
#include "support/models.h"
#include "support/paths.h"
#include "support/sandbox.h"

namespace nlgf::test {

inline std::string mixing_model(const std::string& name) {
  return source_path("tests/mixing/models/" + name);
}

inline double number_of(const VertexTable& table, const Expr& formula) {
  return NumericPoint(table.parameters).evaluate(formula).real();
}

/// Of a particle without indices, or of the flavour `member` of a class.
inline double mass_of(const VertexTable& table, const std::string& name, int member = 1) {
  return number_of(table, relabel(table.spectrum[table.spectrum.find(name).value()].mass,
                                  [&](Index) { return Index::value(member); }));
}

/// |M|^2 at one point, as `amplitude` prints it.
inline double squared_amplitude(const std::string& model, const std::string& process) {
  const Outcome outcome = Sandbox().run(
      {"amplitude", model, process, "--sqrt-s", "5000", "--cos-theta", "0.3", "--no-counterterms"});
  const std::string mark = "|M|^2 = ";
  const std::size_t position = outcome.out.rfind(mark);
  INFO(outcome.err);
  REQUIRE(position != std::string::npos);
  return std::stod(outcome.out.substr(position + mark.size()));
}

} // namespace nlgf::test
