#include "check/coverage.h"

namespace nlgf::amplitudes {
namespace {

/// The vector whose divergence is a factor of the structure, if any.
std::vector<Field> divergences_in(const Vertex& vertex, const Structure& structure) {
  std::vector<Field> vectors;
  for (const auto& [a, b] : structure.products) {
    // With two legs, either momentum is the vector's own.
    if (a.kind != b.kind && (a.leg == b.leg || vertex.legs.size() == 2)) {
      vectors.push_back(vertex.legs[a.kind == FourVector::Kind::polarisation ? a.leg : b.leg]);
    }
  }
  return vectors;
}

/// A non-linear term of a gauge-fixing function gives a vertex with the divergence of its vector.
bool has_nonlinear_gauge(const VertexTable& table, Field vector) {
  const auto is_gauge = [&](const std::string& name) {
    const Parameter* parameter = table.parameters.find(name);
    return parameter != nullptr && parameter->gauge;
  };
  return std::ranges::any_of(table.vertices, [&](const Vertex& vertex) {
    return std::ranges::any_of(vertex.order(0), [&](const auto& entry) {
      return std::ranges::count(divergences_in(vertex, entry.first), vector) != 0 &&
             std::ranges::any_of(table.parameters.dependencies(entry.second), is_gauge);
    });
  });
}

} // namespace

FlavouredVertex with_flavours(VertexId vertex, std::span<const State> states) {
  FlavouredVertex result{vertex};
  for (const State state : states) {
    result.legs.push_back(state.flavour);
  }
  return result;
}

std::optional<FlavouredVertex> with_flavours(const UnfoldedModel& model,
                                             std::span<const FlavourId> legs) {
  const std::optional<VertexId> vertex = model.vertex_with(legs);
  if (!vertex) {
    return std::nullopt;
  }
  std::vector<State> states(legs.size());
  const auto places = model.places(*vertex, legs);
  for (std::size_t k = 0; k < legs.size(); ++k) {
    states[places[k]] = {legs[k]};
  }
  return with_flavours(*vertex, states);
}

std::vector<State> states_of(const FlavouredVertex& vertex) {
  std::vector<State> states;
  for (const FlavourId leg : vertex.legs) {
    states.push_back({leg});
  }
  return states;
}

std::string name_of(const UnfoldedModel& model, const FlavouredVertex& vertex) {
  std::string name;
  for (const FlavourId leg : vertex.legs) {
    name += (name.empty() ? "" : " ") + model[leg].name;
  }
  return name.empty() ? model.vertex_name(vertex.vertex) : name;
}

void for_each_flavour(ExactCouplings& couplings, VertexId vertex, std::size_t order,
                      FunctionRef<void(const FlavouredVertex&)> visit) {
  const UnfoldedModel& model = couplings.model();
  const std::vector<Field>& fields = model.vertex(vertex).legs;
  std::vector<std::size_t> members(fields.size());
  do {
    FlavouredVertex one{vertex};
    for (std::size_t k = 0; k < fields.size(); ++k) {
      one.legs.push_back(model.flavours_of(fields[k])[members[k]]);
    }
    couplings.spend(2);
    if (std::ranges::is_sorted(model.places(vertex, one.legs)) &&
        couplings.couples(vertex, order, one.legs)) {
      visit(one);
    }
  } while (
      next_choice(members, [&](std::size_t k) { return model.flavours_of(fields[k]).size(); }));
}

bool decouples(const UnfoldedModel& model, VertexId vertex, const Structure& structure) {
  const VertexTable& table = model.table();
  return std::ranges::any_of(divergences_in(model.vertex(vertex), structure), [&](Field vector) {
    return table.spectrum[vector].mass.is_zero() && !has_nonlinear_gauge(table, vector);
  });
}

} // namespace nlgf::amplitudes
