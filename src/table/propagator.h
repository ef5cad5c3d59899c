#pragma once

#include "table/particle.h"

namespace nlgf {

/// A propagator as data, for expressions or numbers. With the momentum p along the line it is
///
///   scalar, ghost   i / (p^2 - pole)
///   fermion         i (slash(p) + mass) / (p^2 - pole)
///   vector          -i (g - longitudinal p p / (p^2 - gauge_pole)) / (p^2 - pole)
///   unitary vector  -i (g - p p / pole) / (p^2 - pole).
///
/// What a kind of field does not use is 0.
template <class Number> struct Propagator {
  Number pole{};
  Number mass{};
  Number longitudinal{};
  Number gauge_pole{};
  bool unitary = false;
};

template <class Number> Number square_of(const Number& x) { return x * x; }

/// That of the R_xi gauge (Fujikawa, Lee and Sanda, Phys. Rev. D6 (1972) 2923), in which Goldstone
/// bosons and ghosts have the squared mass xi M^2. The unitary one is its limit for large xi.
template <class Number>
Propagator<Number> propagator_of(const Particle& particle, const Number& mass, const Number& xi) {
  const Number square = square_of(mass);
  if (particle.kind == ParticleKind::fermion) {
    return {.pole = square, .mass = mass};
  }
  if (particle.unitary) {
    return {.pole = square, .unitary = true};
  }
  if (particle.kind == ParticleKind::vector) {
    return {.pole = square, .longitudinal = Number(1) - xi, .gauge_pole = xi * square};
  }
  return {.pole = xi * square};
}

inline Propagator<Expr> propagator_of(const Particle& particle) {
  return propagator_of(particle, particle.mass, particle.xi);
}

} // namespace nlgf
