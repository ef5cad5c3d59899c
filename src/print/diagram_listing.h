#pragma once

#include "amplitude/amplitude.h"
#include "amplitude/closed_form.h"
#include "print/typography.h"

namespace nlgf {

/// The diagrams of a process, and what is said of each.
struct DiagramListing {
  amplitudes::Diagrams diagrams;
  std::string heading;
  std::vector<std::vector<std::string>> gauge_parameters;
  std::vector<std::string> values;
  std::vector<std::string> footer;
  /// |M|^2 as a number, and as a formula.
  std::optional<double> squared;
  std::optional<amplitudes::ClosedForm> formula;
};

/// Adds the value of each diagram, and the lines about M and |M|^2.
void add_numbers(DiagramListing& listing, const amplitudes::NumericAmplitude& numbers,
                 bool coloured);

std::string print_closed_form(const amplitudes::ClosedForm& form, const Notation& notation);

/// Adds the lines with |M|^2, its invariants, and the gauge parameters that cancel from it.
void add_formula(DiagramListing& listing, const amplitudes::ClosedForm& form,
                 const Typography& typography, const amplitudes::Process& process);

std::string listing_as_text(const amplitudes::UnfoldedModel& model,
                            const amplitudes::Process& process, const DiagramListing& listing);
std::string listing_as_html(const amplitudes::UnfoldedModel& model,
                            const amplitudes::Process& process, const DiagramListing& listing);

} // namespace nlgf
