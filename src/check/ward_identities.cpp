#include "check/ward_identities.h"

namespace nlgf::amplitudes {
namespace {

constexpr std::size_t renormalisable = 4;

/// The ways to read the sources of `leg` as a gauge boson and a particle of the kind of `leg`.
std::vector<FlavourPair> emissions_from(FlavourId leg, const Sources& sources,
                                        const UnfoldedModel& model) {
  std::vector<FlavourPair> emissions;
  for (const auto& [a, b] : sources[leg]) {
    for (const FlavourPair& pair : {FlavourPair{a, b}, FlavourPair{b, a}}) {
      if (model.is_gauge_boson(pair[0]) && model[pair[1]].kind == model[leg].kind) {
        emissions.push_back(pair);
      }
    }
  }
  return emissions;
}

std::vector<FlavourId> sorted_with(std::vector<FlavourId> legs, FlavourId more) {
  legs.push_back(more);
  std::ranges::sort(legs);
  return legs;
}

std::vector<FlavourId> sorted_without(std::span<const FlavourId> legs, std::size_t place) {
  std::vector<FlavourId> others(legs.begin(), legs.end());
  others.erase(others.begin() + static_cast<std::ptrdiff_t>(place));
  std::ranges::sort(others);
  return others;
}

std::vector<ParticleKind> type_of(std::span<const FlavourId> legs, const UnfoldedModel& model) {
  std::vector<ParticleKind> kinds;
  for (const FlavourId leg : legs) {
    kinds.push_back(model[leg].kind);
  }
  std::ranges::sort(kinds);
  return kinds;
}

/// Each pair of fermions adds 1 to the dimension. Without any, so does the momentum that an odd
/// vector needs.
std::size_t lowest_dimension(const std::vector<ParticleKind>& kinds) {
  const auto pairs = std::ranges::count(kinds, ParticleKind::fermion) / 2;
  const auto extra = pairs > 0 ? pairs : std::ranges::count(kinds, ParticleKind::vector) % 2;
  return kinds.size() + static_cast<std::size_t>(extra);
}

std::size_t highest_dimension(const Vertex& vertex) {
  std::size_t highest = 0;
  for (const auto& [structure, coefficient] : vertex.order(0)) {
    Structure own = structure;
    const auto momenta = std::ranges::count(slots_of(own), FourVector::Kind::momentum,
                                            [](const FourVector* v) { return v->kind; });
    highest = std::max(highest, vertex.legs.size() + static_cast<std::size_t>(momenta) +
                                    structure.chains.size());
  }
  return highest;
}

} // namespace

WardIdentities::WardIdentities(ExactCouplings& couplings, const Sources& sources)
    : couplings_(&couplings), model_(&couplings.model()) {
  const UnfoldedModel& model = *model_;
  const auto count = static_cast<FlavourId>(model.flavours().size());
  for (FlavourId id = 0; id < count; ++id) {
    origins_.push_back(emissions_from(id, sources, model));
    for (const FlavourPair& emission : origins_.back()) {
      rotations_[emission].push_back(id);
    }
    if (model[id].kind != ParticleKind::scalar || model[id].physical) {
      continue;
    }
    // A table need not state charges, so a common source tells a boson from its antiparticle.
    for (FlavourId boson = 0; boson < count; ++boson) {
      if (model.is_gauge_boson(boson) && couplings.mass(boson) == couplings.mass(id) &&
          std::ranges::find_first_of(sources[id], sources[boson]) != sources[id].end()) {
        goldstones_.emplace(boson, id);
      }
    }
  }
  for (const VertexId vertex : model.tree_vertices()) {
    std::vector<FlavourId> legs;
    for (const Field field : model.vertex(vertex).legs) {
      legs.push_back(model.flavours_of(field).front());
    }
    types_.insert(type_of(legs, model));
  }
}

std::optional<FlavourId> WardIdentities::goldstone_of(FlavourId boson) const {
  const auto found = goldstones_.find(boson);
  return found == goldstones_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<WardIdentity> WardIdentities::containing(std::span<const FlavourId> legs) const {
  std::set<WardIdentity> identities;
  for (std::size_t k = 0; k < legs.size(); ++k) {
    const FlavourId leg = legs[k];
    const std::vector<FlavourId> others = sorted_without(legs, k);
    if (model_->is_gauge_boson(leg)) {
      identities.insert({others, leg});
    }
    for (const auto& [boson, goldstone] : goldstones_) {
      if (goldstone == leg) {
        identities.insert({others, boson});
      }
    }
    for (const auto& [boson, origin] : origins_[leg]) {
      identities.insert({sorted_with(others, origin), boson});
    }
  }
  couplings_->spend(4 * identities.size());
  return {identities.begin(), identities.end()};
}

std::vector<std::vector<FlavourId>>
WardIdentities::vertices_in(const WardIdentity& identity) const {
  std::vector<std::vector<FlavourId>> vertices{sorted_with(identity.legs, identity.boson)};
  if (const std::optional<FlavourId> goldstone = goldstone_of(identity.boson)) {
    vertices.push_back(sorted_with(identity.legs, *goldstone));
  }
  for (std::size_t k = 0; k < identity.legs.size() && identity.legs.size() > 2; ++k) {
    const auto images = rotations_.find({identity.boson, identity.legs[k]});
    if (images == rotations_.end()) {
      continue;
    }
    for (const FlavourId image : images->second) {
      if (image != identity.legs[k]) {
        vertices.push_back(sorted_with(sorted_without(identity.legs, k), image));
      }
    }
  }
  couplings_->spend(4 * vertices.size());
  return vertices;
}

std::vector<FlavourId> WardIdentities::process_legs(const WardIdentity& identity) const {
  std::vector<FlavourId> legs = identity.legs;
  legs.push_back(goldstone_of(identity.boson).value_or(identity.boson));
  return legs;
}

std::size_t WardIdentities::process_size(const WardIdentity& identity) const {
  std::size_t size = couplings_->mass(identity.boson).is_zero() ? 1 : 2;
  for (const FlavourId leg : identity.legs) {
    size += (*model_)[leg].external ? 1U : 2U;
  }
  return size;
}

/// The terms of an identity have one dimension, that of a present vertex, but for X G, which has
/// one more. So the table could have lost any vertex up to that dimension.
///
/// X G is the link to operators of a higher dimension. If the table has no vertex of its type, it
/// could only have lost all vertices of an operator with so many legs. The identity with the fewest
/// Goldstone bosons shows that; for an operator of dimension four, so do those that cover its
/// terms.
bool WardIdentities::could_be_lost(const std::vector<FlavourId>& legs, const WardIdentity& identity,
                                   std::size_t dimension) const {
  const std::vector<ParticleKind> type = type_of(legs, *model_);
  const std::optional<FlavourId> goldstone = goldstone_of(identity.boson);
  if (lowest_dimension(type) <= renormalisable) {
    return true;
  }
  if (!goldstone || legs != sorted_with(identity.legs, *goldstone)) {
    return lowest_dimension(type) <= dimension;
  }
  const auto goldstones =
      std::ranges::count_if(identity.legs, [&](FlavourId leg) { return !(*model_)[leg].physical; });
  return lowest_dimension(type) <= dimension + 1 &&
         (types_.contains(type) || (dimension > renormalisable && goldstones <= 1));
}

void WardIdentities::note_absent_neighbours(const FlavouredVertex& vertex) {
  const std::size_t highest = highest_dimension(model_->vertex(vertex.vertex));
  for (const WardIdentity& identity : containing(vertex.legs)) {
    // With three legs there is no phase space, and with one more the identity is among the others.
    if (process_size(identity) < 4) {
      continue;
    }
    const bool has_goldstone_role =
        identity.legs.size() < vertex.legs.size() &&
        !std::ranges::is_permutation(vertex.legs, sorted_with(identity.legs, identity.boson));
    const std::size_t dimension = highest - (has_goldstone_role ? 1 : 0);
    for (const std::vector<FlavourId>& legs : vertices_in(identity)) {
      const auto known = absent_.find(legs);
      if ((known != absent_.end() && process_size(known->second) <= process_size(identity)) ||
          !could_be_lost(legs, identity, dimension)) {
        continue;
      }
      const std::optional<VertexId> present = model_->vertex_with(legs);
      if (!present || !couplings_->couples(*present, 0, legs) ||
          (dimension > renormalisable && highest_dimension(model_->vertex(*present)) < dimension)) {
        absent_[legs] = identity;
      }
    }
  }
}

void WardIdentities::note_incomplete(const FlavouredVertex& vertex) {
  const auto inner = [&](std::span<const FlavourId> legs) {
    return std::ranges::count_if(legs, [&](FlavourId leg) { return !(*model_)[leg].external; });
  };
  for (const WardIdentity& identity : containing(vertex.legs)) {
    if (process_size(identity) > 3 && inner(identity.legs) <= inner(vertex.legs)) {
      of_incomplete_.insert(identity);
    }
  }
}

std::vector<WardIdentity> WardIdentities::with_absent_vertices(std::size_t max_legs) const {
  std::set<WardIdentity> unique = of_incomplete_;
  for (const auto& [legs, identity] : absent_) {
    WardIdentity best = identity;
    for (const WardIdentity& other :
         process_size(best) > max_legs ? containing(legs) : std::vector<WardIdentity>()) {
      if (process_size(other) > 3 && process_size(other) < process_size(best)) {
        best = other;
      }
    }
    unique.insert(best);
  }
  std::vector<WardIdentity> identities(unique.begin(), unique.end());
  std::ranges::stable_sort(identities, {},
                           [&](const WardIdentity& identity) { return process_size(identity); });
  return identities;
}

} // namespace nlgf::amplitudes
