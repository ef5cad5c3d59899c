#pragma once

#include "table/table.h"

namespace nlgf {

// What the rest of the program takes for granted of a table, and a file may get wrong. Each check
// throws an error without a place, for the reader to add one.

inline constexpr std::size_t most_particles = 5000;
inline constexpr std::size_t most_parameter_indices = 6;
/// Letters, digits and "_", starting with a letter.
bool is_plain_name(std::string_view name);
void check_name(const std::string& name);

void check_range(const IndexType& type);

/// How many sets of values its indices have, the degenerate ones aside.
std::size_t member_count(const Particle& particle, const Spectrum& spectrum);

/// Checks the last particle of `spectrum` by itself and against those before it.
void check_last_particle(const Spectrum& spectrum);

/// Only a massive vector can have the unitary propagator.
void check_propagator(const Particle& particle);

/// The gauge boson that a particle names must be there, and have a gauge fixing.
void check_gauge_boson(const Particle& particle, const Spectrum& spectrum);

void check_parameter(const Parameter& parameter);
void check_named_order(const Parameter& parameter, const ParameterTable& earlier);

/// The name of a parameter whose definition leads back to itself, or too far down; else nothing.
std::optional<std::string> circular_parameter(const ParameterTable& parameters);

/// Marks as complex each unitary matrix, and each parameter that a complex formula defines. Returns
/// whether that changed any: formulas that conjugate it must then be read again.
bool mark_complex_parameters(ParameterTable& parameters);

/// The number of legs, of fermions and of ghosts, and whether there may be a term of `order`.
void check_legs(const std::vector<Field>& legs, std::size_t order, const Spectrum& spectrum);

/// A likely slip in the declaration of `name`, which changes no rule.
struct Oddity {
  std::string name;
  std::string text;
};

/// The first few.
std::vector<Oddity> oddities_of(const VertexTable& table);

} // namespace nlgf
