#pragma once

#include "amplitude/diagrams.h"
#include "amplitude/gauges.h"

namespace nlgf::amplitudes {

/// For each tree diagram, the gauge parameters on which its value on the mass shell depends.
std::vector<std::vector<std::string>> gauge_dependence(const Process& process,
                                                       const Diagrams& diagrams, Gauges& gauges);

/// For each diagram, the gauge parameters that its vertices and propagators hold.
std::vector<std::vector<std::string>> gauge_parameters_held(const UnfoldedModel& model,
                                                            const Diagrams& diagrams);

} // namespace nlgf::amplitudes
