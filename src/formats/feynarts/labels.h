#pragma once

#include "formats/feynarts/names.h"

/// What FeynArts draws at the lines of a diagram.
namespace nlgf::feynarts {

/// The PropagatorLabel of a class.
std::string class_label(const VertexTable& table, const Names& names, Field field);

/// The lines TheLabel[...] = ... for its members.
std::string member_labels(const VertexTable& table, const Names& names, Field field);

/// The lines IndexStyle[...] := ... for the flavour indices.
std::string index_styles(const Spectrum& spectrum, const Names& names);

} // namespace nlgf::feynarts
