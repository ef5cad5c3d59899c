#pragma once

#include "table/table.h"

namespace nlgf::ufo {

/// One flavour of a particle, with its antiparticle.
struct Species {
  std::uint16_t particle = 0;
  /// Values, but for the colour index, which is that of leg 0.
  Indices indices;
  /// The position in the particle's members, PDG codes and widths.
  std::size_t member = 0;
  std::string name;
  /// The same as `name` if the particle is its own antiparticle.
  std::string anti_name;
  int pdg = 0;
  /// 1, 3, -3 or 8.
  int colour = 1;

  /// The Python variable of the particle or the antiparticle.
  [[nodiscard]] std::string variable(bool anti) const;
};

/// A species or its antiparticle.
struct State {
  const Species* species = nullptr;
  /// Never set for a particle that is its own antiparticle.
  bool anti = false;

  [[nodiscard]] State conjugate() const {
    return {species, !anti && species->name != species->anti_name};
  }
  [[nodiscard]] int pdg() const { return anti ? -species->pdg : species->pdg; }
  /// "P.Wp", as vertices.py and decays.py refer to it.
  [[nodiscard]] std::string reference() const { return "P." + species->variable(anti); }
  friend bool operator==(const State&, const State&) = default;
};

/// The species of each particle of the spectrum, the last index running fastest.
using SpeciesTable = std::vector<std::vector<Species>>;

/// 2s + 1, and -1 for a ghost.
int spin_code(ParticleKind kind);

/// Whether UFO keeps this index as the colour of SU(3). All others are written out.
bool is_colour(const IndexType& type);

/// Writes out the flavours, and gives each a name and a PDG code.
SpeciesTable list_species(const VertexTable& table, std::vector<std::string>& notes);

} // namespace nlgf::ufo
