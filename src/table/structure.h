#pragma once

#include "base/error.h"
#include "table/particle.h"

#include <array>
#include <span>
#include <utility>
#include <vector>

namespace nlgf {

/// A four-vector of a vertex: the incoming momentum of a leg, or its polarisation, which stands for
/// the leg's open Lorentz index. An `index` is summed, and joins two chains or epsilon tensors;
/// `leg` is then its number.
struct FourVector {
  enum class Kind : std::uint8_t { polarisation, momentum, index };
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

using Gammas = InlineVector<FourVector, limits::gamma_matrices>;

/// bar(psi) slash(a) slash(b) ... projector chi.
struct Chain {
  Gammas gammas;
  Chirality chirality = Chirality::none;
  /// Which of the fermions of the vertex psi and chi are, counted from 0 in the order of the legs.
  std::array<std::uint8_t, 2> ends{0, 1};

  /// C Gamma^T C^-1: the same bilinear, read from the other fermion. Returns the sign.
  int flip();
  friend auto operator<=>(const Chain&, const Chain&) = default;
};

/// The Levi-Civita tensor contracted with four vectors, with epsilon_{0123} = 1.
using Epsilon = std::array<FourVector, 4>;

/// A Lorentz structure: scalar products, a chain for each pair of fermions, and epsilon tensors. So
/// g^{mu1 mu2} p3^{mu3} is (e1.e2) (e3.p3), and gamma^{mu3} P_L is slash(e3) P_L.
///
/// With several chains, its coefficient in a vertex is i times that of the product of the bilinears
/// in the Lagrangian. As in UFO it leaves out the Fermi sign of the pairing, `sign_of_fermions`,
/// and a vertex lists all pairings of its equal fields.
struct Structure {
  SmallVector<std::pair<FourVector, FourVector>, 4> products;
  SmallVector<Chain, 1> chains;
  SmallVector<Epsilon, 1> epsilons;

  static Structure of_chain(const Gammas& gammas, Chirality chirality) {
    return {.chains = {{gammas, chirality}}};
  }

  /// Whether it has at most one chain, and no epsilon tensor. Such structures are related by the
  /// Clifford algebra alone, in any dimension.
  [[nodiscard]] bool is_elementary() const { return chains.size() < 2 && epsilons.empty(); }
  /// For code that knows only elementary structures: it throws for others. Without fermions the
  /// chain is empty, and has no projector.
  [[nodiscard]] const Chain& only_chain() const {
    static constexpr Chain none;
    if (!is_elementary()) [[unlikely]] {
      throw Unsupported("four fermions or an epsilon tensor in a vertex are not supported here");
    }
    return chains.empty() ? none : chains.front();
  }

  /// Sorts each product and the list of them. Structures are compared in this form.
  void sort_products();
  friend auto operator<=>(const Structure&, const Structure&) = default;
};

/// An integer combination of structures.
using StructureSum = std::vector<std::pair<Structure, int>>;

/// The structure with leg k renamed to `new_position[k]`.
Structure with_legs_renamed(const Structure& structure,
                            const std::vector<std::size_t>& new_position);

/// Each vector of a structure, in its products, its chains and its epsilon tensors.
std::vector<FourVector*> slots_of(Structure& structure);

/// Gives fermion k the number `new_number[k]`, and flips and sorts the chains so that their ends
/// ascend. Returns the sign.
int renumber_fermions(Structure& structure, std::span<const std::size_t> new_number);

/// Numbers the summed indices in the order of their first use, and sorts the epsilon tensors.
/// Returns the sign, which is 0 if one of them has a vector twice.
int sort_indices(Structure& structure);

/// That numbering for two fermions which change places.
inline constexpr std::array<std::size_t, 2> swapped_fermions{1, 0};

/// The sign of the permutation that sorts the values; 0 if two are equal.
int sign_of_permutation(const std::vector<int>& values);

/// What commuting spinors lack against the anticommuting fields at the ends of the chains.
int sign_of_fermions(const Structure& structure);

/// An equal sum in which the gamma matrices are sorted and no two are equal.
StructureSum with_sorted_gammas(const Structure& structure);

/// An equal sum without the momentum of leg `eliminated`, by momentum conservation. Gammas are
/// sorted.
StructureSum without_momentum(const Structure& structure, std::size_t eliminated, std::size_t legs);

} // namespace nlgf
