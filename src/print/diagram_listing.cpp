#include "print/diagram_listing.h"

#include "base/strings.h"
#include "print/amplitude_drawing.h"
#include "print/page.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace nlgf {
namespace {

/// With no more digits than the error leaves.
std::string real_text(double value, double error, double most_digits) {
  const double digits = std::floor(std::log10(std::abs(value))) - std::ceil(std::log10(error)) + 1;
  return fmt::format("{:.{}g}", value, static_cast<int>(std::clamp(digits, 1.0, most_digits)));
}

/// Leaves out a part that is only rounding.
std::string complex_text(const amplitudes::Rounded& z) {
  const auto part = [&](double value) {
    const bool noise = std::abs(value) <= std::max(z.error, 1e-12 * std::abs(z.value));
    return noise ? "" : real_text(value, z.error, 9);
  };
  const std::string real = part(z.value.real());
  const std::string imaginary = part(z.value.imag());
  if (imaginary.empty()) {
    return real.empty() ? "0" : real;
  }
  return (real.empty() ? "" : real + (z.value.imag() > 0 ? " +" : " ")) + imaginary + " i";
}

} // namespace

void add_numbers(DiagramListing& listing, const amplitudes::NumericAmplitude& numbers,
                 bool coloured) {
  for (const amplitudes::Rounded& value : numbers.values) {
    listing.values.push_back(complex_text(value));
  }
  listing.squared = numbers.squared;
  std::string states = "helicities ";
  for (const int helicity : numbers.helicities) {
    states += helicity > 0 ? '+' : helicity < 0 ? '-' : '0';
  }
  states += coloured ? fmt::format(" and colours {}", fmt::join(numbers.colours, ",")) : "";
  const std::string squared =
      numbers.squared == 0 ? "0" : real_text(numbers.squared, numbers.squared_error, 10);
  listing.footer = {"M = " + complex_text(numbers.sum) + " for " + states,
                    "|M|^2 = " + squared + ", summed over final and averaged over initial states"};
  for (std::size_t k = 0; k < numbers.squared_by_order.size(); ++k) {
    const double part = numbers.squared_by_order[k];
    // The orders are told apart by sums that cancel, which costs a digit or two.
    const double error = 30 * std::max(numbers.squared_error, 1e-16 * numbers.squared);
    listing.footer.push_back(fmt::format(
        "  order {}: {}{}", k, std::abs(part) <= error ? "0" : real_text(part, error, 10),
        2 * k < numbers.squared_by_order.size() ? "" : "   (incomplete)"));
  }
  if (numbers.sum.error > 1e-9 * std::abs(numbers.sum.value) ||
      numbers.squared_error > 1e-9 * numbers.squared) {
    listing.footer.push_back(fmt::format("Rounding errors: up to {:.1g} in M, and {:.1g} in |M|^2",
                                         numbers.sum.error, numbers.squared_error));
  }
}

std::string print_closed_form(const amplitudes::ClosedForm& form, const Notation& notation) {
  Formula formula;
  for (const Factorisation& part : form.squared) {
    formula.push_back(lay_out(part.monomial).front());
    for (const auto& [factor, exponent] : part.factors) {
      formula.back().factors.push_back({.bracket = lay_out(factor), .exponent = exponent});
    }
  }
  return notation.print(formula);
}

void add_formula(DiagramListing& listing, const amplitudes::ClosedForm& form,
                 const Typography& typography, const amplitudes::Process& process) {
  std::vector<std::string>& lines = listing.footer;
  lines.push_back("|M|^2 = " + print_closed_form(form, typography));
  for (const Parameter& coupling : form.abbreviations) {
    lines.push_back(coupling.name + " = " + typography.print(coupling.definitions.front().value));
  }
  lines.emplace_back(
      "|M|^2 is summed over final and averaged over initial states, and has no widths.");
  if (const std::vector<std::string>& names = form.invariants; !names.empty()) {
    lines.push_back(fmt::format("{} = (p1 {} p2)^2, {} = (p1 - p3)^2 and {} = (p1 - p4)^2.",
                                names[0], process.incoming == 2 ? '+' : '-', names[1], names[2]));
  }
  std::set<std::string> cancelled;
  for (const std::vector<std::string>& names : listing.gauge_parameters) {
    std::ranges::copy_if(names, std::inserter(cancelled, cancelled.end()),
                         [&](const std::string& name) {
                           return !form.gauge_parameters.contains(name) &&
                                  typography.parameters().find(name) != nullptr;
                         });
  }
  if (!cancelled.empty()) {
    lines.push_back(fmt::format("Gauge parameters that cancel: {}", fmt::join(cancelled, " ")));
  }
  if (!form.gauge_parameters.empty()) {
    lines.push_back(
        fmt::format("Gauge parameters that REMAIN: {}", fmt::join(form.gauge_parameters, " ")));
  }
}

std::string listing_as_text(const amplitudes::UnfoldedModel& model,
                            const amplitudes::Process& process, const DiagramListing& listing) {
  std::vector<std::array<std::string, 3>> rows{
      {"diagram", "gauge parameters", listing.values.empty() ? "" : "value"}};
  std::array<std::size_t, 2> widths{rows[0][0].size(), rows[0][1].size()};
  for (std::size_t k = 0; k < listing.diagrams.all.size(); ++k) {
    rows.push_back({describe_diagram(model, listing.diagrams, listing.diagrams.all[k]),
                    joined(listing.gauge_parameters[k], " "),
                    listing.values.empty() ? "" : listing.values[k]});
    widths = {std::max(widths[0], rows.back()[0].size()),
              std::max(widths[1], rows.back()[1].size())};
  }
  std::string text = on_one_line(process_name(model, process)) + ": " + listing.heading + "\n";
  for (std::size_t k = 0; k < rows.size() && rows.size() > 1; ++k) {
    const std::string row =
        fmt::format("{:>5}  {:<{}}  {:<{}}  {}", k == 0 ? "" : std::to_string(k), rows[k][0],
                    widths[0], rows[k][1], widths[1], rows[k][2]);
    text += on_one_line(row.substr(0, row.find_last_not_of(' ') + 1)) + "\n";
  }
  return text + joined(listing.footer, "\n") + (listing.footer.empty() ? "" : "\n");
}

std::string listing_as_html(const amplitudes::UnfoldedModel& model,
                            const amplitudes::Process& process, const DiagramListing& listing) {
  std::string body = "<p>" + html_escape(listing.heading + " of " + model.table().name) + "</p>\n";
  for (const std::string& line : listing.footer) {
    body += "<p>" + html_escape(line) + "</p>\n";
  }
  body += "<div class=\"cards\">\n";
  for (std::size_t k = 0; k < listing.diagrams.all.size(); ++k) {
    const amplitudes::Diagram& diagram = listing.diagrams.all[k];
    body += fmt::format("<article><h3>{} <small>{}</small></h3>{}<p>", k + 1,
                        html_escape(describe_diagram(model, listing.diagrams, diagram)),
                        draw_diagram(model, process, listing.diagrams, diagram));
    for (const std::string& name : listing.gauge_parameters[k]) {
      body += "<span class=\"gaugeterm\">" + html_escape(name) + "</span> ";
    }
    body += (listing.values.empty() ? "" : listing.values[k]) + "</p></article>\n";
  }
  return html_page({process_name(model, process), body + "</div>\n",
                    "svg { display: block; margin: .6rem auto; }\n"
                    "svg text.leg { font: 9px system-ui, sans-serif; opacity: .6; }\n"});
}

} // namespace nlgf
