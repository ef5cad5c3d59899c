#pragma once

#include "table/structure.h"

namespace nlgf::amplitudes {

struct OnShellLeg {
  ParticleKind kind = ParticleKind::scalar;
  Expr mass;
  /// Whether it really comes in. All momenta count as incoming.
  bool incoming = false;
  /// For a massless vector: the leg whose momentum is the gauge vector n of its polarisations.
  std::size_t reference = 0;
};

/// The kinematics of three or four particles on their mass shells.
struct OnShell {
  std::vector<OnShellLeg> legs;
  /// For four legs, s = (p1 + p2)^2 and t = (p1 + p3)^2.
  Expr s;
  Expr t;

  /// u = (p1 + p4)^2, which is the sum of the squared masses less s and t.
  [[nodiscard]] Expr u() const;
  /// p_i.p_j.
  [[nodiscard]] Expr dot(std::size_t i, std::size_t j) const;
};

/// a b^*, summed over the physical spin states of all legs.
Expr spin_sum(const Structure& a, const Structure& b, const OnShell& kinematics);

} // namespace nlgf::amplitudes
