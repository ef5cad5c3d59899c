#include "nlgf/formats/ufo/writer.h"

#include "nlgf/base/version.h"
#include "nlgf/formats/display/members.h"
#include "nlgf/formats/display/tex_typography.h"
#include "nlgf/formats/ufo/vertices.h"
#include "nlgf/rules/transform.h"
#include "nlgf/syntax/source.h"

#include <algorithm>

namespace nlgf {
namespace ufo {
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
    } else if (factor.kind != AtomKind::imaginary_unit && factor.kind < AtomKind::generator) {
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
            factors, [](Power power) { return atom(power.atom).kind == AtomKind::generator; });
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

/// MadGraph's unitary gauge drops the Goldstone bosons and keeps the other vertices. That is the
/// limit of large xi, if xi is free and those vertices hold no gauge parameter.
bool allows_unitary_gauge(const VertexTable& table) {
  std::set<std::string> gauge;
  for (const Parameter& parameter : table.parameters.all()) {
    if (parameter.gauge) {
      gauge.insert(parameter.name);
    }
  }
  for (const Particle& particle : table.spectrum.particles) {
    if (particle.kind == ParticleKind::vector && !particle.mass.is_zero()) {
      if (!particle.xi.to_atom()) {
        return false;
      }
      gauge.merge(table.parameters.dependencies(particle.xi));
    }
  }
  const auto is_physical = [&](Field leg) { return table.spectrum[leg].is_physical(); };
  const auto holds_gauge_parameter = [&](const auto& term) {
    return std::ranges::any_of(table.parameters.dependencies(term.second),
                               [&](const std::string& name) { return gauge.contains(name); });
  };
  return std::ranges::none_of(table.vertices, [&](const Vertex& vertex) {
    return std::ranges::all_of(vertex.legs, is_physical) &&
           std::ranges::any_of(vertex.order(0), holds_gauge_parameter);
  });
}

/// The gauge parameters in the propagators of the vectors, with their defaults.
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

const char* line_style(const Particle& particle, int colour) {
  switch (particle.kind) {
  case ParticleKind::fermion:
    return !particle.self_conjugate ? "straight" : colour == 1 ? "swavy" : "scurly";
  case ParticleKind::vector:
    return colour == 1 ? "wavy" : "curly";
  case ParticleKind::ghost:
    return "dotted";
  case ParticleKind::scalar:
    break;
  }
  return "dashed";
}

class ParticleWriter {
public:
  ParticleWriter(const VertexTable& table, const SpeciesTable& species, ParameterBook& book)
      : spectrum_(table.spectrum), species_(species), book_(book) {
    // The physical particles come first, so that a mass stands in the card under their code.
    for (const bool physical : {true, false}) {
      for (const std::vector<Species>& flavours : species) {
        for (const Species& flavour : flavours) {
          if (spectrum_.particles[flavour.particle].is_physical() == physical) {
            write(flavour);
          }
        }
      }
    }
  }

  std::string particles = "from .object_library import all_particles, Particle\n"
                          "from . import parameters as Param, propagators as Prop\n\n";
  std::string propagators = "from .object_library import all_propagators, Propagator\n\n";

private:
  [[nodiscard]] Expr value_for(const Expr& expr, const Species& flavour) const {
    return book_.written_out(with_leg_indices(expr, {flavour.indices}));
  }

  /// The names of the mass and the width. A Goldstone boson or ghost has sqrt(xi) times both.
  std::pair<std::string, std::string> mass_and_width(const Species& flavour) {
    const Particle& particle = spectrum_.particles[flavour.particle];
    const Expr mass = value_for(particle.mass, flavour);
    const Expr scale =
        particle.kind == ParticleKind::vector || particle.kind == ParticleKind::fermion
            ? 1
            : sqrt(value_for(particle.xi, flavour));
    if (mass.is_zero() || scale.is_zero()) {
      return {"ZERO", "ZERO"};
    }
    const auto entry = [&](const char* block) {
      return particle.is_physical() ? std::optional(CardEntry{block, {std::abs(flavour.pdg)}})
                                    : std::nullopt;
    };
    std::string mass_name = book_.parameter_for(scale * mass, "M_" + flavour.name, entry("MASS"));
    if (const std::optional<Field> boson = spectrum_.find(particle.gauge_boson)) {
      const std::vector<Species>& bosons = species_[boson->particle];
      const std::string& width = widths_[bosons[flavour.member % bosons.size()].name];
      return {mass_name, width.empty() ? "ZERO" : book_.scaled(scale, width, "W_" + flavour.name)};
    }
    const Expr width = flavour.member < particle.widths.size()
                           ? value_for(particle.widths[flavour.member], flavour)
                           : Expr();
    widths_[flavour.name] = book_.parameter_for(width, "W_" + flavour.name, entry("DECAY"));
    return {mass_name, widths_[flavour.name]};
  }

  /// -(g - (1 - xi) p p/(p^2 - xi m^2))/(p^2 - m^2), with m^2 - i m width for m^2.
  std::string propagator(const Species& flavour, bool massive) {
    const Expr value = value_for(spectrum_.particles[flavour.particle].xi, flavour);
    const std::string xi = value.to_rational()
                               ? "(" + python_number(value.to_rational()->to_double()) + ")"
                               : book_.parameter_for(value, "xi_" + flavour.name, std::nullopt);
    const std::string mass = "(Mass(id)*Mass(id) - complex(0,1)*Mass(id)*Width(id))";
    const std::string pole = "(P(-1,id)*P(-1,id)" + (massive ? " - " + mass : "") + ")";
    const std::string gauge_pole =
        "(P(-2,id)*P(-2,id)" + (massive ? " - " + xi + "*" + mass : "") + ")";
    // ALOHA reads a leading digit or an underscore in the name as a tag of its own.
    const std::string name = "Xi" + std::to_string(++propagator_count_);
    propagators += python_object(
        name, "Propagator",
        {{"name", python_string(name)},
         {"numerator",
          python_string("(1 - " + xi + ")*P(1,id)*P(2,id) - Metric(1,2)*" + gauge_pole)},
         {"denominator", python_string(pole + "*" + gauge_pole)}});
    return massive ? "{0: '', 1: Prop." + name + "}" : "Prop." + name;
  }

  [[nodiscard]] std::string tex(const Species& flavour, bool anti) const {
    Spectrum single{{}, {spectrum_.particles[flavour.particle]}};
    Particle& particle = single.particles[0];
    if (species_[flavour.particle].size() > 1) {
      const bool named = flavour.member < particle.members.size();
      particle = {.name = flavour.name, .tex = named ? particle.members[flavour.member].tex : ""};
    }
    return tex_name({0, anti && flavour.name != flavour.anti_name}, single);
  }

  void write(const Species& flavour) {
    const Particle& particle = spectrum_.particles[flavour.particle];
    const auto [mass, width] = mass_and_width(flavour);
    const auto fraction = [](const Rational& number) {
      return number.numerator().to_string() +
             (number.is_integer() ? "" : "./" + number.denominator().to_string());
    };
    std::vector<std::pair<std::string, std::string>> attributes{
        {"pdg_code", std::to_string(flavour.pdg)},
        {"name", python_string(flavour.name)},
        {"antiname", python_string(flavour.anti_name)},
        {"spin", std::to_string(spin_code(particle.kind))},
        {"color", std::to_string(flavour.colour)},
        {"mass", "Param." + mass},
        {"width", "Param." + width},
        {"texname", python_string(tex(flavour, false))},
        {"antitexname", python_string(tex(flavour, true))},
        {"charge", fraction(particle.charge)},
        {"line", python_string(line_style(particle, flavour.colour))},
        {"GhostNumber", particle.kind == ParticleKind::ghost ? "1" : "0"}};
    if (particle.kind == ParticleKind::scalar && !particle.is_physical()) {
      attributes.emplace_back("goldstoneboson", "True");
    }
    if (particle.kind == ParticleKind::vector && particle.xi != Expr(1)) {
      attributes.emplace_back("propagator", propagator(flavour, mass != "ZERO"));
    }
    NamePool numbers("pdg_code name antiname spin color mass width texname antitexname charge line "
                     "goldstone goldstoneboson propagator propagating selfconjugate type self");
    for (const auto& [name, value] : particle.numbers) {
      if (name != "GhostNumber") {
        attributes.emplace_back(numbers.take(name), fraction(value));
      }
    }
    particles += python_object(flavour.name, "Particle", attributes);
    if (!particle.self_conjugate) {
      particles += flavour.variable(true) + " = " + flavour.name + ".anti()\n\n";
    }
  }

  const Spectrum& spectrum_;
  const SpeciesTable& species_;
  ParameterBook& book_;
  std::map<std::string, std::string> widths_;
  int propagator_count_ = 0;
};

std::string package_file(const VertexTable& table) {
  return "from . import object_library, function_library, parameters, propagators, particles\n"
         "from . import couplings, coupling_orders, lorentz, vertices\n"
         "from .object_library import (all_couplings, all_functions, all_lorentz, all_orders,\n"
         "                             all_parameters, all_particles, all_propagators,\n"
         "                             all_vertices)\n\n"
         "title = " +
         python_string(table.title.empty() ? table.name : table.title) +
         "\n\n# 0 is the unitary gauge, 1 the gauge of the model file.\ngauge = " +
         (allows_unitary_gauge(table) ? "[0, 1]\n" : "[1]\n");
}

} // namespace
} // namespace ufo

UfoFiles write_ufo(const VertexTable& given, bool xi_in_card) {
  VertexTable table = given;
  std::string fixed;
  if (!xi_in_card) {
    const std::map<std::string, Expr> xis = ufo::default_xis(given);
    set_parameters(table, xis);
    for (const auto& [name, value] : xis) {
      fixed += "# " + ascii_name(name) + " = " + ascii_name(to_string(value)) +
               " is built in; --xi-in-card lets it vary.\n";
    }
  }
  UfoFiles result;
  const ufo::SpeciesTable species = ufo::list_species(table, result.notes);
  ufo::ParameterBook book(table.parameters, result.notes);
  std::string strong = ufo::gauge_coupling(table, species, true);
  strong = strong.empty() ? ufo::coupling_of_generators(table) : strong;
  book.use_standard_input(ufo::gauge_coupling(table, species, false), false);
  book.use_standard_input(strong, true);
  const ufo::ParticleWriter particles(table, species, book);
  const ufo::VertexFiles vertices = ufo::write_vertices(table, species, strong, book);
  book.finish();
  result.files = ufo::support_files();
  result.files.insert(result.files.end(), {{"__init__.py", ufo::package_file(given)},
                                           {"parameters.py", book.parameters_file()},
                                           {"particles.py", particles.particles},
                                           {"propagators.py", particles.propagators},
                                           {"vertices.py", vertices.vertices},
                                           {"couplings.py", vertices.couplings},
                                           {"lorentz.py", vertices.lorentz},
                                           {"coupling_orders.py", vertices.orders},
                                           {"param_card.dat", fixed + book.card()}});
  for (auto& [name, text] : result.files) {
    text.erase(text.find_last_not_of('\n') + 1);
    text = "# " + std::string(generated_mark) + " " + std::string(version()) + ".\n" + text + "\n";
  }
  return result;
}

} // namespace nlgf
