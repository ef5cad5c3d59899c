#pragma once

#include "nlgf/verify/diagrams.h"

namespace nlgf::cli {

/// One line of text: "Wm(1,3)" is a propagator that legs 1 and 3 give rise to, and a loop lists
/// its lines between the vertices that they join.
std::string describe_diagram(const verify::Theory& theory, const verify::Diagrams& diagrams,
                             const verify::Diagram& diagram);

/// An <svg> element, with the incoming particles on the left.
std::string draw_diagram(const verify::Theory& theory, const verify::Process& process,
                         const verify::Diagrams& diagrams, const verify::Diagram& diagram);

} // namespace nlgf::cli
