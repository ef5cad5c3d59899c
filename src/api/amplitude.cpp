#include "api/amplitude.h"

#include "amplitude/equal_legs.h"
#include "amplitude/gauge_dependence.h"
#include "check/loop_check.h"
#include "loop/renormalisation.h"
#include "print/tex_typography.h"

#include <fmt/format.h>

namespace nlgf {
namespace {

void require_symmetric_vertices(const amplitudes::UnfoldedModel& model,
                                const amplitudes::Diagrams& diagrams, ExactPoint& point) {
  std::set<amplitudes::VertexId> vertices;
  for (const amplitudes::Diagram& diagram : diagrams.all) {
    std::ranges::copy(diagrams.vertices(diagram), std::inserter(vertices, vertices.end()));
  }
  for (const amplitudes::VertexId vertex : vertices) {
    if (!amplitudes::is_symmetric(model.vertex(vertex), model.table().spectrum, point)) {
      throw Error("the vertex " + model.vertex_name(vertex) +
                  " is not symmetric in its equal legs, so it has no one value");
    }
  }
}

} // namespace

DiagramListing list_diagrams(const amplitudes::UnfoldedModel& model,
                             const amplitudes::Process& process, const AmplitudeRequest& request) {
  amplitudes::Gauges gauges(model, 1);
  amplitudes::ExactCouplings& couplings = gauges.base().couplings;
  DiagramListing listing;
  const auto count = [&](const char* what, bool counterterms) {
    const auto number = std::ranges::count_if(listing.diagrams.all, [&](const auto& diagram) {
      return (diagram.kind == amplitudes::Diagram::Kind::counterterm) == counterterms;
    });
    return fmt::format("{} {} diagram{}", number, what, number == 1 ? "" : "s");
  };
  if (request.loops > 0) {
    if (process.legs.size() > amplitudes::most_loop_legs) {
      throw Error("loops are listed for up to six particles");
    }
    amplitudes::Renormalisation<ExactComplex> constants(couplings, couplings,
                                                        amplitudes::random_regulator(1));
    listing.diagrams = one_loop_diagrams(process.legs, couplings, constants.shifted_scalars());
    std::erase_if(listing.diagrams.all, [](const auto& diagram) { return diagram.on_leg; });
    listing.gauge_parameters = gauge_parameters_held(model, listing.diagrams);
    listing.heading = count("loop", false) + " and " + count("counterterm", true);
    return listing;
  }
  listing.diagrams = tree_diagrams(process.legs, couplings);
  listing.gauge_parameters = gauge_dependence(process, listing.diagrams, gauges);
  listing.heading = count("tree", false);
  if (request.collision || request.formula) {
    require_symmetric_vertices(model, listing.diagrams, gauges.base().point);
  }
  if (request.collision) {
    add_numbers(
        listing, numeric_amplitude(model, process, listing.diagrams, *request.collision),
        std::ranges::any_of(process.legs, [&](auto leg) { return model[leg].colours > 1; }));
  }
  if (request.formula) {
    listing.formula = closed_form(model, process, listing.diagrams);
    add_formula(listing, *listing.formula, Typography(model.table()), process);
  }
  return listing;
}

std::string formula_as_latex(const DiagramListing& listing, const VertexTable& table) {
  const TexTypography typography(table.parameters, table.spectrum);
  std::string text =
      "\\overline{|\\mathcal{M}|^2} = " + print_closed_form(listing.formula.value(), typography);
  for (const Parameter& coupling : listing.formula->abbreviations) {
    text += ",\\\\\n" + typography.print(symbol(coupling.name)) + " = " +
            typography.print(coupling.definitions.front().value);
  }
  return text + "\n";
}

} // namespace nlgf
