#pragma once

#include "nlgf/verify/couplings.h"

namespace nlgf::verify {

using FlavourPair = std::array<FlavourId, 2>;
/// For each flavour, the pairs that fuse into it.
using Sources = std::vector<std::vector<FlavourPair>>;

/// Finds where a table would show that it has lost a vertex of dimension four or less.
///
/// The Ward identity of a gauge boson and some other legs ties together the vertices of those legs
/// with the boson, with its Goldstone boson, and with one leg rotated by it. An absent vertex is
/// put to the test by an identity that it shares with a present one.
class AbsentVertices {
public:
  /// The arguments must outlive it.
  AbsentVertices(const ExactCouplings& couplings, const Sources& sources);

  /// The identities that hold a present vertex of these legs, and an absent one that no earlier
  /// identity held. Each is its legs, and last the Goldstone boson, or the gauge boson if it has
  /// none.
  std::vector<std::vector<FlavourId>> identities_of(const std::vector<FlavourId>& legs);

private:
  bool holds_new_absent(const std::vector<FlavourId>& legs, FlavourId boson);
  bool is_new_absent(const std::vector<FlavourId>& legs);

  const Theory* theory_;
  const Sources* sources_;
  /// By gauge boson.
  std::map<FlavourId, FlavourId> goldstones_;
  /// By gauge boson and leg: what that turns into.
  std::map<FlavourPair, std::vector<FlavourId>> rotations_;
  std::set<std::vector<Field>> seen_;
};

} // namespace nlgf::verify
