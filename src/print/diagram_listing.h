#pragma once

#include "amplitude/amplitude.h"

namespace nlgf {

/// The diagrams of a process, and what is said of each.
struct DiagramListing {
  amplitudes::Diagrams diagrams;
  std::string heading;
  std::vector<std::vector<std::string>> gauge_parameters;
  std::vector<std::string> values;
  std::vector<std::string> footer;
};

/// Adds the value of each diagram, and the lines about M and |M|^2.
void add_numbers(DiagramListing& listing, const amplitudes::NumericAmplitude& numbers,
                 bool coloured);

std::string listing_as_text(const amplitudes::UnfoldedModel& model,
                            const amplitudes::Process& process, const DiagramListing& listing);
std::string listing_as_html(const amplitudes::UnfoldedModel& model,
                            const amplitudes::Process& process, const DiagramListing& listing);

} // namespace nlgf
