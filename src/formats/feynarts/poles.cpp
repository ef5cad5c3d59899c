#include "formats/feynarts/poles.h"

namespace nlgf::feynarts {
namespace {

bool is_pole(const Atom& atom) { return atom.is(Function::uv); }

bool is_constant_symbol(const Atom& atom, const ParameterTable& parameters) {
  const Parameter* parameter =
      atom.kind == AtomKind::parameter ? parameters.find(atom.name) : nullptr;
  return parameter != nullptr && parameter->order > 0;
}

bool is_pole_of_constants(const Atom& atom, const ParameterTable& parameters) {
  bool found = false;
  if (is_pole(atom)) {
    for_each_atom(atom.argument, [&](const Atom& inner) {
      found = found || is_constant_symbol(inner, parameters);
    });
  }
  return found;
}

class PoleWriter {
public:
  /// `original` must stay as it is; the new constants go to `result`.
  PoleWriter(const ParameterTable& original, ParameterTable& result)
      : original_(original), result_(result) {}

  Expr rewritten(const Expr& expr) {
    return substitute(expr, [&](const Atom& found) -> std::optional<Expr> {
      if (!is_pole_of_constants(found, original_)) {
        return std::nullopt;
      }
      const Expr pole = pole_of(found.argument);
      return found.conjugated ? result_.conjugate(pole) : pole;
    });
  }

private:
  /// Terms without a constant or a condition are finite.
  Expr pole_of(const Expr& expr) {
    Expr of_constants;
    Expr of_conditions;
    for (const Term& term : expr.terms()) {
      bool has_constant = false;
      bool has_condition = false;
      for_each_atom(Expr(term), [&](const Atom& found) {
        has_constant = has_constant || is_pole(found) || is_constant_symbol(found, original_);
        has_condition = has_condition || found.kind == AtomKind::condition;
      });
      if (has_constant) {
        of_constants += Expr(term);
      } else if (has_condition) {
        of_conditions += Expr(term);
      }
    }
    const Expr poles = substitute(of_constants, [&](const Atom& found) -> std::optional<Expr> {
      if (!is_constant_symbol(found, original_) || is_minimal(found.name)) {
        return std::nullopt;
      }
      return symbol(pole_constant(found.name), found.indices, found.conjugated);
    });
    return rewritten(poles) +
           (of_conditions.is_zero() ? Expr() : function(Function::uv, of_conditions));
  }

  /// Whether the constant is its own pole, as a new one is.
  [[nodiscard]] bool is_minimal(const std::string& name) const {
    const std::vector<Definition>& definitions = original_.find(name)->definitions;
    const auto only = definitions.size() == 1 ? definitions[0].value.to_atom() : std::nullopt;
    return only && is_pole(atom(*only));
  }

  const std::string& pole_constant(const std::string& name) {
    const auto [known, fresh] = poles_.try_emplace(name, name + "UV");
    if (!fresh) {
      return known->second;
    }
    while (result_.find(known->second) != nullptr) {
      known->second += 'x';
    }
    const Parameter& constant = *original_.find(name);
    result_.add({.name = known->second,
                 .role = ParameterRole::counterterm,
                 .ranges = constant.ranges,
                 .complex = constant.complex,
                 .order = constant.order,
                 .switch_name = constant.switch_name});
    for (const Definition& definition : constant.definitions) {
      const Expr pole = pole_of(definition.value);
      result_.find(known->second)->definitions.push_back({definition.pattern, pole});
    }
    return known->second;
  }

  const ParameterTable& original_;
  ParameterTable& result_;
  std::map<std::string, std::string> poles_;
};

} // namespace

bool has_poles_of_constants(const ParameterTable& parameters) {
  bool found = false;
  for (const Parameter& parameter : parameters.all()) {
    for (const Definition& definition : parameter.definitions) {
      for_each_atom(definition.value, [&](const Atom& used) {
        found = found || is_pole_of_constants(used, parameters);
      });
    }
  }
  return found;
}

VertexTable with_poles_of_conditions(VertexTable table) {
  const ParameterTable original = table.parameters;
  PoleWriter writer(original, table.parameters);
  for (const Parameter& parameter : original.all()) {
    std::vector<Definition> definitions = parameter.definitions;
    for (Definition& definition : definitions) {
      definition.value = writer.rewritten(definition.value);
    }
    table.parameters.find(parameter.name)->definitions = std::move(definitions);
  }
  return table;
}

} // namespace nlgf::feynarts
