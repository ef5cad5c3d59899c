#pragma once

// What a UFO model must say of the gauge theory, read off the vertices.

#include "formats/ufo/species.h"

namespace nlgf::ufo {

/// The parameters that are these couplings; empty where no single one is.
std::string electric_coupling(const VertexTable& table, const SpeciesTable& species);
std::string strong_coupling(const VertexTable& table, const SpeciesTable& species);

/// The list `gauge` of the package. In MadGraph's gauge 0 each massive vector has the unitary
/// propagator, and the Goldstone bosons are dropped. Its gauge 1 keeps them.
std::string allowed_gauges(const VertexTable& table);

/// The gauge parameters in the propagators of the vectors, with their defaults.
std::map<std::string, Expr> default_xis(const VertexTable& table);

} // namespace nlgf::ufo
