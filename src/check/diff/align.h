#pragma once

#include "table/table.h"

namespace nlgf {

/// The second of two tables in the terms of the first.
struct Alignment {
  /// The particles of the first table in their places, then those that only the second has.
  Spectrum spectrum;
  /// For each of those, the second table's particle, if it has one.
  std::vector<std::optional<Particle>> particles;
  ParameterTable parameters;
  std::vector<Vertex> vertices;
};

/// Matches particles by name, or by FeynArts class if that matches more of them; and parameters by
/// name, or else by their FeynArts names.
Alignment aligned(const VertexTable& first, const VertexTable& second);

} // namespace nlgf
