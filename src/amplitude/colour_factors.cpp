#include "amplitude/colour_factors.h"

#include <set>

namespace nlgf::amplitudes {
namespace {

std::set<Index> colour_indices(const Vertex& vertex, const Spectrum& spectrum) {
  std::set<Index> colours;
  for (std::size_t leg = 0; leg < vertex.legs.size(); ++leg) {
    const Indices indices = spectrum.leg_indices(vertex.legs[leg], leg);
    for (std::size_t slot = 0; slot < indices.size(); ++slot) {
      if (spectrum.index_types[spectrum[vertex.legs[leg]].indices[slot]].degenerate) {
        colours.insert(indices[slot]);
      }
    }
  }
  return colours;
}

std::optional<std::pair<Expr, Expr>> split_at(const Term& term, const std::set<Index>& colours) {
  std::array<Powers, 2> parts;
  std::map<Index, bool> is_colour;
  for (const Power power : powers(term.monomial)) {
    const Atom& factor = atom(power.atom);
    const bool coloured =
        factor.kind == AtomKind::invariant_tensor ||
        std::ranges::any_of(factor.indices, [&](Index index) { return colours.contains(index); });
    parts[coloured ? 0 : 1].push_back(power);
    bool entangled = false;
    const auto note_indices = [&](const Atom& holder) {
      for (const Index index : holder.indices) {
        const bool side = index.role == Index::Role::leg ? colours.contains(index) : coloured;
        entangled = entangled ||
                    (!index.is_value() && is_colour.emplace(index, side).first->second != coloured);
      }
    };
    note_indices(factor);
    for_each_atom(factor.argument, note_indices);
    if (entangled) {
      return std::nullopt;
    }
  }
  return std::pair(Expr::from_powers(1, parts[0]), Expr::from_powers(term.coefficient, parts[1]));
}

} // namespace

std::optional<std::pair<Expr, Expr>> split_colour(const Term& term, const Vertex& vertex,
                                                  const Spectrum& spectrum) {
  return split_at(term, colour_indices(vertex, spectrum));
}

ColourFactors colour_factors(const Vertex& vertex, const Spectrum& spectrum) {
  const std::set<Index> colours = colour_indices(vertex, spectrum);
  if (colours.empty()) {
    return {};
  }
  ColourFactors result;
  std::vector<std::map<std::size_t, Terms>> by_structure;
  for (const auto& [structure, coefficient] : vertex.order(0)) {
    auto& by_tensor = by_structure.emplace_back();
    for (const Term& term : coefficient.terms()) {
      const auto parts = split_at(term, colours);
      if (!parts) {
        return {};
      }
      const auto number = static_cast<std::size_t>(std::ranges::find(result.tensors, parts->first) -
                                                   result.tensors.begin());
      if (number == result.tensors.size()) {
        result.tensors.push_back(parts->first);
        result.products.push_back(as_colour_product(parts->first));
      }
      std::ranges::copy(parts->second.terms(), std::back_inserter(by_tensor[number]));
    }
  }
  for (auto& by_tensor : by_structure) {
    for (std::size_t number = 0; number < result.tensors.size(); ++number) {
      result.factors.push_back(Expr::from_terms(std::move(by_tensor[number])));
    }
  }
  return result;
}

} // namespace nlgf::amplitudes
