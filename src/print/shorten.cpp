#include "print/shorten.h"

#include "print/combination.h"

#include <algorithm>

namespace nlgf {
namespace {

using StructureWeights = std::map<Structure, Rational>;

/// `structure` with the sum of all momenta in one slot, which is zero.
StructureWeights vanishing_sum(const Structure& structure, std::size_t slot, std::size_t legs) {
  StructureWeights sum;
  for (std::size_t leg = 0; leg < legs; ++leg) {
    Structure term = structure;
    *momentum_slots(term)[slot] = FourVector::momentum(leg);
    if (const int sign = sort_indices(term); sign != 0) {
      sum[term] += sign;
    }
  }
  return sum;
}

/// Subtracts factor * zero if that leaves fewer terms, or as many and smaller ones.
bool subtract_if_shorter(StructureWeights& weights, const StructureWeights& zero,
                         const Rational& factor) {
  int more_terms = 0;
  Rational growth;
  for (const auto& [structure, multiple] : zero) {
    const auto found = weights.find(structure);
    const Rational before = found == weights.end() ? Rational() : found->second;
    const Rational after = before - factor * multiple;
    more_terms += (before.is_zero() ? 1 : 0) - (after.is_zero() ? 1 : 0);
    growth += after.abs() - before.abs();
  }
  if (more_terms > 0 || (more_terms == 0 && growth.sign() >= 0)) {
    return false;
  }
  for (const auto& [structure, multiple] : zero) {
    if ((weights[structure] += -factor * multiple).is_zero()) {
      weights.erase(structure);
    }
  }
  return true;
}

bool shorten_once(StructureWeights& weights, std::size_t legs) {
  bool changed = false;
  for (const auto& entry : StructureWeights(weights)) {
    Structure structure = entry.first;
    const std::size_t slots = momentum_slots(structure).size();
    for (std::size_t slot = 0; slot < slots && weights.contains(structure); ++slot) {
      const StructureWeights zero = vanishing_sum(structure, slot, legs);
      if (!zero.contains(structure) || zero.at(structure).is_zero()) {
        continue;
      }
      changed |= subtract_if_shorter(weights, zero, weights.at(structure) / zero.at(structure));
    }
  }
  return changed;
}

Coupling with_sorted_indices(const Coupling& coupling) {
  Coupling sorted;
  for (const auto& [given, coefficient] : coupling) {
    Structure structure = given;
    const int sign = structure.is_elementary() ? 1 : sort_indices(structure);
    sorted[structure] += sign == 1 ? coefficient : coefficient * sign;
  }
  std::erase_if(sorted, [](const auto& entry) { return entry.second.is_zero(); });
  return sorted;
}

} // namespace

std::vector<FourVector*> momentum_slots(Structure& structure) {
  std::vector<FourVector*> slots = slots_of(structure);
  std::erase_if(slots, [](FourVector* slot) { return slot->kind != FourVector::Kind::momentum; });
  return slots;
}

Coupling shortened(const Coupling& given, std::size_t legs) {
  Coupling coupling = with_sorted_indices(given);
  std::vector<Structure> structures;
  std::vector<Expr> coefficients;
  bool has_momenta = false;
  for (const auto& [structure, coefficient] : coupling) {
    structures.push_back(structure);
    coefficients.push_back(coefficient);
    has_momenta = has_momenta || !momentum_slots(structures.back()).empty();
  }
  if (!has_momenta) {
    return coupling;
  }
  if (legs == 2) {
    // The momentum that flows along the fermion line is that of the second leg.
    return without_momentum(coupling, structures[0].chains.empty() ? 1 : 0, legs);
  }
  Coupling result;
  for (const ItemGroup& group : grouped_by_monomial(coefficients)) {
    StructureWeights weights;
    for (const auto& [item, weight] : group.weights) {
      weights[structures[item]] = weight;
    }
    while (shorten_once(weights, legs)) {
    }
    for (const auto& [structure, weight] : weights) {
      result[structure] += group.coefficient * weight;
    }
  }
  std::erase_if(result, [](const auto& entry) { return entry.second.is_zero(); });
  return result;
}

} // namespace nlgf
