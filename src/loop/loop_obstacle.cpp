#include "loop/loop_obstacle.h"

#include "amplitude/currents.h"
#include "amplitude/gauges.h"
#include "base/strings.h"
#include "table/unitary_gauge.h"

namespace nlgf::amplitudes {
namespace {

/// Whether a closed loop can give the divergence of the vector a value. That happens when its
/// gauge-fixing function holds the square of a field.
bool has_divergence_tadpole(FlavourId vector, ExactCouplings& couplings) {
  const UnfoldedModel& model = couplings.model();
  Random random(1);
  const WaveFunction<ExactComplex> k = random.wave();
  const WaveFunction<ExactComplex> wave = random.wave();
  for (const Flavour& flavour : model.flavours()) {
    if (flavour.kind == ParticleKind::scalar || flavour.kind == ParticleKind::vector) {
      Externals<ExactComplex> legs;
      legs.add_leg(model, flavour.conjugate, k, wave);
      legs.add_leg(model, model[flavour.conjugate].conjugate, k, wave);
      legs.add_leg(model, vector, scaled(ExactComplex(-2), k), k);
      if (!Currents(couplings, legs).total().is_zero()) {
        return true;
      }
    }
  }
  return false;
}

} // namespace

std::string loop_obstacle(const UnfoldedModel& model) {
  if (model.highest_order()) {
    return "the model is a series in a named order, and loops are not taken order by order";
  }
  if (const Vertex* vertex = general_vertex(model.table())) {
    return "the vertex " + leg_names(vertex->legs, model.table().spectrum) +
           " has four fermions or an epsilon tensor, and these need a scheme in D dimensions";
  }
  if (const auto names = unitary_vectors(model.table().spectrum); !names.empty()) {
    return "loops with the unitary propagator (" + joined(names, ", ") +
           ") are not supported: their poles are not those of the counterterms";
  }
  if (std::ranges::all_of(model.table().vertices,
                          [](const Vertex& vertex) { return vertex.order(1).empty(); })) {
    return "the model has no counterterms; in a .lag, 'scheme onshell' makes them";
  }
  ExactCouplings couplings = Gauges(model, 1).base().couplings;
  for (const Flavour& flavour : model.flavours()) {
    if (flavour.kind == ParticleKind::vector &&
        has_divergence_tadpole(flavour.conjugate, couplings)) {
      return "the gauge-fixing function of " + flavour.name +
             " has a vacuum expectation value at one loop";
    }
  }
  return {};
}

} // namespace nlgf::amplitudes
