#pragma once

#include "nlgf/formats/ufo/parameter_book.h"
#include "nlgf/formats/ufo/species.h"

namespace nlgf::ufo {

struct VertexFiles {
  std::string vertices;
  std::string couplings;
  std::string lorentz;
  std::string orders;
};

/// `strong_coupling` is the parameter whose powers count as QCD, if there is one.
VertexFiles write_vertices(const VertexTable& table, const SpeciesTable& species,
                           const std::string& strong_coupling, ParameterBook& book);

} // namespace nlgf::ufo
