#pragma once

#include "check/coverage.h"

namespace nlgf::amplitudes {

using FlavourPair = std::array<FlavourId, 2>;
/// For each flavour, the pairs that fuse into it.
using Sources = std::vector<std::vector<FlavourPair>>;

/// The Ward identity of a gauge boson V and other legs X. With G the Goldstone boson of V, it is
///
///   k.(X V) + M (X G) + the sum over the legs of (X with that leg rotated by V) = 0.
///
/// A process of X and an off-shell G, or of X and a massless V, is gauge independent only if it
/// holds.
struct WardIdentity {
  /// Sorted.
  std::vector<FlavourId> legs;
  FlavourId boson = 0;
  friend auto operator<=>(const WardIdentity&, const WardIdentity&) = default;
};

/// The Ward identities of a table. It reads the rotations off the vertices of three legs.
class WardIdentities {
public:
  /// The arguments must outlive it.
  WardIdentities(ExactCouplings& couplings, const Sources& sources);

  /// The identities that contain the vertex with these legs.
  [[nodiscard]] std::vector<WardIdentity> containing(std::span<const FlavourId> legs) const;
  /// The sorted legs of the vertices in an identity, whether the table has them or not. It leaves
  /// out X itself, whose charges add up to zero under an unbroken group.
  [[nodiscard]] std::vector<std::vector<FlavourId>> vertices_in(const WardIdentity& identity) const;
  /// X, and last G, or V if it has none.
  [[nodiscard]] std::vector<FlavourId> process_legs(const WardIdentity& identity) const;
  /// The legs of its process, once each Goldstone boson has become a pair of particles.
  [[nodiscard]] std::size_t process_size(const WardIdentity& identity) const;

  /// Notes the vertices that would share an identity with this one, and that the table lacks, or
  /// has only with a lower dimension.
  void note_absent_neighbours(const FlavouredVertex& vertex);
  /// Notes a vertex that may have lost a structure. A chiral boson sees only one hand of a leg, so
  /// that takes all its identities without a further Goldstone boson.
  void note_incomplete(const FlavouredVertex& vertex);
  /// These, and the smallest identity for each absent vertex, the smallest first. If it has too
  /// many legs, one without a present vertex takes its place, which still shows the loss of that
  /// one vertex.
  [[nodiscard]] std::vector<WardIdentity> with_absent_vertices(std::size_t max_legs) const;

private:
  [[nodiscard]] std::optional<FlavourId> goldstone_of(FlavourId boson) const;
  [[nodiscard]] bool could_be_lost(const std::vector<FlavourId>& legs, const WardIdentity& identity,
                                   std::size_t dimension) const;

  ExactCouplings* couplings_;
  const UnfoldedModel* model_;
  /// By gauge boson.
  std::map<FlavourId, FlavourId> goldstones_;
  /// By gauge boson and leg: what that turns into.
  std::map<FlavourPair, std::vector<FlavourId>> rotations_;
  /// By flavour: the gauge boson and the leg that turn into it.
  std::vector<std::vector<FlavourPair>> origins_;
  /// The sorted kinds of the legs of each vertex.
  std::set<std::vector<ParticleKind>> types_;
  std::map<std::vector<FlavourId>, WardIdentity> absent_;
  std::set<WardIdentity> of_incomplete_;
};

} // namespace nlgf::amplitudes
