#include "formats/reading/tensor.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr std::size_t most_structures = 100000;
constexpr std::size_t most_products = 2 * limits::legs;

bool is_summed(FourVector vector) { return vector.leg >= limits::legs; }

/// (a.x)(x.b) = a.b, and (a.x) slash(x) = slash(a).
void contract(Structure& structure) {
  for (std::size_t k = 0; k < structure.products.size();) {
    auto [kept, summed] = structure.products[k];
    if (is_summed(kept)) {
      std::swap(kept, summed);
    }
    if (!is_summed(summed)) {
      ++k;
      continue;
    }
    structure.products.erase(structure.products.begin() + static_cast<std::ptrdiff_t>(k));
    std::vector<FourVector*> slots = slots_of(structure);
    std::erase_if(slots, [index = summed](const FourVector* slot) { return *slot != index; });
    if (slots.size() != 1 || kept == summed) {
      throw Error("a Lorentz index that no leg has must stand in exactly two factors of a term");
    }
    *slots[0] = kept;
    k = 0;
  }
  if (std::ranges::any_of(structure.only_chain().gammas, is_summed)) {
    throw Error("a gamma matrix has a Lorentz index that belongs to no leg and no momentum");
  }
  structure.sort_products();
}

void check_indices(Structure& structure, const std::vector<ParticleKind>& legs) {
  std::vector<int> uses(legs.size());
  for (const FourVector* slot : slots_of(structure)) {
    if (slot->leg >= legs.size()) {
      throw Error("this vertex has no leg " + std::to_string(slot->leg + 1));
    }
    uses[slot->leg] += slot->kind == FourVector::Kind::polarisation ? 1 : 0;
  }
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    if (uses[leg] != (legs[leg] == ParticleKind::vector ? 1 : 0)) {
      throw Error("a term has the Lorentz index of leg " + std::to_string(leg + 1) + " " +
                      std::to_string(uses[leg]) + " times",
                  {}, "each term needs the index of each vector boson once");
    }
  }
}

} // namespace

WrittenTensor::WrittenTensor(const Expr& scalar) { add({}, scalar); }

FourVector WrittenTensor::summed_index(std::size_t number) {
  return FourVector::polarisation(limits::legs + number);
}

WrittenTensor WrittenTensor::dot(FourVector a, FourVector b) {
  WrittenTensor tensor;
  tensor.add({.products = {{a, b}}}, 1);
  return tensor;
}

WrittenTensor WrittenTensor::slash(FourVector vector) {
  WrittenTensor tensor;
  tensor.add(Structure::of_chain({vector}, Chirality::none), 1);
  return tensor;
}

WrittenTensor WrittenTensor::projector(Chirality chirality) {
  WrittenTensor tensor;
  tensor.add(chirality == Chirality::none ? Structure() : Structure::of_chain({}, chirality), 1);
  return tensor;
}

void WrittenTensor::add(Structure structure, const Expr& coefficient) {
  structure.sort_products();
  const auto entry = terms_.try_emplace(std::move(structure)).first;
  entry->second += coefficient;
  if (entry->second.is_zero()) {
    terms_.erase(entry);
  }
}

WrittenTensor& WrittenTensor::operator+=(const WrittenTensor& other) {
  for (const auto& [structure, coefficient] : other.terms_) {
    add(structure, coefficient);
  }
  return *this;
}

WrittenTensor operator*(const WrittenTensor& a, const WrittenTensor& b) {
  if (a.terms_.size() * b.terms_.size() > most_structures) {
    throw Error("this has more than " + std::to_string(most_structures) + " Lorentz structures");
  }
  WrittenTensor result;
  for (const auto& [left, x] : a.terms_) {
    for (const auto& [right, y] : b.terms_) {
      const Chain& first = left.only_chain();
      const Chain& second = right.only_chain();
      // A projector changes its hand as it passes each gamma matrix.
      const Chirality moved =
          second.gammas.size() % 2 == 0 ? first.chirality : opposite(first.chirality);
      if (moved != Chirality::none && second.chirality == opposite(moved)) {
        continue;
      }
      if (first.gammas.size() + second.gammas.size() > limits::gamma_matrices ||
          left.products.size() + right.products.size() > most_products) {
        throw Error("a term has too many momenta or gamma matrices");
      }
      Structure both = left;
      both.products.insert(both.products.end(), right.products.begin(), right.products.end());
      if (!right.chains.empty()) {
        both.chains = {{first.gammas, moved == Chirality::none ? second.chirality : moved}};
        std::ranges::copy(second.gammas, std::back_inserter(both.chains.front().gammas));
      }
      result.add(std::move(both), x * y);
    }
  }
  return result;
}

Coupling WrittenTensor::to_coupling(const std::vector<ParticleKind>& legs) const {
  const bool fermions = std::ranges::count(legs, ParticleKind::fermion) > 0;
  WrittenTensor result;
  for (const auto& [written, coefficient] : terms_) {
    Structure structure = written;
    contract(structure);
    check_indices(structure, legs);
    if (!fermions && !structure.chains.empty()) {
      throw Error("a vertex without fermions cannot have Dirac matrices");
    }
    if (fermions && structure.only_chain().chirality == Chirality::none) {
      structure.chains = {{structure.only_chain().gammas, Chirality::left}};
      result.add(structure, coefficient);
      structure.chains = {{structure.only_chain().gammas, Chirality::right}};
    }
    result.add(std::move(structure), coefficient);
  }
  return std::move(result.terms_);
}

std::vector<ParticleKind> kinds_of(const std::vector<Field>& legs, const Spectrum& spectrum) {
  std::vector<ParticleKind> kinds;
  kinds.reserve(legs.size());
  for (const Field leg : legs) {
    kinds.push_back(spectrum[leg].kind);
  }
  return kinds;
}

} // namespace nlgf
