#pragma once

#include "amplitude/gauges.h"

namespace nlgf::amplitudes {

using Legs = InlineVector<FlavourId, limits::legs>;

/// A vertex with a flavour on each leg, in its order. The flavours of equal fields ascend.
struct FlavouredVertex {
  VertexId vertex = 0;
  /// None stands for all flavours.
  Legs legs;
  friend auto operator<=>(const FlavouredVertex&, const FlavouredVertex&) = default;
};

FlavouredVertex with_flavours(VertexId vertex, std::span<const State> states);

/// The vertex that has these legs, in any order, if there is one.
std::optional<FlavouredVertex> with_flavours(const UnfoldedModel& model,
                                             std::span<const FlavourId> legs);

/// Its legs with their first colours.
std::vector<State> states_of(const FlavouredVertex& vertex);

/// "b~ b h".
std::string name_of(const UnfoldedModel& model, const FlavouredVertex& vertex);

/// Visits the flavours for which this order of the vertex does not vanish.
void for_each_flavour(ExactCouplings& couplings, VertexId vertex, std::size_t order,
                      FunctionRef<void(const FlavouredVertex&)> visit);

/// Whether the structure has the factor del.A of a massless vector whose gauge-fixing function is
/// del.A alone. Between physical states that is zero in every gauge.
bool decouples(const UnfoldedModel& model, VertexId vertex, const Structure& structure);

/// Of how many terms a check would notice a change.
struct Coverage {
  std::size_t terms = 0;
  std::size_t covered = 0;
  /// They have a term that no check reached, so that a fault could hide there.
  std::vector<FlavouredVertex> uncovered;
  /// They have a term that gauge independence leaves free, such as the self-coupling of a singlet.
  std::vector<FlavouredVertex> unconstrained;
};

} // namespace nlgf::amplitudes
