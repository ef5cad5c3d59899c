#pragma once

// What a UFO model must say of the gauge theory, read off the vertices.

#include "formats/ufo/species.h"

namespace nlgf::ufo {

/// The parameters that are these couplings; empty where no single one is.
std::string electric_coupling(const VertexTable& table, const SpeciesTable& species);
std::string strong_coupling(const VertexTable& table, const SpeciesTable& species);

/// MadGraph's unitary gauge drops the Goldstone bosons and keeps the other vertices. That is the
/// limit of large xi, if xi is free and those vertices hold no gauge parameter.
bool allows_unitary_gauge(const VertexTable& table);

/// The gauge parameters in the propagators of the vectors, with their defaults.
std::map<std::string, Expr> default_xis(const VertexTable& table);

} // namespace nlgf::ufo
