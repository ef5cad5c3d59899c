#pragma once

#include "language/attributes.h"
#include "table/particle.h"

namespace nlgf {

/// The index types and particles of a model, with a ghost for each vector field, but without what
/// takes a formula: masses, phases, widths and charges.
Spectrum read_spectrum(const ModelFile& file);

/// The declaration of a particle; for a ghost, that of its vector boson.
const Declaration& declaration_of(const Particle& particle, const ModelFile& file);

Attributes particle_attributes(const Declaration& declaration);

/// The position of the index type that `node` names.
std::size_t index_type_in(const Node& node, const Spectrum& spectrum);

/// The size of `1..n`.
int range_in(const Node& node);

/// The particle or antiparticle that a node names, whatever its indices.
Field field_in(const Node& node, const Spectrum& spectrum);
/// Likewise, where the name of a field stands for the particle that a `mix` puts in its place.
Field field_in(Node node, const Spectrum& spectrum, const ModelFile& file);

/// Throws if the file uses the name of a ghost, unless that is of a Proca field, which needs none.
void expect_free_ghost_names(const Spectrum& spectrum, const ModelFile& file);

std::vector<Restriction> read_restrictions(const ModelFile& file, const Spectrum& spectrum);

} // namespace nlgf
