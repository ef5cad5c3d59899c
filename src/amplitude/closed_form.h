#pragma once

#include "algebra/factorisation.h"
#include "amplitude/diagrams.h"

namespace nlgf::amplitudes {

/// "s", "t" and "u", or "shat" and so on where the model has taken the name.
std::vector<std::string> names_of_invariants(const ParameterTable& parameters);

struct ClosedForm {
  /// |M|^2 without widths, summed over final and averaged over initial spins and colours. It is
  /// the sum of these parts.
  std::vector<Factorisation> squared;
  /// Derived parameters for the couplings that are sums over entries of mixing matrices.
  std::vector<Parameter> abbreviations;
  /// Their names; none for three particles.
  std::vector<std::string> invariants;
  /// The gauge parameters that it contains. In a consistent model there are none.
  std::set<std::string> gauge_parameters;
};

/// For the tree diagrams of a process of three or four particles.
ClosedForm closed_form(const UnfoldedModel& model, const Process& process,
                       const Diagrams& diagrams);

} // namespace nlgf::amplitudes
