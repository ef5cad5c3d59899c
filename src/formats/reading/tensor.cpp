#include "formats/reading/tensor.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr std::size_t most_structures = 100000;
constexpr std::size_t most_products = 2 * limits::legs;
constexpr std::size_t most_epsilons = 2;
/// Each multiplies the work on components by 4.
constexpr std::size_t most_shared_indices = 6;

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
  const std::vector<FourVector*> slots = slots_of(structure);
  for (const FourVector* slot : slots) {
    if (is_summed(*slot) && structure.is_elementary()) {
      throw Error("a gamma matrix has a Lorentz index that belongs to no leg and no momentum");
    }
    if (is_summed(*slot) && std::ranges::count_if(slots, [&](const FourVector* other) {
                              return *other == *slot;
                            }) != 2) {
      throw Error("a Lorentz index that no leg has must stand in exactly two factors of a term");
    }
  }
  for (FourVector* slot : slots) {
    slot->kind = is_summed(*slot) ? FourVector::Kind::index : slot->kind;
  }
}

bool is_bound(const Chain& chain) { return chain.ends[0] >= limits::legs; }

/// The Dirac matrices that no `between` has taken.
Chain loose_chain(const Structure& structure) {
  return structure.chains.empty() || is_bound(structure.chains.front()) ? Chain()
                                                                        : structure.chains.front();
}

/// Gives each pair of fermions its chain, with the numbers of the fermions as ends. Returns the
/// sign.
int attach_chains(Structure& structure, const std::vector<ParticleKind>& legs) {
  const auto fermions = static_cast<std::size_t>(std::ranges::count(legs, ParticleKind::fermion));
  if (fermions == 0 && !structure.chains.empty()) {
    throw Error("a vertex without fermions cannot have Dirac matrices");
  }
  if (fermions <= 2 && std::ranges::none_of(structure.chains, is_bound)) {
    if (fermions == 2) {
      structure.chains = {loose_chain(structure)};
    }
    return 1;
  }
  std::vector<std::size_t> wanted;
  std::vector<std::size_t> numbers(2 * limits::legs);
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    if (legs[leg] == ParticleKind::fermion) {
      numbers[limits::legs + leg] = wanted.size();
      wanted.push_back(limits::legs + leg);
    }
  }
  std::vector<std::size_t> ends;
  for (const Chain& chain : structure.chains) {
    ends.insert(ends.end(), chain.ends.begin(), chain.ends.end());
  }
  if (!std::ranges::is_permutation(ends, wanted)) {
    throw Error("in each term, each fermion must be an end of exactly one chain", {},
                "write all Dirac matrices as in chain[1,2](gamma[mu]*PL)*chain[3,4](gamma[mu]*PL)");
  }
  return renumber_fermions(structure, numbers);
}

void check_indices(Structure& structure, const std::vector<ParticleKind>& legs) {
  std::vector<int> uses(legs.size());
  for (const FourVector* slot : slots_of(structure)) {
    if (slot->kind == FourVector::Kind::index) {
      continue;
    }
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

WrittenTensor WrittenTensor::epsilon(const Epsilon& vectors) {
  WrittenTensor tensor;
  tensor.add({.epsilons = {vectors}}, 1);
  return tensor;
}

WrittenTensor WrittenTensor::between(std::size_t barred, std::size_t ket) const {
  WrittenTensor result;
  for (const auto& [written, coefficient] : terms_) {
    if (std::ranges::any_of(written.chains, is_bound)) {
      throw Error("a chain cannot contain another");
    }
    Structure structure = written;
    structure.chains = {loose_chain(written)};
    structure.chains.front().ends = {static_cast<std::uint8_t>(limits::legs + barred),
                                     static_cast<std::uint8_t>(limits::legs + ket)};
    result.add(std::move(structure), coefficient);
  }
  return result;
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
      const Chain first = loose_chain(left);
      const Chain second = loose_chain(right);
      // A projector changes its hand as it passes each gamma matrix.
      const Chirality moved =
          second.gammas.size() % 2 == 0 ? first.chirality : opposite(first.chirality);
      if (moved != Chirality::none && second.chirality == opposite(moved)) {
        continue;
      }
      if (first.gammas.size() + second.gammas.size() > limits::gamma_matrices ||
          left.products.size() + right.products.size() > most_products ||
          left.chains.size() + right.chains.size() > limits::legs ||
          left.epsilons.size() + right.epsilons.size() > most_epsilons) {
        throw Error("a term has too many momenta or gamma matrices");
      }
      Structure both{.products = left.products, .epsilons = left.epsilons};
      both.products.insert(both.products.end(), right.products.begin(), right.products.end());
      both.epsilons.insert(both.epsilons.end(), right.epsilons.begin(), right.epsilons.end());
      Chain loose{first.gammas, moved == Chirality::none ? second.chirality : moved};
      std::ranges::copy(second.gammas, std::back_inserter(loose.gammas));
      if (loose != Chain()) {
        both.chains.push_back(loose);
      }
      std::ranges::copy_if(left.chains, std::back_inserter(both.chains), is_bound);
      std::ranges::copy_if(right.chains, std::back_inserter(both.chains), is_bound);
      result.add(std::move(both), x * y);
    }
  }
  return result;
}

Coupling WrittenTensor::to_coupling(const std::vector<ParticleKind>& legs) const {
  WrittenTensor result;
  for (const auto& [written, coefficient] : terms_) {
    Structure structure = written;
    contract(structure);
    check_indices(structure, legs);
    int sign = attach_chains(structure, legs);
    sign *= sort_indices(structure);
    if (std::ranges::any_of(slots_of(structure), [](const FourVector* slot) {
          return slot->kind == FourVector::Kind::index && slot->leg >= most_shared_indices;
        })) {
      throw Error("a term has too many summed Lorentz indices");
    }
    // 1 = P_L + P_R.
    std::vector<Structure> hands{std::move(structure)};
    for (std::size_t k = 0; k < hands.front().chains.size(); ++k) {
      for (std::size_t n = hands.front().chains[k].chirality == Chirality::none ? hands.size() : 0;
           n-- > 0;) {
        hands[n].chains[k].chirality = Chirality::left;
        hands.push_back(hands[n]);
        hands.back().chains[k].chirality = Chirality::right;
      }
    }
    for (Structure& hand : hands) {
      result.add(std::move(hand), sign == 1 ? coefficient : coefficient * sign);
    }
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
