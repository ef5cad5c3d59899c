#include "formats/formcalc/variables.h"

#include "algebra/index_values.h"
#include "base/strings.h"
#include "formats/error_at_name.h"

#include <algorithm>
#include <array>

namespace nlgf::formcalc {
namespace {

/// The limit of Fortran 2003.
constexpr std::size_t longest_name = 63;

/// The intrinsic functions that the generated code calls where the variables are in scope.
constexpr auto intrinsics =
    std::to_array<std::string_view>({"abs", "sum", "sqrt", "sin", "cos", "tan", "asin", "acos",
                                     "atan", "exp", "log", "dble", "dimag", "dconjg"});

std::string in_lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  return text;
}

std::string with_brackets(const Variable& variable, std::vector<std::string> indices) {
  std::rotate(indices.begin(), indices.begin() + static_cast<std::ptrdiff_t>(variable.rotation),
              indices.end());
  return indices.empty() ? variable.name : variable.name + "(" + joined(indices, ",") + ")";
}

/// The expressions that FeynArts and FormCalc put into amplitudes.
std::vector<Expr> amplitude_parts(const VertexTable& table) {
  std::vector<Expr> parts;
  for (const Vertex& vertex : table.vertices) {
    for (const Coupling& coupling : vertex.orders) {
      for (const auto& [structure, coefficient] : coupling) {
        parts.push_back(coefficient);
      }
    }
  }
  for (const Particle& particle : table.spectrum.particles) {
    parts.push_back(particle.mass);
    parts.push_back(particle.xi);
  }
  for (const Parameter& parameter : table.parameters.all()) {
    for (const Definition& definition : parameter.definitions) {
      if (parameter.order > 0) {
        parts.push_back(definition.value);
      }
    }
  }
  return parts;
}

std::vector<Expr> definition_parts(const ParameterTable& parameters) {
  std::vector<Expr> parts;
  for (const Parameter& parameter : parameters.all()) {
    for (const Definition& definition : parameter.definitions) {
      parts.push_back(definition.value);
      if (definition.pattern.size() == parameter.ranges.size()) {
        parts.push_back(symbol(parameter.name, definition.pattern));
      }
    }
  }
  for (const Diagonalisation& problem : parameters.diagonalisations) {
    parts.push_back(problem.mass);
    parts.insert(parts.end(), problem.mixings.begin(), problem.mixings.end());
    for (const std::vector<Expr>& row : problem.matrix) {
      parts.insert(parts.end(), row.begin(), row.end());
    }
  }
  return parts;
}

/// The parameter atoms of `parts` without conjugation, each once, in an order by content.
std::vector<AtomId> parameter_atoms(const std::vector<Expr>& parts) {
  std::set<AtomId> found;
  for (const Expr& part : parts) {
    for_each_atom(part, [&](const Atom& used) {
      if (used.kind == AtomKind::parameter && used.name != "Pi") {
        found.insert(intern({.name = used.name, .indices = used.indices}));
      }
    });
  }
  std::vector<AtomId> sorted(found.begin(), found.end());
  std::ranges::sort(sorted, [](AtomId a, AtomId b) { return std::is_lt(compare_atoms(a, b)); });
  return sorted;
}

} // namespace

std::string Variable::entry(const Indices& indices) const {
  std::vector<std::string> values;
  for (std::size_t k = 0; k < indices.size(); ++k) {
    if (indices.size() != bounds.size() || indices[k].id < bounds[k].first ||
        indices[k].id > bounds[k].second) {
      throw ErrorAtName(parameter, "the ranges of the indices of " + symbol + " are not known");
    }
    values.push_back(std::to_string(indices[k].id));
  }
  return with_brackets(*this, std::move(values));
}

std::string Variable::declaration() const {
  std::vector<std::string> ranges;
  ranges.reserve(bounds.size());
  for (const auto& [lowest, highest] : bounds) {
    ranges.push_back((lowest == 1 ? "" : std::to_string(lowest) + ":") + std::to_string(highest));
  }
  return with_brackets(*this, std::move(ranges));
}

std::vector<Indices> Variable::all_indices() const {
  std::vector<Indices> all(1);
  for (const auto& [lowest, highest] : bounds) {
    std::vector<Indices> longer;
    expect_few_terms(all.size() * static_cast<std::size_t>(highest - lowest + 1));
    for (const Indices& start : all) {
      for (int value = lowest; value <= highest; ++value) {
        longer.emplace_back(start).push_back(Index::value(value));
      }
    }
    all = std::move(longer);
  }
  return all;
}

Variables::Variables(const VertexTable& table, const feynarts::Names& names)
    : parameters_(table.parameters) {
  const std::vector<AtomId> in_amplitudes = parameter_atoms(amplitude_parts(table));
  std::vector<AtomId> used = parameter_atoms(definition_parts(parameters_));
  used.insert(used.end(), in_amplitudes.begin(), in_amplitudes.end());
  for (const AtomId id : used) {
    // A table need not declare a real input.
    if (parameters_.find(atom(id).name) == nullptr) {
      parameters_.add({.name = atom(id).name, .ranges = std::vector<int>(atom(id).indices.size())});
    }
  }
  for (const Parameter& parameter : parameters_.all()) {
    if (parameter.order == 0) {
      add(parameter, names.parameter(parameter.name));
    }
  }
  for (const AtomId id : used) {
    widen(atom(id).name, atom(id).indices);
  }
  for (const AtomId id : in_amplitudes) {
    for_each_entry(id, [&](AtomId entry) { in_amplitudes_.insert(entry); });
  }
  add_abbreviations(*this);
}

void Variables::add(const Parameter& parameter, const std::string& symbol) {
  Variable variable{parameter.name, symbol, symbol, parameter.complex};
  for (const int range : parameter.ranges) {
    variable.bounds.emplace_back(1, std::max(range, 1));
  }
  const auto split = static_cast<std::size_t>(parameter.feynarts_split);
  if (constexpr std::string_view head = "GaugeXi["; symbol.starts_with(head)) {
    variable.name = "GaugeXi_" + symbol.substr(head.size(), symbol.size() - head.size() - 1);
  } else if (split > 0 && split < parameter.ranges.size()) {
    // ModelSpecific.m turns USf[t, g][a, b] into USf[a, b, t, g], and UASf likewise.
    if ((symbol == "USf" && split == 2) || (symbol == "UASf" && split == 1)) {
      variable.rotation = split;
    } else {
      variable.split = split;
      variable.name += '_';
    }
  }
  add(std::move(variable));
}

void Variables::add(Variable variable) {
  const std::string lower = in_lower_case(variable.name);
  const std::string hint = "rename it, or give it another name there: { feynarts NAME }";
  if (lower.size() > longest_name || lower.find('$') != std::string::npos ||
      std::ranges::count(intrinsics, lower) != 0) {
    throw ErrorAtName(variable.parameter, "'" + variable.name + "' cannot be a name in Fortran",
                      hint);
  }
  if (const auto [known, fresh] = names_.emplace(lower, variables_.size()); !fresh) {
    const Variable& rival = variables_[known->second];
    throw ErrorAtName(rival.parameter,
                      "'" + rival.name + "' and " + (variable.abbreviation ? "FormCalc's '" : "'") +
                          variable.name + "' are one name in Fortran",
                      hint);
  }
  positions_[variable.parameter] = variables_.size();
  variables_.push_back(std::move(variable));
}

/// A .mod file does not state the range of an index that is only ever a number.
void Variables::widen(const std::string& parameter, const Indices& indices) {
  const auto position = positions_.find(parameter);
  if (position == positions_.end()) {
    return;
  }
  auto& bounds = variables_[position->second].bounds;
  if (indices.size() != bounds.size()) {
    throw ErrorAtName(parameter, "'" + parameter + "' appears with different numbers of indices",
                      "a Fortran array has a fixed number");
  }
  for (std::size_t k = 0; k < bounds.size(); ++k) {
    const Index index = indices[k];
    bounds[k].first = std::min<int>(bounds[k].first, index.is_value() ? index.id : 1);
    bounds[k].second = std::max<int>(bounds[k].second, index.is_value() ? index.id : index.range);
  }
}

const Variable& Variables::of(const std::string& parameter) const {
  const auto position = positions_.find(parameter);
  if (position == positions_.end()) {
    throw ErrorAtName(parameter, "a parameter depends on the renormalisation constant '" +
                                     parameter + "', which has no value before a loop is computed");
  }
  return variables_[position->second];
}

const Variable* Variables::with_symbol(std::string_view symbol) const {
  const auto found = std::ranges::find(variables_, symbol, &Variable::symbol);
  return found == variables_.end() ? nullptr : &*found;
}

void Variables::abbreviate(Variable variable, std::vector<Definition> definitions) {
  if (with_symbol(variable.symbol) != nullptr) {
    return;
  }
  // No parameter of a model has a backquote in its name.
  variable.parameter = "FormCalc`" + variable.symbol;
  variable.name = variable.symbol;
  variable.abbreviation = true;
  parameters_.add({.name = variable.parameter,
                   .role = ParameterRole::derived,
                   .ranges = std::vector<int>(variable.bounds.size()),
                   .definitions = std::move(definitions),
                   .complex = variable.complex});
  add(std::move(variable));
}

} // namespace nlgf::formcalc
