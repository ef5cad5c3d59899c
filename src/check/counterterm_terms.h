#pragma once

#include "check/coverage.h"
#include "loop/renormalisation.h"

namespace nlgf::amplitudes {

using ExactValue = LoopValue<ExactComplex>;

/// For each flavoured vertex, what each of its terms adds to an amplitude.
using Shares = std::map<FlavouredVertex, std::vector<ExactValue>>;

/// The counterterms in one gauge, term by term. A term is one product of renormalisation constants
/// and parameters, with one Lorentz structure. Threads may share it.
class CountertermTerms {
public:
  struct OneTerm {
    const Structure* structure = nullptr;
    std::size_t structure_number = 0;
    std::size_t tensor = 0;
    /// Without its colour tensor.
    Expr factor;
  };

  /// The constants must outlive it.
  CountertermTerms(const Gauge& gauge, Renormalisation<ExactComplex>& constants);

  const std::vector<OneTerm>& terms(VertexId vertex);
  /// The numbers of the terms that do not vanish for these flavours.
  std::vector<std::size_t> nonzero(const FlavouredVertex& vertex);
  /// The value of the counterterm with these parts on its legs. Adds its terms to `shares`.
  ExactValue add(const Currents<ExactComplex>& currents, const PlacedParts<ExactComplex>& parts,
                 Shares& shares);

private:
  struct Counterterm {
    std::vector<OneTerm> terms;
    std::vector<Expr> tensors;
    /// Whether colour could not be split off.
    bool entangled = false;
  };

  const Counterterm& counterterm(VertexId vertex);
  const std::vector<ExactValue>& factors(VertexId vertex, std::span<const State> states);
  const std::vector<ExactComplex>& tensors(VertexId vertex, std::span<const State> states);

  const UnfoldedModel* model_;
  ExactPoint point_;
  Renormalisation<ExactComplex>* constants_;
  std::map<VertexId, Counterterm> counterterms_;
  /// By the flavours and the colours that they depend on.
  std::map<std::pair<FlavouredVertex, Legs>, std::vector<ExactValue>> factors_;
  std::map<std::pair<VertexId, Legs>, std::vector<ExactComplex>> tensors_;
};

} // namespace nlgf::amplitudes
