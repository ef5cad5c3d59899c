#include "base/strings.h"
#include "formats/feynarts/notation.h"
#include "formats/feynarts/sections.h"

#include <algorithm>

namespace nlgf::feynarts {
namespace {

/// The condition is false, so FeynArts' own definition follows. It prints, since a Message would
/// abort the loading of an add-on that works with the stock file.
constexpr const char* report_of_misses =
    R"((* ReplaceCouplings matches legs in their order, and would skip a miss in silence. *)

If[ ValueQ[$FeynArts] && FreeQ[DownValues[ReplaceCouplings], NLGF$Report],
  NLGF$Report[ legs_C ] := If[ GetCouplings[legs] === {},
    Print["Warning: ReplaceCouplings skips ", ToString[legs, InputForm],
      ": M$CouplingMatrices has no coupling with these legs in this order."] ];
  PrependTo[ DownValues[ReplaceCouplings],
    HoldPattern[ReplaceCouplings[changes__Equal] /;
      (Cases[Hold[changes], Equal[legs_C, _] :> NLGF$Report[legs]]; False)] :> Null ] ]

)";

} // namespace

std::string alias_section(const Names& names) {
  std::string text;
  for (const Renaming& renaming : names.renamings()) {
    if (renaming.has_alias) {
      text += "If[ ValueQ[" + renaming.wanted + "], " + renaming.given + " = " + renaming.wanted +
              ", " + renaming.wanted + " = " + renaming.given + " ]\n";
    }
  }
  return text.empty()
             ? ""
             : "(* FormCalc's Fortran cannot have these names. Scripts may still use them. "
               "*)\n\n" +
                   text + "\n";
}

std::string helper_section(const VertexTable& table, const Names& names) {
  const WolframNotation notation(table, names);
  FeynArtsStyle style{.helpers = table.feynarts.helpers};
  style.keep_helpers_of(table.parameters);
  std::string text;
  for (const Parameter& helper : style.helpers) {
    const std::string symbol = symbol_for(helper.name);
    if (!names.is_free(symbol)) {
      continue;
    }
    std::vector<std::string> lines;
    for (const Definition& definition : helper.definitions) {
      lines.push_back(notation.parameter(helper.name, definition.pattern, "_") +
                      (definition.value.to_rational() ? " = " : " := ") +
                      wrapped(notation.as_sum(definition.value), 4));
    }
    // A script may have a number of that name, which cannot take definitions.
    text += helper.ranges.empty()
                ? joined(lines, "; ") + "\n\n"
                : "If[ Head[" + symbol + "] === Symbol,\n  " + joined(lines, ";\n  ") + " ]\n\n";
  }
  return text.empty() ? "" : "(* For scripts and add-on model files. *)\n\n" + text;
}

std::string add_on_section(const VertexTable& table, const Projection& projection) {
  const auto is_reordered = [&](const CouplingRows& coupling) {
    FeynArtsStyle style;
    style.keep_leg_order(coupling.legs, table.spectrum);
    return !style.leg_orders.empty();
  };
  return std::ranges::any_of(projection.couplings, is_reordered) ? report_of_misses : "";
}

} // namespace nlgf::feynarts
