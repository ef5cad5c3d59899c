#include "algebra/simplifier.h"
#include "amplitude/kinematics.h"
#include "loop/constant_poles.h"
#include "loop/limits.h"
#include "loop/renormalisation.h"
#include "verify/fixtures.h"

namespace nlgf::amplitudes {
namespace {

using test::bundled;
using MasterValues = std::function<ExactComplex(const Master&)>;

/// The loops of a process, for any D and any values of the masters.
class BareLoops {
public:
  BareLoops(const Process& process, ExactCouplings& couplings, Externals<ExactComplex> legs)
      : couplings_(couplings), legs_(std::move(legs)) {
    const auto keep = [&](const Integrand<ExactComplex>& integrand) {
      integrands_.push_back(integrand);
      return LoopValue<ExactComplex>();
    };
    loop_values<ExactComplex>(one_loop_diagrams(process.legs, couplings), couplings, legs_, keep,
                              {});
  }

  [[nodiscard]] LoopValue<ExactComplex> at(const ExactComplex& dimension,
                                           const MasterValues& masters) const {
    Integrator<ExactComplex> integrate(legs_.momenta, couplings_, Regulator{dimension, masters});
    LoopValue<ExactComplex> sum;
    for (const Integrand<ExactComplex>& integrand : integrands_) {
      sum += integrate(integrand);
    }
    return sum;
  }
  [[nodiscard]] ExactComplex in_four_dimensions(const MasterValues& masters) const {
    return limit_at(4, [&](const ExactComplex& d) { return at(d, masters).value; });
  }
  /// What the poles of the masters leave behind.
  [[nodiscard]] ExactComplex rational_part() const {
    return limit_at(4,
                    [&](const ExactComplex& d) { return at(d, master_pole).value * 2 / (4 - d); });
  }

private:
  const ExactCouplings& couplings_;
  Externals<ExactComplex> legs_;
  std::vector<Integrand<ExactComplex>> integrands_;
};

TEST_CASE("The pole of the charge counterterm is (alpha/4 pi) 11/6 in every gauge") {
  const UnfoldedModel model(bundled("sm-nlg.lag"));
  const Expr expected = symbol("EL").pow(2) / (16 * symbol("Pi").pow(2)) * Rational(11, 6);
  Gauges gauges(model, 1);
  Gauge& gauge = gauges.all_varied();
  Renormalisation<ExactComplex> constants(gauge.couplings, gauge.couplings, random_regulator(1));
  CHECK(constants.evaluate(symbol("dZe1")).pole == gauge.point.evaluate(expected));

  const std::vector<ConstantPole> formulas = constant_poles(model);
  for (const ConstantPole& one : formulas) {
    INFO(to_string(one.constant));
    CHECK(one.problem.empty());
    CHECK(constants.evaluate(one.constant).pole == gauge.point.evaluate(one.pole));
  }
  const auto charge = std::ranges::find(formulas, symbol("dZe1"), &ConstantPole::constant);
  REQUIRE(charge != formulas.end());
  CHECK(Simplifier(model.table().parameters).is_zero(charge->pole - expected));
}

TEST_CASE("The photon mixes with the Z at rest in proportion to 1 - Galpha") {
  const UnfoldedModel model(bundled("sm-nlg.lag"));
  ExactPoint point = Gauges(model, 1).base().point;
  for (const int alpha : {0, 1}) {
    point.set(symbol("Galpha"), alpha);
    const ExactCouplings couplings(model, evaluate_at(point));
    Renormalisation<ExactComplex> constants(couplings, couplings, random_regulator(1));
    CHECK(constants.evaluate(symbol("dZZA1")).value.is_zero() == (alpha == 1));
  }
}

// As in Broadhurst, Gray and Schilcher, Z. Phys. C52 (1991) 111: equal, and the same for all xi.
TEST_CASE("The electron's mass and field counterterms are the known ones for every D") {
  const UnfoldedModel model(bundled("qed.lag"));
  Gauges gauges(model, 1);
  Gauge& gauge = gauges.base();
  const Regulator regulator = random_regulator(1);
  Renormalisation<ExactComplex> constants(gauge.couplings, gauge.couplings, regulator);
  const FlavourId electron = parse_process(model, "el -> el A").legs.front();
  const ExactComplex m = gauge.couplings.mass(electron);
  const ExactComplex d = regulator.dimension;
  const ExactComplex expected = -gauge.point.evaluate((symbol("EL") / (4 * symbol("Pi"))).pow(2)) *
                                (d - 1) * (d - 2) / ((d - 3) * m * m * 2) *
                                regulator.master({{{m * m * 2}}, {1}});
  CHECK(constants.evaluate(condition("mass", {"el"})).value == m * expected);
  CHECK(constants.evaluate(condition("field_left", {"el", "el"})).value == expected);
}

// M = alpha/(2 pi v) F (k1.k2 e1.e2 - k1.e2 k2.e1), with tau = 4 m^2/MH^2 and f = -MH^2 C0/2 in
//   F = 2 + 3 tau + 3 tau (2 - tau) f - sum over fermions of 2 N Q^2 tau (1 + (1 - tau) f).
TEST_CASE("h -> A A has its closed form in a random gauge") {
  const UnfoldedModel model(bundled("sm-nlg.lag"));
  Gauges gauges(model, 2);
  Gauge& gauge = gauges.all_varied();
  const Process process = parse_process(model, "h -> A A");
  const auto legs = random_externals(process, gauge, 2);
  const BareLoops loops(process, gauge.couplings, legs);
  const Regulator random = random_regulator(2);
  const ExactComplex mh2 = gauge.point.evaluate(symbol("MH").pow(2));

  ExactComplex rational;
  ExactComplex transcendental;
  for (const Flavour& flavour : model.flavours()) {
    const Rational charge = model.table().spectrum[flavour.field].charge;
    if (!flavour.physical || flavour.field.anti || charge.is_zero()) {
      continue;
    }
    const ExactComplex m = gauge.couplings.mass(flavour.conjugate);
    const ExactComplex y = m * m * 2;
    const ExactComplex tau = y * 2 / mh2;
    const ExactComplex f =
        -mh2 / 2 * random.master({{{y, y, y - mh2}, {y, y, y}, {y - mh2, y, y}}, {1, 1, 1}});
    const ExactComplex weight = Modular(charge * charge * (-2 * flavour.colours));
    const bool vector = flavour.kind == ParticleKind::vector;
    rational += vector ? tau * 3 + 2 : weight * tau;
    transcendental += vector ? tau * 3 * (2 - tau) * f : weight * tau * (1 - tau) * f;
  }
  const auto& k1 = legs.momenta[2];
  const auto& k2 = legs.momenta[4];
  const auto& e1 = legs.legs[1].front().wave;
  const auto& e2 = legs.legs[2].front().wave;
  const ExactComplex factor =
      gauge.point.evaluate(imaginary_unit() * symbol("EL").pow(3) /
                           (16 * symbol("Pi").pow(2) * symbol("MW") * symbol("SW"))) *
      (dot(k1, k2) * dot(e1, e2) - dot(k1, e2) * dot(k2, e1));
  CHECK(loops.in_four_dimensions(random.master) == factor * transcendental);
  CHECK(loops.rational_part() == factor * rational);
}

TEST_CASE("The anomalous moment of the electron is alpha/(2 pi)") {
  const UnfoldedModel model(bundled("qed.lag"));
  Gauges gauges(model, 1);
  Gauge& gauge = gauges.base();
  const Process process = parse_process(model, "el~ el -> A");
  const ExactComplex m = gauge.couplings.mass(process.legs[0]);
  const auto pauli_form_factor = [&](const ExactComplex& q2) {
    Random random(4);
    const auto p = random_momenta({m * m, m * m, q2}, random);
    std::array<WaveFunction<ExactComplex>, 2> u;
    for (std::size_t k = 0; k < 2; ++k) {
      const WaveFunction<ExactComplex> any = random.wave();
      u[k] = slash(p[k], any);
      add_multiple(u[k], m, any);
    }
    const auto legs_with = [&](const WaveFunction<ExactComplex>& polarisation) {
      Externals<ExactComplex> legs;
      for (std::size_t k = 0; k < 3; ++k) {
        legs.add_leg(model, process.legs[k], p[k], k < 2 ? u[k] : polarisation);
      }
      return legs;
    };
    const auto current = [&](const auto& v) { return spinor_product(u[0], slash(v, u[1])); };
    const WaveFunction<ExactComplex> other = random.wave();
    const ExactComplex charge =
        Currents(gauge.couplings, legs_with(other)).total() / current(other);
    // With no current along the polarisation, Gordon's identity leaves only F2.
    WaveFunction<ExactComplex> e = random.wave();
    add_multiple(e, -current(e) / current(other), other);
    const BareLoops loops(process, gauge.couplings, legs_with(e));
    // At q^2 = 0 and the scale m, the finite part of B0 is 0 and that of A0 is m^2.
    const ExactComplex finite =
        loops.rational_part() + loops.in_four_dimensions([&](const Master& master) {
          return master.powers.size() == 1 ? master_pole(master) : 0;
        });
    return finite * m * 2 / (charge * (dot(p[0], e) - dot(p[1], e)) * spinor_product(u[0], u[1]));
  };
  CHECK(limit_at(0, pauli_form_factor) ==
        gauge.point.evaluate(symbol("EL").pow(2) / (8 * symbol("Pi").pow(2))));
}

} // namespace
} // namespace nlgf::amplitudes
