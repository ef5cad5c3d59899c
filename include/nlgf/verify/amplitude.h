#pragma once

#include "nlgf/verify/diagrams.h"
#include "nlgf/verify/gauges.h"

namespace nlgf::verify {

/// For each tree diagram, the gauge parameters on which its value on the mass shell depends.
std::vector<std::vector<std::string>> gauge_dependence(const Process& process,
                                                       const Diagrams& diagrams, Gauges& gauges);

/// For each diagram, the gauge parameters that its vertices and propagators hold.
std::vector<std::vector<std::string>> gauge_parameters_held(const Theory& theory,
                                                            const Diagrams& diagrams);

struct Collision {
  double sqrt_s = 0;
  double cos_theta = 0;
  /// One for each leg, or none for those that give the largest amplitude.
  std::vector<int> helicities;
};

struct NumericAmplitude {
  /// Summed over all polarisations and colours, and averaged over those that come in.
  double squared = 0;
  std::vector<int> helicities;
  /// From 1: the colours that give the largest amplitude.
  std::vector<int> colours;
  /// M for these helicities and colours, diagram by diagram.
  std::vector<Complex> values;
};

/// The tree amplitude for the default values of the parameters, without widths.
NumericAmplitude numeric_amplitude(const Theory& theory, const Process& process,
                                   const Diagrams& diagrams, const Collision& collision);

} // namespace nlgf::verify
