#pragma once

#include "print/diagram_listing.h"

namespace nlgf {

struct AmplitudeRequest {
  /// 1 lists the loops and counterterms.
  int loops = 0;
  /// Where the tree diagrams are evaluated, if at all.
  std::optional<amplitudes::Collision> collision;
};

DiagramListing list_diagrams(const amplitudes::UnfoldedModel& model,
                             const amplitudes::Process& process, const AmplitudeRequest& request);

} // namespace nlgf
