// The background-field gauge (Abbott, Nucl. Phys. B185 (1981) 189; Denner, Dittmaier and Weiglein,
// Nucl. Phys. B440 (1995) 95):
//
//   L = L_invariant(background + quantum) + L_fixing(quantum; background) + L_ghost
//       + L_fixing(background).
//
// The last term is quadratic. It only gives the propagators that join the vertex functions.

#include "derive/background.h"

#include "derive/background_fields.h"
#include "derive/background_fixing.h"
#include "derive/background_parameters.h"
#include "derive/gauge_fixing.h"
#include "fields/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

using VerticesOfLegs = std::map<std::vector<Field>, Vertex>;

bool has_ghost(const Vertex& vertex, const Spectrum& spectrum) {
  return std::ranges::any_of(vertex.legs,
                             [&](Field leg) { return spectrum[leg].kind == ParticleKind::ghost; });
}

/// The invariant terms depend on the sum of both fields, so each leg may be either. At one loop no
/// quantum field meets a counterterm.
VerticesOfLegs with_quantum_legs(const std::vector<Vertex>& vertices,
                                 const QuantumFields& quantum) {
  VerticesOfLegs all;
  for (const Vertex& vertex : vertices) {
    if (has_ghost(vertex, quantum.spectrum())) {
      continue;
    }
    all.emplace(vertex.legs, vertex);
    if (vertex.order(0).empty()) {
      continue;
    }
    for (std::vector<Field>& legs : quantum.choices(vertex.legs)) {
      Vertex split =
          with_standard_leg_order({std::move(legs), {vertex.order(0)}}, quantum.spectrum());
      all.try_emplace(split.legs, std::move(split));
    }
  }
  return all;
}

/// Goldstone bosons that are mixed by hand have variations with sums in their denominators. To
/// cancel those in a product of two would take minutes, so such a vertex only loses its zeros.
void tidy(Vertex& vertex, Simplifier& simplifier) {
  bool divides_by_sum = false;
  for (const auto& [structure, coefficient] : vertex.order(0)) {
    for (const Term& term : coefficient.terms()) {
      divides_by_sum =
          divides_by_sum || std::ranges::any_of(powers(term.monomial), [](Power power) {
            return power.exponent < 0 && atom(power.atom).is(Function::sum);
          });
    }
  }
  if (divides_by_sum) {
    std::erase_if(vertex.orders[0],
                  [&](const auto& entry) { return simplifier.is_zero(entry.second); });
  } else {
    simplify(vertex, simplifier);
  }
}

} // namespace

void fix_background_gauge(Lagrangian& lagrangian) {
  if (lagrangian.fixings.empty()) {
    throw Error("--gauge background needs a gauge field, and this model has none");
  }
  // Those of the model are to be dropped, but its scheme may still name them.
  mark_gauge_parameters(lagrangian);
  declare_background_parameters(lagrangian);
  for (GaugeFixing& fixing : lagrangian.fixings) {
    fixing = {.vector = fixing.vector,
              .place = fixing.place,
              .xi = background_xi(),
              .derived = GaugeFixing::Derived::rxi};
  }
}

void add_quantum_fields(VertexTable& table, Derivation& derivation, Scheme* scheme,
                        std::size_t max_legs) {
  if (table.counterterm_order > 1) {
    throw Unsupported("--gauge background has counterterms of the first order only", {},
                      "the second order needs those of the quantum fields and of their xi");
  }
  const QuantumFields quantum(derivation, table.spectrum);
  VerticesOfLegs all = with_quantum_legs(table.vertices, quantum);
  const QuantumGaugeFixing fixing(derivation, quantum);
  for (const Vertex& added : vertices_of(fixing.terms(), quantum.spectrum(), max_legs)) {
    if (added.legs.size() <= 2) {
      continue;
    }
    Vertex& vertex = all.try_emplace(added.legs, Vertex{added.legs}).first->second;
    for (const auto& [structure, coefficient] : added.order(0)) {
      vertex.add(0, structure, coefficient);
    }
    tidy(vertex, derivation.simplifier);
  }
  table.vertices.clear();
  for (auto& [legs, vertex] : all) {
    if (!vertex.is_zero()) {
      table.vertices.push_back(std::move(vertex));
    }
  }
  quantum.extend(table);
  sort_vertices(table);
  drop_old_gauge(table, derivation, scheme);
}

} // namespace nlgf
