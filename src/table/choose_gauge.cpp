#include "table/choose_gauge.h"

#include "algebra/formula.h"
#include "algebra/simplifier.h"
#include "base/error.h"
#include "base/strings.h"
#include "table/transform.h"
#include "table/unitary_gauge.h"

#include <algorithm>

namespace nlgf {
namespace {

bool is_free_gauge_parameter(const Parameter* parameter) {
  return parameter != nullptr && parameter->gauge && parameter->role == ParameterRole::input;
}

/// Whether `expr` equals `value` once the parameters `names` do.
bool becomes(const Expr& expr, const Expr& value, const std::set<std::string>& names,
             ParameterTable parameters) {
  for (const std::string& name : names) {
    Parameter& parameter = *parameters.find(name);
    Indices pattern;
    for (const int range : parameter.ranges) {
      pattern.push_back(Index::leg(0, pattern.size(), range));
    }
    parameter.role = ParameterRole::derived;
    parameter.definitions = {{pattern, value}};
  }
  try {
    return Simplifier(parameters).is_zero(expr - value);
  } catch (const Error&) {
    return false; // It has a pole there.
  }
}

/// The parameters that must be `value` for each xi to be that.
std::map<std::string, Expr> values_for_xi(const VertexTable& table, int value,
                                          const std::string& option) {
  const ParameterTable& parameters = table.parameters;
  std::map<std::string, Expr> values;
  for (const Particle& particle : table.spectrum.particles) {
    if (particle.kind != ParticleKind::vector || particle.unitary || particle.xi == Expr(value)) {
      continue;
    }
    const std::set<std::string> used = parameters.dependencies(particle.xi);
    std::set<std::string> inputs = used;
    std::erase_if(inputs, [&](const std::string& name) {
      return !is_free_gauge_parameter(parameters.find(name));
    });
    if (!becomes(particle.xi, value, inputs, parameters)) {
      throw Error(option + " cannot make the xi of " + particle.name + " " + std::to_string(value) +
                      ": it is " + to_string(particle.xi),
                  {}, "xi must be an input that only the gauge fixing uses, and that --set leaves");
    }
    for (const std::string& name : used) {
      const Parameter* parameter = parameters.find(name);
      if (inputs.contains(name) ||
          (parameter != nullptr && parameter->role == ParameterRole::derived &&
           becomes(Expr(parameter->with_labels()), value, inputs, parameters))) {
        values[name] = value;
      }
    }
  }
  return values;
}

/// The terms of `coefficient` that divide by one of `xis`.
Expr pole_part(const Expr& coefficient, const std::map<std::string, Expr>& xis) {
  Expr poles;
  for (const Term& term : coefficient.terms()) {
    if (std::ranges::any_of(powers(term.monomial), [&](Power power) {
          return power.exponent < 0 && xis.contains(atom(power.atom).name);
        })) {
      poles += Expr(term);
    }
  }
  return poles;
}

/// A non-linear function G gives vertices G^2/xi, which stay finite only if it vanishes with xi.
void expect_landau_limit(const VertexTable& table, const std::map<std::string, Expr>& xis) {
  const Vertex* first = nullptr;
  std::set<std::string> in_poles;
  for (const Vertex& vertex : table.vertices) {
    for (const Coupling& coupling : vertex.orders) {
      for (const auto& [structure, coefficient] : coupling) {
        const Expr poles = pole_part(coefficient, xis);
        if (first == nullptr && !poles.is_zero()) {
          first = &vertex;
        }
        in_poles.merge(table.parameters.dependencies(poles));
      }
    }
  }
  if (first == nullptr) {
    return;
  }
  std::vector<std::string> settings;
  for (const Parameter& parameter : table.parameters.all()) {
    if (is_free_gauge_parameter(&parameter) && in_poles.contains(parameter.name) &&
        !xis.contains(parameter.name)) {
      settings.push_back("--set " + parameter.name + "=0");
    }
  }
  throw Error("the Landau gauge does not exist: the vertex " +
                  leg_names(first->legs, table.spectrum) + " has a term in 1/xi",
              {},
              settings.empty()
                  ? "each non-linear term of a gauge-fixing function must be 0, or contain xi"
                  : "turn off the non-linear terms without a factor xi: " + joined(settings, " "));
}

void set_each_xi(VertexTable& table, int value, const std::string& option) {
  const std::map<std::string, Expr> values = values_for_xi(table, value, option);
  if (value == 0) {
    expect_landau_limit(table, values);
  }
  if (!values.empty()) {
    set_parameters(table, values);
  }
  for (Particle& particle : table.spectrum.particles) {
    if (!particle.xi.to_rational() &&
        Simplifier(table.parameters).is_zero(particle.xi - Expr(value))) {
      particle.xi = value;
    }
  }
}

} // namespace

void choose_gauge(VertexTable& table, GaugeChoice gauge,
                  const std::function<void(const std::string&)>& note) {
  for (const Particle& particle : table.spectrum.particles) {
    if (particle.unitary && particle.mass.is_zero()) {
      throw Error("the unitary propagator of " + particle.name +
                  " divides by its mass, which is 0");
    }
  }
  switch (gauge) {
  case GaugeChoice::unitary:
    to_unitary_gauge(table, note);
    break;
  case GaugeChoice::feynman:
    set_each_xi(table, 1, "--gauge feynman");
    break;
  case GaugeChoice::landau:
    set_each_xi(table, 0, "--gauge landau");
    break;
  case GaugeChoice::background:
  case GaugeChoice::as_written:
    break;
  }
}

} // namespace nlgf
