#pragma once

#include "table/structure.h"

#include <array>

namespace nlgf::ufo {

/// The decay of one leg of a cubic vertex into the antiparticles of the other two.
struct DecayKinematics {
  std::array<ParticleKind, 3> kinds{};
  std::array<bool, 3> massive{};
  std::size_t parent = 0;
  friend auto operator<=>(const DecayKinematics&, const DecayKinematics&) = default;
};

/// The symbol that stands for the mass of a leg in a spin sum.
Expr mass_symbol(std::size_t leg);

/// a b^*, summed over the physical spin states of all three legs, as a function of the masses.
Expr spin_sum(const Structure& a, const Structure& b, const DecayKinematics& decay);

} // namespace nlgf::ufo
