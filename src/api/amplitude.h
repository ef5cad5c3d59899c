#pragma once

#include "print/diagram_listing.h"

namespace nlgf {

struct AmplitudeRequest {
  /// 1 lists the loops and counterterms.
  int loops = 0;
  /// Where the tree diagrams are evaluated, if at all.
  std::optional<amplitudes::Collision> collision;
  /// Whether |M|^2 is wanted in closed form.
  bool formula = false;
};

DiagramListing list_diagrams(const amplitudes::UnfoldedModel& model,
                             const amplitudes::Process& process, const AmplitudeRequest& request);

/// The closed form of a listing, as an equation for LaTeX.
std::string formula_as_latex(const DiagramListing& listing, const VertexTable& table);

} // namespace nlgf
