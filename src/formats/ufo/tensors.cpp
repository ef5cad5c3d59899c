#include "formats/ufo/tensors.h"

#include "base/strings.h"

#include <algorithm>
#include <set>

namespace nlgf::ufo {

PrintedItem TensorWriter::lorentz(const Structure& structure) const {
  PrintedItem item;
  int summed = 0;
  // A polarisation is the index of its leg, a momentum gets `index` or else a summed one.
  const auto contracted = [&](FourVector vector, std::string index) {
    if (vector.kind == FourVector::Kind::polarisation) {
      return number(vector.leg);
    }
    if (index.empty()) {
      index = std::to_string(--summed);
    }
    item.factors.push_back("P(" + index + "," + number(vector.leg) + ")");
    item.weight = -item.weight;
    return index;
  };
  for (const auto& [a, b] : structure.products) {
    const std::string first = contracted(a, "");
    const std::string second = contracted(b, first);
    if (b.kind == FourVector::Kind::polarisation) {
      item.factors.push_back("Metric(" + first + "," + second + ")");
    }
  }
  std::string row = "2";
  for (const FourVector vector : structure.only_chain().gammas) {
    const std::string index = contracted(vector, "");
    const std::string column = std::to_string(--summed);
    item.factors.push_back("Gamma(" + index + "," + row + "," + column + ")");
    row = column;
  }
  if (structure.only_chain().chirality != Chirality::none) {
    item.factors.push_back(
        (structure.only_chain().chirality == Chirality::left ? "ProjM(" : "ProjP(") + row + ",1)");
  }
  return item;
}

bool TensorWriter::is_colour_tensor(const Atom& atom) const {
  if (atom.kind != AtomKind::delta) {
    return atom.kind == AtomKind::invariant_tensor;
  }
  const Index index = atom.indices[0];
  return index.role == Index::Role::leg &&
         is_colour(spectrum_.index_types[spectrum_[legs_[index.position()]].indices[index.slot()]]);
}

std::string TensorWriter::colour(MonomialId monomial, const SpeciesTable& species,
                                 bool oriented) const {
  std::vector<std::string> factors;
  for (const Power& power : powers(monomial)) {
    const Atom& tensor = atom(power.atom);
    std::vector<std::string> indices;
    for (const Index index : tensor.indices) {
      if (index.is_value() || (tensor.kind != AtomKind::delta && tensor.number != 3)) {
        throw Unsupported("UFO has no place for " + Notation().atom(tensor) + " in the vertex " +
                          leg_names(legs_, spectrum_));
      }
      indices.push_back(index.role == Index::Role::leg ? number(index.position())
                                                       : std::to_string(-1 - index.id));
    }
    std::string name = std::string(properties_of(tensor.tensor).name) + "(";
    if (tensor.kind == AtomKind::delta) {
      const Field first = legs_[tensor.indices[0].position()];
      const int colour = species[first.particle][0].colour;
      if (!oriented || colour == 8) {
        name = "Identity(";
        std::ranges::sort(indices); // Herwig knows no other order.
      } else if ((colour == 3) != first.anti) {
        std::swap(indices[0], indices[1]);
      }
    }
    factors.insert(factors.end(), static_cast<std::size_t>(power.exponent),
                   name + joined(indices, ",") + ")");
  }
  std::ranges::sort(factors);
  return factors.empty() ? "1" : joined(factors, "*");
}

bool needs_oriented_deltas(const VertexTable& table) {
  std::set<std::size_t> sizes;
  for (const Vertex& vertex : table.vertices) {
    for (const auto& [structure, coefficient] : vertex.order(0)) {
      for_each_atom(coefficient, [&](const Atom& atom) {
        if (atom.is(InvariantTensor::generator)) {
          sizes.insert(vertex.legs.size());
        }
      });
    }
  }
  return !sizes.empty() && !sizes.contains(3);
}

} // namespace nlgf::ufo
