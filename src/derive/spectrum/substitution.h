#pragma once

#include "derive/spectrum/block.h"

namespace nlgf {

/// Writes the particles of the blocks into the Lagrangian in place of their fields: into its terms
/// and components, its inverse map and its tadpoles.
void substitute_particles(const std::vector<MixedBlock>& blocks, SpectrumFormulas& formulas);

/// Gives the particles of a block their masses, and declares those that are derived.
void assign_masses(const MixedBlock& block, SpectrumFormulas& formulas);

} // namespace nlgf
