#pragma once

#include "derive/derivation.h"
#include "table/table.h"

namespace nlgf {

/// The structure of the mass term in a vertex of two legs; for a fermion, the left-handed one.
Structure mass_structure(ParticleKind kind);

/// From the vertices of one and two legs, finds the masses that are not declared, and throws unless
/// all is as for free particles. A massless fermion may lack one chirality: returns the kinetic
/// terms of these.
FieldPolynomial derive_masses(const std::vector<Vertex>& quadratic, Derivation& derivation);

} // namespace nlgf
