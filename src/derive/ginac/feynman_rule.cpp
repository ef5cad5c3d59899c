#include "derive/ginac/feynman_rule.h"

#include "fields/vertices.h"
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

Structure structure_of(const std::vector<Leg>& legs, const OrderedProduct& product, int& sign) {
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
  // A label that no field has joins two chains or epsilon tensors.
  std::map<int, std::uint8_t> summed;
  const auto slot_for = [&](int label) {
    const auto number = static_cast<std::uint8_t>(summed.size());
    return ends[label].empty() ? FourVector{FourVector::Kind::index,
                                            summed.try_emplace(label, number).first->second}
                               : ends[label].front();
  };
  for (std::size_t k = 0; k < 2 * product.chains.size(); ++k) {
    const std::size_t position = legs[k].placed.position;
    const auto partner = static_cast<std::size_t>(
        std::ranges::find(legs, position ^ 1U, [](const Leg& leg) { return leg.placed.position; }) -
        legs.begin());
    if (partner < k) {
      continue;
    }
    const std::vector<int>& gammas = product.chains[position / 2];
    Chain chain{{},
                legs[partner].placed.hand,
                {static_cast<std::uint8_t>(k), static_cast<std::uint8_t>(partner)}};
    for (const int label : gammas) {
      if (std::ranges::count(gammas, label) > 1) {
        refuse_contracted_gammas();
      }
      chain.gammas.push_back(slot_for(label));
    }
    // Read from its other end, a chain is C Gamma^T C^-1.
    if (position % 2 == 1) {
      std::reverse(chain.gammas.begin(), chain.gammas.end());
      sign *= gammas.size() % 2 == 0 ? 1 : -1;
    }
    structure.chains.push_back(chain);
  }
  for (std::size_t k = 0; k < product.epsilons.size(); k += 4) {
    const std::vector<int>& labels = product.epsilons;
    structure.epsilons.push_back({slot_for(labels[k]), slot_for(labels[k + 1]),
                                  slot_for(labels[k + 2]), slot_for(labels[k + 3])});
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
    const Structure structure = structure_of(legs, product, sign);
    const Expr own = relabel(value, [&](Index label) { return leg_indices.at(label); });
    add_in_normal_form(vertex, static_cast<std::size_t>(content.order), structure, own * sign);
  } while (next_assignment());
}

} // namespace nlgf
