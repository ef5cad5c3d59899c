#pragma once

#include "table/particle.h"

#include <utility>
#include <vector>

namespace nlgf {

/// A four-vector of a vertex: the incoming momentum of a leg, or its polarisation, which stands for
/// the leg's open Lorentz index.
struct FourVector {
  enum class Kind : std::uint8_t { polarisation, momentum };
  Kind kind = Kind::polarisation;
  std::uint8_t leg = 0;

  static constexpr FourVector polarisation(std::size_t leg) {
    return {Kind::polarisation, static_cast<std::uint8_t>(leg)};
  }
  static constexpr FourVector momentum(std::size_t leg) {
    return {Kind::momentum, static_cast<std::uint8_t>(leg)};
  }
  friend auto operator<=>(const FourVector&, const FourVector&) = default;
};

using Gammas = SmallVector<FourVector, 4>;

/// A Lorentz structure: scalar products, times slash(a) slash(b) ... projector between the
/// fermions. So g^{mu1 mu2} p3^{mu3} is (e1.e2) (e3.p3), and gamma^{mu3} P_L is slash(e3) P_L.
struct Structure {
  SmallVector<std::pair<FourVector, FourVector>, 4> products;
  Gammas gammas;
  /// `none` exactly when the vertex has no fermions.
  Chirality chirality = Chirality::none;

  /// Sorts each product and the list of them. Structures are compared in this form.
  void sort_products();
  friend auto operator<=>(const Structure&, const Structure&) = default;
};

/// A whole-number combination of structures.
using StructureSum = std::vector<std::pair<Structure, int>>;

/// The structure with leg k renamed to `new_position[k]`.
Structure with_legs_renamed(const Structure& structure,
                            const std::vector<std::size_t>& new_position);

/// Each vector of a structure, in its products and then in its chain.
std::vector<FourVector*> slots_of(Structure& structure);

/// C Gamma^T C^-1: the chain read from the other fermion. Returns the sign.
int flip_chain(Structure& structure);

/// An equal sum in which the gamma matrices are sorted and no two are equal.
StructureSum with_sorted_gammas(const Structure& structure);

/// An equal sum without the momentum of leg `eliminated`, by momentum conservation. Gammas are
/// sorted.
StructureSum without_momentum(const Structure& structure, std::size_t eliminated, std::size_t legs);

} // namespace nlgf
