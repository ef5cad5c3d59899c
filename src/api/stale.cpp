#include "api/stale.h"

#include "api/diff_report.h"
#include "api/load.h"
#include "api/paths.h"
#include "base/source.h"

namespace nlgf {

std::string stale_report(const std::string& path, const VertexTable& fresh,
                         const std::string& generic, bool colour) {
  const std::string extension = extension_of(path);
  if (extension != ".mod" && extension != ".vtx" && extension != ".json") {
    return "";
  }
  try {
    LoadOptions options{.generic = generic, .quiet = true, .keep_switches = true};
    options.reports_findings = true;
    LoadedTable old = read_table(read_source(path), options);
    ComparedTable now{fresh};
    // An order that came or went is a change too.
    now.table.counterterm_order = std::max(fresh.counterterm_order, old.table.counterterm_order);
    old.table.counterterm_order = now.table.counterterm_order;
    old.complete_order.reset();
    // The fresh table goes first, so that the report has the model's own names and phases.
    Comparison comparison = compare(now, old);
    const DiffSides sides{"the model", path, {}, {fresh.findings, old.table.findings}};
    if (comparison.agree() && comparison.other_scheme.empty() && sides.unshared_faults() == 0) {
      return list_findings(sides) +
             "No vertex or propagator has changed. The change is in something else, such as "
             "names,\n"
             "classes, default values, definitions of parameters, restrictions or layout.\n";
    }
    comparison.left_out.clear();
    return list_differences(comparison, sides, colour) + summarise(comparison, sides);
  } catch (const Error& error) {
    const std::string place = error.place().to_string();
    return "Its rules cannot be compared: " + (place.empty() ? "" : place + ": ") + error.what() +
           "\n";
  }
}

} // namespace nlgf
