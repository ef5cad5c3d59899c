#pragma once

#include "algebra/factorisation.h"
#include "amplitude/diagrams.h"

namespace nlgf::amplitudes {

struct ClosedForm {
  /// |M|^2 without widths, summed over final and averaged over initial spins and colours.
  Factorisation squared;
  /// The names of s, t and u, unless the model has taken them. None for three particles.
  std::vector<std::string> invariants;
  /// The gauge parameters that it contains. In a consistent model there are none.
  std::set<std::string> gauge_parameters;
};

/// For the tree diagrams of a process of three or four particles.
ClosedForm closed_form(const UnfoldedModel& model, const Process& process,
                       const Diagrams& diagrams);

} // namespace nlgf::amplitudes
