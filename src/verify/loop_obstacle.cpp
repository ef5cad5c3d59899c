#include "nlgf/verify/loop_obstacle.h"

#include "nlgf/verify/currents.h"
#include "nlgf/verify/gauges.h"

namespace nlgf::verify {
namespace {

/// Whether a closed loop can give the divergence of the vector a value. That happens when its
/// gauge-fixing function holds the square of a field.
bool has_divergence_tadpole(FlavourId vector, ExactCouplings& couplings) {
  const Theory& theory = couplings.theory();
  Random random(1);
  const Wave<ExactComplex> k = random.wave();
  const Wave<ExactComplex> wave = random.wave();
  for (const Flavour& flavour : theory.flavours()) {
    if (flavour.kind == ParticleKind::scalar || flavour.kind == ParticleKind::vector) {
      Externals<ExactComplex> legs;
      legs.add_leg(theory, flavour.conjugate, k, wave);
      legs.add_leg(theory, theory[flavour.conjugate].conjugate, k, wave);
      legs.add_leg(theory, vector, scaled(ExactComplex(-2), k), k);
      if (!Currents(couplings, legs).total().is_zero()) {
        return true;
      }
    }
  }
  return false;
}

} // namespace

std::string loop_obstacle(const Theory& theory) {
  if (std::ranges::all_of(theory.table().vertices,
                          [](const Vertex& vertex) { return vertex.order(1).empty(); })) {
    return "the model has no counterterms; in a .lag, 'scheme onshell' makes them";
  }
  ExactCouplings couplings = Gauges(theory, 1).base().couplings;
  for (const Flavour& flavour : theory.flavours()) {
    if (flavour.kind == ParticleKind::vector &&
        has_divergence_tadpole(flavour.conjugate, couplings)) {
      return "the gauge-fixing function of " + flavour.name +
             " has a vacuum expectation value at one loop";
    }
  }
  return {};
}

} // namespace nlgf::verify
