#include "derive/ginac/feynman_rule.h"

#include <algorithm>
#include <ginac/ginac.h>

namespace nlgf {
namespace {

struct Leg {
  /// The standard order: by kind, antiparticles first.
  std::tuple<ParticleKind, bool, std::uint16_t> rank;
  PlacedField placed;
  LorentzIndices lorentz;
  friend auto operator<=>(const Leg&, const Leg&) = default;
};

Structure structure_of(const std::vector<Leg>& legs, const std::vector<int>& gammas, int& sign) {
  std::map<int, std::vector<FourVector>> ends;
  for (std::size_t k = 0; k < legs.size(); ++k) {
    if (legs[k].lorentz.own != 0) {
      ends[legs[k].lorentz.own].push_back(FourVector::polarisation(k));
    }
    for (const int label : legs[k].lorentz.derivatives) {
      ends[label].push_back(FourVector::momentum(k));
    }
  }
  Structure structure;
  for (const auto& [label, vectors] : ends) {
    if (vectors.size() == 2) {
      structure.products.emplace_back(vectors[0], vectors[1]);
    }
  }
  structure.sort_products();
  if (legs.front().placed.hand != Chirality::none) {
    Chain chain{{}, legs[1].placed.hand};
    for (const int label : gammas) {
      if (ends[label].empty()) {
        throw Unsupported("two gamma matrices are contracted with each other");
      }
      chain.gammas.push_back(ends[label].front());
    }
    // Read from its other end, a chain is C Gamma^T C^-1.
    if (legs.front().placed.position == 1) {
      std::reverse(chain.gammas.begin(), chain.gammas.end());
      sign *= gammas.size() % 2 == 0 ? 1 : -1;
    }
    structure.chains.push_back(chain);
  }
  return structure;
}

} // namespace

void add_feynman_rule(VerticesByLegs& vertices, const OrderedProduct& product,
                      const ProductSymbols::Content& content, const Expr& coefficient,
                      const Spectrum& spectrum) {
  std::vector<Leg> legs;
  std::vector<LorentzIndices> unused = product.positions;
  Expr value = imaginary_unit() * coefficient;
  for (const PlacedField& placed : content.fields) {
    const ParticleKind kind = spectrum[placed.field].kind;
    Leg leg{{kind, !placed.field.anti, placed.field.particle},
            placed,
            std::exchange(unused[placed.position], {})};
    // A ghost in the place of a vector field is its gradient.
    if (kind == ParticleKind::ghost && leg.lorentz.own != 0) {
      leg.lorentz.derivatives.push_back(std::exchange(leg.lorentz.own, 0));
    }
    value *= (-imaginary_unit()).pow(static_cast<int>(leg.lorentz.derivatives.size()));
    if (kind != ParticleKind::fermion) {
      leg.placed.position = 0;
    }
    legs.push_back(std::move(leg));
  }
  // The derivative of a vacuum expectation value is 0.
  if (legs.empty() || std::ranges::any_of(unused, [](const LorentzIndices& lorentz) {
        return !lorentz.derivatives.empty();
      })) {
    return;
  }
  std::ranges::sort(legs);
  std::vector<Field> fields;
  std::size_t assignments = 1;
  for (auto leg = legs.begin(); leg != legs.end(); ++leg) {
    fields.push_back(leg->placed.field);
    // n legs that nothing tells apart give n! equal terms.
    const auto equal = std::count(legs.begin(), leg + 1, *leg);
    value *= static_cast<int>(equal);
    assignments = assignments *
                  static_cast<std::size_t>(std::ranges::count(fields, fields.back())) /
                  static_cast<std::size_t>(equal);
    expect_few_terms(assignments);
  }
  Vertex& vertex = vertices.try_emplace(fields, Vertex{fields}).first->second;
  const auto next_assignment = [&] {
    for (auto first = legs.begin(), last = first; first != legs.end(); first = last) {
      last =
          std::find_if(first, legs.end(), [&](const Leg& leg) { return leg.rank != first->rank; });
      if (std::next_permutation(first, last)) {
        return true;
      }
    }
    return false;
  };
  do {
    std::map<Index, Index> leg_indices;
    for (std::size_t k = 0; k < legs.size(); ++k) {
      for (std::size_t slot = 0; const Index label : legs[k].placed.indices) {
        leg_indices[label] = Index::leg(k, slot++, label.range);
      }
    }
    int sign = 1;
    const Structure structure = structure_of(legs, product.gammas, sign);
    const Expr own = relabel(value, [&](Index label) { return leg_indices.at(label); });
    for (const auto& [sorted, count] : with_sorted_gammas(structure)) {
      vertex.add(static_cast<std::size_t>(content.order), sorted, own * (sign * count));
    }
  } while (next_assignment());
}

} // namespace nlgf
