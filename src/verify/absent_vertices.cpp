#include "nlgf/verify/absent_vertices.h"

namespace nlgf::verify {
namespace {

/// The ways to read the sources of `leg` as a gauge boson and a particle of the kind of `leg`.
std::vector<FlavourPair> emissions_from(FlavourId leg, const Sources& sources,
                                        const Theory& theory) {
  std::vector<FlavourPair> emissions;
  for (const auto& [a, b] : sources[leg]) {
    for (const FlavourPair& pair : {FlavourPair{a, b}, FlavourPair{b, a}}) {
      if (theory[pair[0]].kind == ParticleKind::vector &&
          theory[pair[1]].kind == theory[leg].kind) {
        emissions.push_back(pair);
      }
    }
  }
  return emissions;
}

std::vector<FlavourId> followed_by(std::vector<FlavourId> legs, FlavourId last) {
  legs.push_back(last);
  return legs;
}

} // namespace

AbsentVertices::AbsentVertices(const ExactCouplings& couplings, const Sources& sources)
    : theory_(&couplings.theory()), sources_(&sources) {
  const Theory& theory = *theory_;
  const auto count = static_cast<FlavourId>(theory.flavours().size());
  for (FlavourId id = 0; id < count; ++id) {
    for (const FlavourPair& emission : emissions_from(id, sources, theory)) {
      rotations_[emission].push_back(id);
    }
    if (theory[id].kind != ParticleKind::scalar || theory[id].physical) {
      continue;
    }
    // A table need not state charges, so a common source tells a boson from its antiparticle.
    for (FlavourId boson = 0; boson < count; ++boson) {
      if (theory[boson].kind == ParticleKind::vector &&
          couplings.mass(boson) == couplings.mass(id) &&
          std::ranges::find_first_of(sources[id], sources[boson]) != sources[id].end()) {
        goldstones_.emplace(boson, id);
      }
    }
  }
}

std::vector<std::vector<FlavourId>>
AbsentVertices::identities_of(const std::vector<FlavourId>& legs) {
  std::vector<std::vector<FlavourId>> identities;
  const auto consider = [&](const std::vector<FlavourId>& others, FlavourId boson) {
    if (holds_new_absent(others, boson)) {
      const auto goldstone = goldstones_.find(boson);
      identities.push_back(
          followed_by(others, goldstone == goldstones_.end() ? boson : goldstone->second));
    }
  };
  for (std::size_t k = 0; k < legs.size(); ++k) {
    std::vector<FlavourId> others = legs;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
    if ((*theory_)[legs[k]].kind == ParticleKind::vector) {
      consider(others, legs[k]);
    }
    for (const auto& [boson, goldstone] : goldstones_) {
      if (goldstone == legs[k]) {
        consider(others, boson);
      }
    }
    for (const auto& [boson, rotated] : emissions_from(legs[k], *sources_, *theory_)) {
      consider(followed_by(others, rotated), boson);
    }
  }
  return identities;
}

bool AbsentVertices::holds_new_absent(const std::vector<FlavourId>& legs, FlavourId boson) {
  bool found = is_new_absent(followed_by(legs, boson));
  if (const auto goldstone = goldstones_.find(boson); goldstone != goldstones_.end()) {
    found = is_new_absent(followed_by(legs, goldstone->second)) || found;
  }
  for (std::size_t k = 0; k < legs.size(); ++k) {
    std::vector<FlavourId> rotated = legs;
    for (const FlavourId image : rotations_[{boson, legs[k]}]) {
      rotated[k] = image;
      found = is_new_absent(rotated) || found;
    }
  }
  return found;
}

bool AbsentVertices::is_new_absent(const std::vector<FlavourId>& legs) {
  const Theory& theory = *theory_;
  const auto count_of = [&](ParticleKind kind) {
    return std::ranges::count_if(legs, [&](FlavourId leg) { return theory[leg].kind == kind; });
  };
  // Two fermions add 1 to the dimension, and so does the momentum that an odd vector needs.
  const bool extra = count_of(ParticleKind::fermion) > 0 || count_of(ParticleKind::vector) % 2 == 1;
  if (legs.size() < 3 || legs.size() > (extra ? 3U : 4U)) {
    return false;
  }
  if (const auto vertex = theory.vertex_with(legs);
      vertex && !theory.vertex(*vertex).order(0).empty()) {
    return false;
  }
  std::vector<Field> fields;
  fields.reserve(legs.size());
  for (const FlavourId leg : legs) {
    fields.push_back(theory[leg].field);
  }
  std::ranges::sort(fields);
  return seen_.insert(fields).second;
}

} // namespace nlgf::verify
