#include "amplitude/coupling_names.h"

#include "algebra/formula.h"

#include <algorithm>

namespace nlgf::amplitudes {

std::set<std::string> gauge_parameters_in(const Expr& expr, const ParameterTable& parameters) {
  std::set<std::string> names = parameters.dependencies(expr);
  std::erase_if(names, [&](const std::string& name) {
    return parameters.find(name) == nullptr || !parameters.find(name)->gauge;
  });
  return names;
}

Expr CouplingNames::abbreviated(const Expr& coupling) {
  std::map<std::string, std::pair<Expr, Expr>> by_gauge_factor;
  for (const Term& term : coupling.terms()) {
    Expr factor = 1;
    for (const Power power : powers(term.monomial)) {
      const Expr own(power.atom, power.exponent);
      factor *= gauge_parameters_in(own, parameters_).empty() ? 1 : own;
    }
    auto& [known, rest] = by_gauge_factor[to_string(factor)];
    known = factor;
    rest += Expr(term) / factor;
  }
  Expr sum;
  for (const auto& [text, parts] : by_gauge_factor) {
    bool has_entries = false;
    for_each_atom(parts.second, [&](const Atom& found) { has_entries |= !found.indices.empty(); });
    sum += parts.first *
           (has_entries && parts.second.terms().size() > 1 ? name_for(parts.second) : parts.second);
  }
  return sum;
}

Expr CouplingNames::name_for(const Expr& coupling) {
  const Expr factor = common_factor({coupling});
  const Expr rest = without_factor(coupling, factor);
  for (const Parameter& known : abbreviations_) {
    const Expr& value = known.definitions.front().value;
    for (const int sign : {1, -1}) {
      if (rest == sign * value || rest == sign * parameters_.conjugate(value)) {
        return sign * factor * symbol(known.name, {}, rest != sign * value);
      }
    }
  }
  std::string name = "c1";
  for (int number = 2; parameters_.find(name) != nullptr; ++number) {
    name = "c" + std::to_string(number);
  }
  abbreviations_.push_back({.name = name,
                            .role = ParameterRole::derived,
                            .definitions = {{{}, rest}},
                            .complex = parameters_.conjugate(rest) != rest});
  parameters_.add(abbreviations_.back());
  return factor * symbol(name);
}

} // namespace nlgf::amplitudes
