#pragma once

#include "nlgf/rules/table.h"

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

/// Matches particles by name if all of one table's names are in the other, else by FeynArts class;
/// and parameters by their FeynArts names.
Alignment aligned(const VertexTable& first, const VertexTable& second);

/// The parameters of both. A relation of `other` is taken where `leading` has a free parameter,
/// unless that would be circular.
ParameterTable merged_parameters(const ParameterTable& leading, const ParameterTable& other);

} // namespace nlgf
