#pragma once

#include "amplitude/currents.h"
#include "check/coverage.h"

namespace nlgf::amplitudes {

/// The terms of the tree-level vertices, and which of them are covered. A term is one Lorentz
/// structure with one colour tensor, for one choice of flavours. It is covered once the derivative
/// of an amplitude by its coefficient has differed between two gauges.
class TreeTerms {
public:
  /// For each flavoured vertex in an amplitude, the derivative by the logarithm of each term.
  using Derivatives = std::map<FlavouredVertex, std::vector<ExactComplex>>;

  /// The couplings must outlive it. They give the terms their values in both gauges.
  explicit TreeTerms(ExactCouplings& couplings);

  Derivatives derivatives(Currents<ExactComplex>& currents);
  /// The Lorentz structure of a term, by their numbers.
  [[nodiscard]] std::size_t structure_of(VertexId vertex, std::size_t term) const;

  /// All flavours for which the vertex does not vanish.
  const std::vector<FlavouredVertex>& flavours(VertexId vertex);
  void cover(const FlavouredVertex& vertex, std::size_t term);
  /// Whether the vertex has a term that is not covered yet, and might be.
  bool is_open(const FlavouredVertex& vertex);
  /// Whether the vertex lacks a structure that it has for other flavours, or in the other hand.
  bool lacks_structure(const FlavouredVertex& vertex);
  /// Notes that no Ward identity constrains the terms that are still open.
  void set_unconstrained(const FlavouredVertex& vertex);
  /// A vertex whose `flavours` were not asked for counts as one term that is not covered.
  Coverage coverage(const std::vector<VertexId>& vertices);

private:
  enum class Status : std::uint8_t { zero, open, covered, unconstrained };

  std::vector<Status>& terms_of(const FlavouredVertex& vertex);
  std::vector<Status> initial_terms(const FlavouredVertex& vertex);

  ExactCouplings* couplings_;
  const UnfoldedModel* model_;
  std::map<VertexId, std::vector<FlavouredVertex>> flavours_;
  std::map<FlavouredVertex, std::vector<Status>> terms_;
  /// For each structure, whether it `decouples`.
  std::map<VertexId, std::vector<bool>> decoupled_;
};

} // namespace nlgf::amplitudes
