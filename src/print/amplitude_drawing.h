#pragma once

#include "amplitude/diagrams.h"

namespace nlgf {

/// One line of text: "Wm(1,3)" is a propagator that legs 1 and 3 give rise to, and a loop lists
/// its lines between the vertices that they join.
std::string describe_diagram(const amplitudes::UnfoldedModel& model,
                             const amplitudes::Diagrams& diagrams,
                             const amplitudes::Diagram& diagram);

/// An <svg> element, with the incoming particles on the left.
std::string draw_diagram(const amplitudes::UnfoldedModel& model, const amplitudes::Process& process,
                         const amplitudes::Diagrams& diagrams, const amplitudes::Diagram& diagram);

} // namespace nlgf
