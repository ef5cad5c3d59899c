#include "formats/ufo/gauge.h"

#include "table/unitary_gauge.h"

#include <algorithm>

namespace nlgf::ufo {
namespace {

/// x, if `coefficient` is `size` times x, but for a phase and tensors.
std::string only_parameter(const Expr& coefficient, const Rational& size) {
  if (coefficient.terms().size() != 1 || coefficient.terms()[0].coefficient.abs() != size) {
    return "";
  }
  std::string name;
  for (const Power& power : powers(coefficient.terms()[0].monomial)) {
    const Atom& factor = atom(power.atom);
    if (factor.kind == AtomKind::parameter && name.empty() && power.exponent == 1 &&
        factor.indices.empty()) {
      name = factor.name;
    } else if (factor.kind != AtomKind::imaginary_unit &&
               factor.kind < AtomKind::invariant_tensor) {
      return "";
    }
  }
  return name;
}

/// The parameter with which a massless octet (`strong`) or singlet couples to its charges.
std::string gauge_coupling(const VertexTable& table, const SpeciesTable& species, bool strong) {
  for (const Vertex& vertex : table.vertices) {
    if (vertex.legs.size() != 3 || vertex.order(0).empty()) {
      continue;
    }
    const Particle& vector = table.spectrum[vertex.legs[2]];
    const Particle& matter = table.spectrum[vertex.legs[0]];
    if (vector.kind == ParticleKind::vector && vector.mass.is_zero() &&
        (species[vertex.legs[2].particle][0].colour == 8) == strong && matter.is_physical() &&
        vertex.legs[0].particle == vertex.legs[1].particle) {
      std::string name =
          only_parameter(vertex.order(0).begin()->second, strong ? 1 : matter.charge.abs());
      if (!name.empty()) {
        return name;
      }
    }
  }
  return "";
}

/// Without gluons the strong coupling may still stand, squared, before a product of generators.
std::string coupling_of_generators(const VertexTable& table) {
  for (const Vertex& vertex : table.vertices) {
    std::set<std::string> names;
    for (const auto& [structure, coefficient] : vertex.order(0)) {
      for (const Term& term : coefficient.terms()) {
        const std::span<const Power> factors = powers(term.monomial);
        const bool coloured = std::ranges::any_of(
            factors, [](Power power) { return atom(power.atom).is(InvariantTensor::generator); });
        for (const Power& power : factors) {
          const Atom& factor = atom(power.atom);
          if (coloured && factor.kind == AtomKind::parameter && factor.indices.empty()) {
            names.insert(power.exponent == 2 ? factor.name : "");
          }
        }
      }
    }
    if (names.size() == 1 && !names.contains("")) {
      return *names.begin();
    }
  }
  return "";
}

} // namespace

std::string electric_coupling(const VertexTable& table, const SpeciesTable& species) {
  return gauge_coupling(table, species, false);
}

std::string strong_coupling(const VertexTable& table, const SpeciesTable& species) {
  const std::string name = gauge_coupling(table, species, true);
  return name.empty() ? coupling_of_generators(table) : name;
}

std::string allowed_gauges(const VertexTable& table) {
  const std::vector<Particle>& particles = table.spectrum.particles;
  if (std::ranges::any_of(particles, &Particle::unitary) &&
      std::ranges::none_of(particles, is_massive_gauge_boson)) {
    return "[0]";
  }
  return unitary_limit_obstacle(table).empty() ? "[0, 1]" : "[1]";
}

std::map<std::string, Expr> default_xis(const VertexTable& table) {
  std::map<std::string, Expr> values;
  for (const Particle& particle : table.spectrum.particles) {
    for (const std::string& name : table.parameters.dependencies(particle.xi)) {
      const Parameter* parameter = table.parameters.find(name);
      if (parameter != nullptr && parameter->gauge && parameter->role == ParameterRole::input &&
          parameter->ranges.empty() && !parameter->definitions.empty()) {
        values[name] = parameter->definitions[0].value;
      }
    }
  }
  return values;
}

} // namespace nlgf::ufo
