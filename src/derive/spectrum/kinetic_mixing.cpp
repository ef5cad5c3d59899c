#include "derive/spectrum/kinetic_mixing.h"

#include "base/strings.h"
#include "derive/spectrum/frame.h"

#include <algorithm>

namespace nlgf {

bool has_kinetic_mixing(const Lagrangian& lagrangian) {
  const auto group_of = [&](const FieldFactor& factor) {
    return std::ranges::find_if(lagrangian.groups, [&](const Group& group) {
      return std::ranges::count(group.potentials, factor.field) != 0;
    });
  };
  return std::ranges::any_of(lagrangian.terms, [&](const LagrangianTerm& term) {
    return std::ranges::any_of(term.value, [&](const FieldTerm& part) {
      const auto& factors = part.first.factors;
      return part.first.field_count() == 2 && factors.size() == 2 &&
             group_of(factors[0]) != group_of(factors[1]) &&
             std::max(group_of(factors[0]), group_of(factors[1])) != lagrangian.groups.end();
    });
  });
}

std::vector<Warning> mix_gauge_bosons(const QuadraticForm& form, SpectrumFormulas& formulas) {
  Lagrangian& lagrangian = formulas.lagrangian;
  const Spectrum& fields = lagrangian.fields;
  std::vector<FieldState> states;
  for (const Field field : lagrangian.particles()) {
    if (fields[field].self_conjugate && fields[field].indices.empty() &&
        std::ranges::count(lagrangian.fixings, field, &GaugeFixing::vector) != 0 &&
        !is_mixed(field, lagrangian.mixings)) {
      states.push_back({field});
    }
  }
  std::vector<Warning> warnings;
  if (states.empty()) {
    return warnings;
  }
  for (const Positions& set : connected_sets(form.kinetic_matrix(states, Chirality::none),
                                             all_positions(states.size()), formulas)) {
    if (set.size() == 1) {
      continue;
    }
    Mixing& mixing = lagrangian.mixings.emplace_back();
    std::vector<std::string> names;
    for (const std::size_t k : set) {
      const Field field = states[k].field;
      names.push_back(fields.name(field));
      mixing.places.push_back({field, {}, names.back()});
      mixing.place = lagrangian.place_of(field);
      GaugeFixing& fixing = *std::ranges::find(lagrangian.fixings, field, &GaugeFixing::vector);
      fixing.function.erase_if([](const FieldTerm& term) { return term.first.field_count() == 1; });
      fixing.derived = std::max(fixing.derived, GaugeFixing::Derived::rxi);
    }
    const std::string list = "(" + joined(names, ", ") + ")";
    warnings.push_back({"the kinetic terms mix " + list +
                            ", so their masses and the linear terms of their gauge fixing are "
                            "derived, in place of those that are declared",
                        mixing.place,
                        "--spectrum shows them; to name them, write: mix " + list + " -> " + list +
                            " { masses (...) }, and gaugefix V = rxi"});
  }
  return warnings;
}

} // namespace nlgf
