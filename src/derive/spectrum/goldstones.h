#pragma once

#include "derive/spectrum/frame.h"
#include "derive/spectrum/quadratic_form.h"

namespace nlgf {

/// The terms F V^dagger.del(x) of one gauge boson V, for each scalar field x that has one.
struct GoldstoneTerms {
  Field vector;
  /// Of the particle V, and of the field in its place.
  std::map<FieldState, Expr> of_particle;
  std::map<FieldState, Expr> of_field;
};

/// For each gauge boson without indices and for its antiparticle, before the vectors are mixed.
std::vector<GoldstoneTerms> goldstone_terms(const QuadraticForm& form, SpectrumFormulas& formulas);

/// With the vector fields `states` replaced by `basis` times the particles.
void mix_vectors(std::vector<GoldstoneTerms>& terms, const std::vector<FieldState>& states,
                 const ExprMatrix& basis, SpectrumFormulas& formulas);

/// A mixing for each set of scalars that are in none, but share the Goldstone boson of a gauge
/// fixing that the program writes.
std::vector<Mixing> goldstone_mixings(const std::vector<GoldstoneTerms>& terms,
                                      const Lagrangian& lagrangian);

/// The Goldstone bosons among the scalars `states`. Each takes the nearest of the `free` places.
/// `vectors` receives the gauge boson of each.
KnownDirections goldstone_directions(const std::vector<GoldstoneTerms>& terms,
                                     const std::vector<FieldState>& states, const Positions& free,
                                     const ExprMatrix& metric, const FrameNames& names,
                                     SpectrumFormulas& formulas, std::vector<Field>& vectors);

} // namespace nlgf
