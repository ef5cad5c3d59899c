// The width of a particle of mass M into two of masses m1 and m2 is
//
//   sqrt((M^2 - (m1 + m2)^2) (M^2 - (m1 - m2)^2)) sum |amplitude|^2 / (16 pi |M|^3 N),
//
// where N counts the spin and colour states of the parent, and is doubled for identical products.

#include "formats/ufo/decays.h"

#include "algebra/colour.h"
#include "algebra/index_values.h"
#include "amplitude/spin_sums.h"
#include "base/strings.h"
#include "formats/ufo/madgraph_names.h"
#include "formats/ufo/name_pool.h"
#include "formats/ufo/python.h"

#include <algorithm>
#include <numbers>
#include <tuple>
#include <unordered_map>

namespace nlgf::ufo {
namespace {

/// The symbol that stands for the mass of a leg in a spin sum.
Expr mass_symbol(std::size_t leg) { return symbol("@" + std::to_string(leg)); }

/// The decay of one leg of a cubic vertex into the antiparticles of the other two.
struct DecayKinematics {
  std::array<ParticleKind, 3> kinds{};
  std::array<bool, 3> massive{};
  std::size_t parent = 0;

  [[nodiscard]] amplitudes::OnShell on_shell() const {
    amplitudes::OnShell result;
    for (std::size_t k = 0; k < kinds.size(); ++k) {
      result.legs.push_back({kinds.at(k), massive.at(k) ? mass_symbol(k) : 0, k == parent, parent});
    }
    return result;
  }
  friend auto operator<=>(const DecayKinematics&, const DecayKinematics&) = default;
};

std::vector<Index> colour_indices(const CubicVertex& vertex) {
  std::vector<Index> colours;
  for (std::size_t leg = 0; leg < vertex.legs.size(); ++leg) {
    for (const Index index : vertex.legs.at(leg).species->indices) {
      if (!index.is_value()) {
        colours.push_back(Index::leg(leg, index.slot(), index.range));
      }
    }
  }
  return colours;
}

/// weight * g_a conj(g_b), of which the real part counts.
struct Interference {
  const VertexTerm* a = nullptr;
  const VertexTerm* b = nullptr;
  Expr weight;
};

struct Channel {
  DecayKinematics kinematics;
  /// Null for a massless leg.
  std::array<const Pole*, 3> poles{};
  std::array<std::size_t, 2> products{};
  int states = 1;
  std::vector<Interference> terms;

  [[nodiscard]] const Pole& parent() const { return *poles.at(kinematics.parent); }
};

class DecayWriter {
public:
  DecayWriter(const Spectrum& spectrum, const Poles& poles, NumericPoint& defaults)
      : spectrum_(spectrum), poles_(poles), defaults_(defaults) {}

  /// The antiparticle of each parent has its decays in the conjugate vertex, and needs none.
  void add(const CubicVertex& vertex) {
    for (std::size_t leg = 0; leg < vertex.legs.size(); ++leg) {
      const State parent = vertex.legs.at(leg);
      const bool first = &*std::ranges::find(vertex.legs, parent) == &vertex.legs.at(leg);
      if (first && poles_.contains(parent.pdg())) {
        add_channel(vertex, leg);
      }
    }
  }

  Decays finish() {
    for (const auto& [code, parent] : parents_) {
      const std::string name = "Decay_" + parent.state.species->variable(parent.state.anti);
      decays_.file += python_object(
          name, "Decay",
          {{"name", python_string(name)},
           {"particle", parent.state.reference()},
           {"partial_widths", "{\n        " + joined(parent.lines, ",\n        ") + "}"}});
    }
    return std::move(decays_);
  }

private:
  struct Parent {
    State state;
    std::vector<std::string> lines;
  };

  void add_channel(const CubicVertex& vertex, std::size_t parent) {
    Channel channel{.kinematics = {.parent = parent},
                    .products = {parent == 0 ? 1U : 0U, parent == 2 ? 1U : 2U}};
    for (std::size_t leg = 0; leg < vertex.legs.size(); ++leg) {
      const Species& species = *vertex.legs.at(leg).species;
      const auto pole = poles_.find(std::abs(species.pdg));
      channel.poles.at(leg) = pole == poles_.end() ? nullptr : &pole->second;
      channel.kinematics.kinds.at(leg) = spectrum_.particles[species.particle].kind;
      channel.kinematics.massive.at(leg) = pole != poles_.end();
    }
    const auto is_as_heavy = [&](std::size_t leg) {
      return channel.poles.at(leg) != nullptr &&
             channel.poles.at(leg)->mass == channel.parent().mass;
    };
    if (std::ranges::any_of(channel.products, is_as_heavy)) {
      return;
    }
    const State state = vertex.legs.at(parent);
    const State first = vertex.legs.at(channel.products[0]).conjugate();
    const State second = vertex.legs.at(channel.products[1]).conjugate();
    channel.states = spin_code(channel.kinematics.kinds.at(parent)) *
                     std::abs(state.species->colour) * (first == second ? 2 : 1);
    channel.terms = interferences(vertex, channel.kinematics);
    if (channel.terms.empty()) {
      return;
    }
    Parent& entry = parents_[state.pdg()];
    entry.state = state;
    entry.lines.push_back("(" + first.reference() + ", " + second.reference() +
                          "): " + python_string(formula(channel)));
    if (channel.parent().automatic_width) {
      decays_.widths[state.pdg()] += default_width(channel);
    }
  }

  std::vector<Interference> interferences(const CubicVertex& vertex,
                                          const DecayKinematics& kinematics) {
    std::vector<Interference> terms;
    const std::vector<Index> colours = colour_indices(vertex);
    for (std::size_t i = 0; i < vertex.terms.size(); ++i) {
      for (std::size_t j = i; j < vertex.terms.size(); ++j) {
        const VertexTerm& a = vertex.terms[i];
        const VertexTerm& b = vertex.terms[j];
        const Expr weight =
            (i == j ? 1 : 2) * summed_colours(a, b, colours) * summed_spins(a, b, kinematics);
        if (!weight.is_zero()) {
          terms.push_back({&a, &b, weight});
        }
      }
    }
    return terms;
  }

  const Expr& summed_colours(const VertexTerm& a, const VertexTerm& b,
                             const std::vector<Index>& colours) {
    const auto [known, is_new] = colour_sums_.try_emplace(
        {a.colour.terms()[0].monomial, b.colour.terms()[0].monomial, colours});
    if (is_new) {
      known->second = colour_sum(a.colour, b.colour, colours);
    }
    return known->second;
  }

  Expr summed_spins(const VertexTerm& a, const VertexTerm& b, const DecayKinematics& kinematics) {
    Expr sum;
    for (const auto& [first, first_weight] : a.structures) {
      for (const auto& [second, second_weight] : b.structures) {
        const auto [known, is_new] = spin_sums_.try_emplace({first, second, kinematics});
        if (is_new) {
          known->second = spin_sum(first, second, kinematics.on_shell());
        }
        sum += Expr(first_weight * second_weight) * known->second;
      }
    }
    return sum;
  }

  /// A function of the mass symbols, with the names of the channel's masses in their place.
  std::string with_mass_names(const Expr& expr, const Channel& channel) {
    const auto [known, is_new] = printed_.try_emplace(expr);
    if (is_new) {
      known->second = PythonNotation().print(expr);
    }
    std::string text = known->second;
    for (std::size_t at = text.find('@'); at != std::string::npos; at = text.find('@', at)) {
      text.replace(at, 2,
                   channel.poles.at(static_cast<std::size_t>(text[at + 1] - '0'))->mass_name);
    }
    return text;
  }

  /// The square root in the formula at the top.
  static std::string phase_space(const Channel& channel) {
    std::string square = channel.parent().mass_name + "**2";
    std::vector<std::string> masses;
    for (const std::size_t leg : channel.products) {
      if (const Pole* pole = channel.poles.at(leg)) {
        masses.push_back(pole->mass_name);
      }
    }
    if (masses.size() < 2) {
      return masses.empty() ? square : "(" + square + " - " + masses[0] + "**2)";
    }
    return "cmath.sqrt((" + square + " - (" + joined(masses, " + ") + ")**2)*(" + square + " - (" +
           joined(masses, " - ") + ")**2))";
  }

  std::string formula(const Channel& channel) {
    std::vector<std::string> terms;
    terms.reserve(channel.terms.size());
    for (const auto& [a, b, weight] : channel.terms) {
      const std::string factor = "(" + with_mass_names(weight, channel) + ")*";
      terms.push_back(a == b ? factor + "abs(" + a->formula + ")**2"
                             : "re(" + factor + "(" + a->formula + ")*complexconjugate(" +
                                   b->formula + "))");
    }
    return "(" + joined(terms, " + ") + ")*" + phase_space(channel) + "/(" +
           std::to_string(16 * channel.states) + ".*cmath.pi*abs(" + channel.parent().mass_name +
           ")**3)";
  }

  /// 0 if the channel is closed, or if the defaults give it no value, which a note reports.
  double default_width(const Channel& channel) {
    try {
      std::array<double, 3> masses{};
      for (std::size_t leg = 0; leg < masses.size(); ++leg) {
        if (const Pole* pole = channel.poles.at(leg)) {
          masses.at(leg) = defaults_.evaluate(pole->mass).real();
        }
      }
      const double mass = std::abs(masses.at(channel.kinematics.parent));
      const double m1 = std::abs(masses.at(channel.products[0]));
      const double m2 = std::abs(masses.at(channel.products[1]));
      if (mass <= m1 + m2) {
        return 0;
      }
      const double root =
          std::sqrt((mass - m1 - m2) * (mass + m1 + m2) * (mass - m1 + m2) * (mass + m1 - m2));
      const double width = root * squared_amplitude(channel, masses) /
                           (16 * std::numbers::pi * std::pow(mass, 3) * channel.states);
      return std::isfinite(width) ? std::max(width, 0.0) : 0;
    } catch (const Error&) {
      return 0;
    }
  }

  double squared_amplitude(const Channel& channel, const std::array<double, 3>& masses) {
    const ParameterTable no_parameters;
    NumericPoint kinematics(no_parameters);
    for (std::size_t leg = 0; leg < masses.size(); ++leg) {
      kinematics.set(mass_symbol(leg), masses.at(leg));
    }
    Complex sum;
    for (const auto& [a, b, weight] : channel.terms) {
      sum += kinematics.evaluate(weight) * defaults_.evaluate(a->coupling) *
             std::conj(defaults_.evaluate(b->coupling));
    }
    return sum.real();
  }

  const Spectrum& spectrum_;
  const Poles& poles_;
  NumericPoint& defaults_;
  std::map<int, Parent> parents_;
  std::map<std::tuple<MonomialId, MonomialId, std::vector<Index>>, Expr> colour_sums_;
  std::map<std::tuple<Structure, Structure, DecayKinematics>, Expr> spin_sums_;
  std::unordered_map<Expr, std::string, ExprHash> printed_;
  Decays decays_;
};

/// MadGraph gives the particles its own names when it imports a model, and `-modelname` keeps ours.
/// It skips that step when it loads the model again with decays.py, so the file must do it.
std::string renaming_for_madgraph(const SpeciesTable& species) {
  std::string names;
  for (const std::vector<Species>& flavours : species) {
    for (const Species& flavour : flavours) {
      const auto add = [&](const std::string& ours, int code) {
        if (const std::string theirs = madgraph_name(code);
            !theirs.empty() && theirs != lower_case(ours)) {
          names += "    " + python_string(ours) + ": " + python_string(theirs) + ",\n";
        }
      };
      add(flavour.name, flavour.pdg);
      if (flavour.anti_name != flavour.name) {
        add(flavour.anti_name, -flavour.pdg);
      }
    }
  }
  if (names.empty()) {
    return "";
  }
  return "# MadGraph gives the particles these names on import, except where it needs this file.\n"
         "MADGRAPH_NAMES = {\n" +
         names +
         "}\n\n"
         "for particle in P.all_particles:\n"
         "    particle.name = MADGRAPH_NAMES.get(particle.name, particle.name)\n"
         "    particle.antiname = MADGRAPH_NAMES.get(particle.antiname, particle.antiname)\n\n";
}

} // namespace

Decays write_decays(const Spectrum& spectrum, const SpeciesTable& species, const Poles& poles,
                    const std::vector<CubicVertex>& vertices, NumericPoint& defaults) {
  DecayWriter writer(spectrum, poles, defaults);
  for (const CubicVertex& vertex : vertices) {
    writer.add(vertex);
  }
  Decays decays = writer.finish();
  decays.file =
      "\"\"\"Two-body widths at tree level. Each formula holds above its threshold.\"\"\"\n\n"
      "from .object_library import all_decays, Decay\n"
      "from . import particles as P\n\n" +
      renaming_for_madgraph(species) + decays.file;
  return decays;
}

} // namespace nlgf::ufo
