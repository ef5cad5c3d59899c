#pragma once

#include "nlgf/formats/ufo/parameter_book.h"
#include "nlgf/formats/ufo/species.h"

namespace nlgf::ufo {

struct ParticleFiles {
  std::string particles;
  std::string propagators;
};

ParticleFiles write_particles(const VertexTable& table, const SpeciesTable& species,
                              ParameterBook& book);

} // namespace nlgf::ufo
