#include "api/settings.h"

#include "algebra/default_numbers.h"
#include "algebra/formula.h"
#include "algebra/simplifier.h"
#include "base/source.h"
#include "formats/reading/checks.h"
#include "formats/reading/expression.h"
#include "table/transform.h"

#include <algorithm>

namespace nlgf {
namespace {

struct Setting {
  const Parameter* parameter = nullptr;
  Expr value;
  /// That of the value.
  Place place;
};

Setting read_setting(const std::string& text, const ParameterTable& parameters) {
  const Parameter& parameter = required_parameter(parameters, split_setting(text).first, "--set");
  const auto source = make_source("--set", text);
  const Node value = parse_expression(source, source->text.find('=') + 1);
  return {&parameter, ExpressionReader(parameters, true).scalar(value), value.place};
}

void check_setting(const Setting& setting, const ParameterTable& parameters) {
  const Parameter& parameter = *setting.parameter;
  const Expr conjugate = parameters.conjugate(setting.value);
  const auto differ = [&](const Expr& a, const Expr& b) {
    return a != b && !Simplifier(parameters).is_zero_near_defaults(a - b);
  };
  if (!parameter.complex && differ(setting.value, conjugate)) {
    throw Error(parameter.name + " is real, and this value is not", setting.place,
                "declare it { complex } in the model");
  }
  if (parameter.matrix != MatrixKind::general && differ(setting.value * conjugate, 1)) {
    throw Error(parameter.name + " is " +
                    (parameter.matrix == MatrixKind::unitary ? "unitary" : "orthogonal") +
                    ", and this multiple of the unit matrix is not",
                setting.place,
                "for other entries, declare it anew in a file that includes the model");
  }
}

/// The values hold all at once, so each may use the others.
ParameterTable with_settings(ParameterTable parameters, const std::vector<Setting>& settings) {
  for (const Setting& setting : settings) {
    Parameter& changed = *parameters.find(setting.parameter->name);
    changed.role = ParameterRole::derived;
    changed.definitions = {{{}, setting.value}};
  }
  return parameters;
}

/// The numbers that the settings give to inputs. Faults in them are left to `apply_settings`; in
/// `diff`, a name may be that of the other model.
std::map<std::string, Expr> new_defaults(const ParameterTable& parameters,
                                         const LoadOptions& options) {
  std::vector<Setting> settings;
  for (const std::string& text : options.set) {
    try {
      const Setting setting = read_setting(text, parameters);
      check_setting(setting, parameters);
      settings.push_back(setting);
    } catch (const Error&) {
      continue;
    }
  }
  std::map<std::string, Expr> defaults;
  const ParameterTable related =
      settings.empty() ? ParameterTable() : with_settings(parameters, settings);
  if (circular_parameter(related)) {
    return defaults;
  }
  for (const Setting& setting : settings) {
    const Parameter& parameter = *setting.parameter;
    const std::optional<Expr> number = at_defaults(setting.value, related);
    // A derived parameter keeps its relation while the rules are derived, unless that contradicts
    // the sign that it is given.
    const auto changes_sign = [&] {
      const auto old = default_number(symbol(parameter.name), parameters);
      const auto now = number->to_rational();
      return parameter.order == 0 && old && now && old->sign() * now->sign() < 0;
    };
    if (number && parameter.matrix == MatrixKind::general &&
        (parameter.role == ParameterRole::input || changes_sign())) {
      defaults[parameter.name] = *number;
    }
  }
  return defaults;
}

/// The parameters on which the argument of a root or another function depends.
std::set<std::string> parameters_in_functions(VertexTable table) {
  std::set<std::string> found;
  transform_expressions(table, [&](const Expr& expr) {
    for_each_atom(expr, [&](const Atom& used) {
      if (used.is(Function::sqrt) || used.is(Function::log)) {
        found.merge(table.parameters.dependencies(used.argument));
      }
    });
    return expr;
  });
  return found;
}

} // namespace

const Parameter* parameter_named(const ParameterTable& parameters, const std::string& name) {
  if (const Parameter* own = parameters.find(name)) {
    return own;
  }
  const auto found = std::ranges::find(parameters.all(), name, &Parameter::feynarts_name);
  return name.empty() || found == parameters.all().end() ? nullptr : &*found;
}

std::pair<std::string, std::string> split_setting(const std::string& setting) {
  const std::size_t sign = setting.find('=');
  std::string name = setting.substr(0, sign);
  std::erase(name, ' ');
  if (sign == std::string::npos || name.empty()) {
    throw Error("--set needs NAME=VALUE, not '" + setting + "'");
  }
  return {name, setting.substr(sign + 1)};
}

const Parameter& required_parameter(const ParameterTable& parameters, const std::string& name,
                                    const char* flag) {
  const Parameter* parameter = parameter_named(parameters, name);
  if (parameter == nullptr) {
    const std::string guess = did_you_mean(name, parameters.names());
    throw Error(std::string(flag) + ": the model has no parameter '" + name + "'", {},
                guess.empty() ? "if it is a 'let', replace that in a file which includes the model"
                              : guess);
  }
  return *parameter;
}

void apply_settings(VertexTable& table, const LoadOptions& options) {
  std::vector<Setting> settings;
  std::map<std::string, Expr> values;
  for (const std::string& text : options.set) {
    if (!is_preset(text)) {
      const Setting& setting = settings.emplace_back(read_setting(text, table.parameters));
      check_setting(setting, table.parameters);
      values[setting.parameter->name] = setting.value;
    }
  }
  if (values.empty()) {
    return;
  }
  if (const auto name = circular_parameter(with_settings(table.parameters, settings))) {
    throw Error("--set: " + *name + " would depend on itself");
  }
  set_parameters(table, values);
}

void derive_for_settings(const LoadOptions& options,
                         FunctionRef<ParameterTable(const CompileOptions&)> derive) {
  CompileOptions chosen = compile_options(options);
  const ParameterTable parameters = derive(chosen);
  chosen.defaults = new_defaults(parameters, options);
  // A gauge parameter is in no root and no relation of the gauge-invariant terms.
  std::erase_if(chosen.defaults,
                [&](const auto& entry) { return parameters.find(entry.first)->gauge; });
  if (chosen.defaults.empty()) {
    return;
  }
  chosen.note = nullptr;
  try {
    derive(chosen);
  } catch (const Error& error) {
    warn(options, {std::string("with the values of --set, ") + error.what(), error.place(),
                   "the rules are those of the default numbers, with the values put in"});
  }
}

void warn_of_changed_signs(const VertexTable& table, const LoadOptions& options) {
  for (const auto& [name, value] : new_defaults(table.parameters, options)) {
    const Parameter& parameter = *table.parameters.find(name);
    const std::optional<Rational> number = value.to_rational();
    if (number && number->sign() < 0 && !may_be_negative(parameter) &&
        parameters_in_functions(table).contains(name)) {
      warn(options, {"this table takes " + name + " as positive under a root, and --set does not",
                     {},
                     "a vertex may be missing; set it in the .lag file that the table came from"});
    }
  }
}

} // namespace nlgf
