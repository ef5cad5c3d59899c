#include "amplitude/amplitude.h"
#include "amplitude/kinematics.h"
#include "table/transform.h"
#include "verify/fixtures.h"

namespace nlgf::amplitudes {
namespace {

using test::bundled;

double number_of(const VertexTable& table, const std::string& name) {
  return NumericPoint(table.parameters).evaluate(symbol(name)).real();
}

std::size_t count_diagrams(const VertexTable& table, const std::string& process) {
  const UnfoldedModel theory(table);
  return tree_diagrams(parse_process(theory, process).legs, Gauges(theory, 1).base().couplings)
      .all.size();
}

NumericAmplitude numbers_for(const VertexTable& table, const std::string& name,
                             const Collision& collision) {
  const UnfoldedModel theory(table);
  const Process process = parse_process(theory, name);
  return numeric_amplitude(
      theory, process, tree_diagrams(process.legs, Gauges(theory, 1).base().couplings), collision);
}

TEST_CASE("A A -> Wp Wm has five diagrams, and three at Galpha = 1") {
  VertexTable table = bundled("sm-nlg.lag");
  CHECK(count_diagrams(table, "A A -> Wp Wm") == 5);
  set_parameters(table, {{"Galpha", 1}});
  CHECK(count_diagrams(table, "A A -> Wp Wm") == 3);
}

TEST_CASE("A A -> Wp Wm equals the final amplitude of arXiv:0710.1999") {
  const UnfoldedModel theory(bundled(GENERATE("sm-nlg.lag", "thesis-appendix-b-corrected.vtx")));
  Gauges gauges(theory, 3);
  Gauge& gauge = gauges.base();
  const auto legs = random_externals(parse_process(theory, "A A -> Wp Wm"), gauge, 3);
  using Vector = WaveFunction<ExactComplex>;
  const auto e = [&](std::size_t k) { return legs.legs[k - 1].front().wave; };
  const auto p = [&](std::size_t k) {
    return scaled(ExactComplex(k > 2 ? -1 : 1), legs.momenta[std::size_t{1} << (k - 1)]);
  };
  const auto sum = [](int a, const Vector& x, int b, const Vector& y) {
    Vector result = scaled(ExactComplex(a), x);
    add_multiple(result, ExactComplex(b), y);
    return result;
  };
  const auto current = [&](std::size_t photon, std::size_t w) {
    Vector result = scaled(dot(sum(2, p(w), -1, p(photon)), e(photon)), e(w));
    add_multiple(result, -dot(e(w), e(photon)), sum(1, p(w), 1, p(photon)));
    add_multiple(result, dot(sum(2, p(photon), -1, p(w)), e(w)), e(photon));
    return result;
  };
  const ExactComplex mass_squared = gauge.point.evaluate(symbol("MW").pow(2));
  const auto channel = [&](std::size_t first, std::size_t second) {
    const Vector q = sum(1, p(1), -1, p(first));
    const ExactComplex pairs = dot(e(1), e(first)) * dot(e(2), e(second));
    return pairs - (dot(current(1, first), current(2, second)) + pairs * mass_squared) /
                       (dot(q, q) - mass_squared);
  };
  const ExactComplex expected =
      gauge.point.evaluate(symbol("EL").pow(2)) *
      (channel(3, 4) + channel(4, 3) - dot(e(1), e(2)) * dot(e(3), e(4)) * 2);
  CHECK(Currents<ExactComplex>(gauge.couplings, legs).total() == times_i(expected));
}

TEST_CASE("A A -> Wp Wm has the known square in any gauge") {
  VertexTable table = bundled("sm-nlg.lag");
  set_parameters(table, {{"Galpha", Rational(7, 10)}, {"xiW", 3}});
  const double m2 = std::pow(number_of(table, "MW"), 2);
  const double s = 500 * 500;
  const double beta = std::sqrt(1 - 4 * m2 / s);
  const double d = s * s / 4 * (1 - beta * beta * 0.09);
  const double expected =
      6 * std::pow(number_of(table, "EL"), 4) *
      (1 - 2 * s * (2 * s + 3 * m2) / (3 * d) + 2 * s * s * (s * s + 3 * m2 * m2) / (3 * d * d));
  CHECK(numbers_for(table, "A A -> Wp Wm", {500, 0.3}).squared == Approx(expected).epsilon(1e-11));
}

// The formulas for massless particles, as in Ellis, Stirling and Webber, table 7.1.
TEST_CASE("Scattering in QED and QCD equals the textbook formulas") {
  constexpr double s = 1e8;
  constexpr double t = -s * 0.7 / 2;
  constexpr double u = -s - t;
  const auto check = [](const char* model, const char* coupling, const char* process,
                        double value) {
    INFO(process);
    const VertexTable& table = bundled(model);
    CHECK(numbers_for(table, process, {1e4, 0.3}).squared ==
          Approx(value * std::pow(number_of(table, coupling), 4)).epsilon(1e-9));
  };
  check("qed.lag", "EL", "el el~ -> el el~",
        2 * ((s * s + u * u) / (t * t) + (t * t + u * u) / (s * s) + 2 * u * u / (s * t)));
  check("qed.lag", "EL", "el el -> el el",
        2 * ((s * s + u * u) / (t * t) + (s * s + t * t) / (u * u) + 2 * s * s / (t * u)));
  check("qed.lag", "EL", "el A -> el A", -2 * (u / s + s / u));
  check("sm-nlg-qcd.lag", "GS", "u u~ -> G G",
        (t * t + u * u) * (32 / (27 * t * u) - 8 / (3 * s * s)));
  check("sm-nlg-qcd.lag", "GS", "G G -> G G",
        4.5 * (3 - t * u / (s * s) - s * u / (t * t) - s * t / (u * u)));
}

// The equivalence theorem: at high energies the amplitude is that of the Goldstone bosons.
TEST_CASE("The rounding error of longitudinal W scattering is neither hidden nor overstated") {
  const VertexTable& table = bundled("sm.lag");
  const double g = number_of(table, "EL") / number_of(table, "SW");
  const double four_lambda = std::pow(g * number_of(table, "MH") / number_of(table, "MW"), 2) / 2;
  const double cosine = GENERATE(-0.6, 0.3);
  const double t = (cosine - 1) / 2;
  const double u = -1 - t;
  const double expected =
      -four_lambda - std::pow(g / number_of(table, "CW"), 2) / 4 * ((1 - u) / t + t - u);
  for (const double energy : {6e4, 1e5, 2e5}) {
    const Rounded m = numbers_for(table, "Wp Wm -> Wp Wm", {energy, cosine, {0, 0, 0, 0}}).sum;
    CAPTURE(energy, m.value, m.error, expected);
    const double mass_terms = 10 * std::pow(number_of(table, "MH") / energy, 2);
    CHECK(std::abs(m.value - expected) < m.error + mass_terms);
    CHECK(m.error < 0.03);
  }
  CHECK_THROWS_WITH(numbers_for(table, "Wp Wm -> Wp Wm", {1e7, cosine}),
                    Catch::Contains("no digit"));
}

TEST_CASE("Helicities are those of the particles as they come in and go out") {
  const VertexTable& table = bundled("sm-nlg.lag");
  // The electron is left-handed, and follows a W whose spin points against it.
  const NumericAmplitude decay = numbers_for(table, "Wm -> e ve~", {0, 1});
  CHECK(decay.helicities == std::vector{-1, -1, 1});
  CHECK(numbers_for(table, "Wm -> e ve~", {0, 1, {0, -1, 1}}).sum.value == Complex());
  const double g = number_of(table, "EL") / number_of(table, "SW");
  CHECK(decay.squared == Approx(std::pow(g * number_of(table, "MW"), 2) / 3));
  CHECK(numbers_for(table, "ve e~ -> vm mu~", {50, 0.3}).helicities == std::vector{-1, 1, -1, 1});
}

TEST_CASE("Diagrams are counted as combinatorics says") {
  CHECK(count_diagrams(bundled("qed.lag"), "el el~ -> A A A A") == 24);
  CHECK(count_diagrams(bundled("qed.lag"), "el el~ -> el el~ el el~") == 36);
  CHECK(count_diagrams(bundled("sm-nlg-qcd.lag"), "G G -> G G G") == 25);
  CHECK(count_diagrams(bundled("sm-nlg-qcd.lag"), "G G -> G G G G") == 220);
}

TEST_CASE("The diagrams add up to what the recursion gives") {
  const UnfoldedModel theory(bundled("sm-nlg.lag"));
  Gauges gauges(theory, 5);
  const Process process = parse_process(theory, GENERATE("e e~ -> e e~ e e~", "u d~ -> Wp Z h"));
  ExactCouplings& couplings = gauges.base().couplings;
  const auto legs = random_externals(process, gauges.base(), 5);
  const Diagrams diagrams = tree_diagrams(process.legs, couplings);
  BranchValues<ExactComplex> values(diagrams, couplings, legs);
  ExactComplex sum;
  for (const Diagram& diagram : diagrams.all) {
    sum += values.value(diagram, couplings);
  }
  CHECK(!sum.is_zero());
  CHECK(sum == Currents<ExactComplex>(couplings, legs).total());
}

TEST_CASE("Exchanging identical fermions changes the sign") {
  const auto [model, name] = GENERATE(std::pair("sm-nlg.lag", "e e -> e e Z"),
                                      std::pair("mssm-nlg.lag", "F[11,{2}] F[11,{2}] -> e e~ Z"));
  const UnfoldedModel theory(bundled(model));
  Gauges gauges(theory, 1);
  const Process process = parse_process(theory, name);
  const auto legs = random_externals(process, gauges.base(), 1);
  Externals<ExactComplex> swapped;
  for (const std::size_t k : {1U, 0U, 2U, 3U, 4U}) {
    swapped.add_leg(theory, process.legs[k], legs.momenta[1U << k], legs.legs[k].front().wave);
  }
  const ExactComplex amplitude = Currents<ExactComplex>(gauges.base().couplings, legs).total();
  CHECK(!amplitude.is_zero());
  CHECK(amplitude == -Currents<ExactComplex>(gauges.base().couplings, swapped).total());
}

} // namespace
} // namespace nlgf::amplitudes
