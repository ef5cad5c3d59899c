#pragma once

#include "formats/ufo/particles.h"
#include "formats/ufo/vertices.h"

namespace nlgf::ufo {

struct Decays {
  /// decays.py (arXiv:1402.1178).
  std::string file;
  /// For each automatic width, by PDG code, the sum of the two-body widths at the default inputs.
  std::map<int, double> widths;
};

Decays write_decays(const Spectrum& spectrum, const SpeciesTable& species, const Poles& poles,
                    const std::vector<CubicVertex>& vertices, NumericPoint& defaults);

} // namespace nlgf::ufo
