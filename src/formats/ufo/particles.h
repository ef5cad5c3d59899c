#pragma once

#include "formats/ufo/parameter_book.h"
#include "formats/ufo/species.h"

namespace nlgf::ufo {

/// The mass and the width of a massive physical particle.
struct Pole {
  Expr mass;
  Expr width;
  /// Their parameters in the UFO model.
  std::string mass_name;
  std::string width_name;
  /// Whether the width is to be computed from the vertices.
  bool automatic_width = false;
};

/// By positive PDG code.
using Poles = std::map<int, Pole>;

struct ParticleFiles {
  std::string particles;
  std::string propagators;
  Poles poles;
};

ParticleFiles write_particles(const VertexTable& table, const SpeciesTable& species,
                              ParameterBook& book);

} // namespace nlgf::ufo
