// MadGraph reads three files for a restriction X:
//
//   restrict_X.dat    It drops what is 0 or 1 here, and merges what is equal. So the inputs that
//   are
//                     to stay free have generic values, at which no couplings agree by accident.
//   param_X.dat       The default values of what remains.
//   paramcard_X.dat   The card that it offers for editing. Only this one can say "auto".

#include "formats/ufo/model_cards.h"

#include "formats/ufo/python.h"

#include <algorithm>
#include <numbers>

namespace nlgf::ufo {
namespace {

/// For each "auto", MadGraph also searches for decays into three and four particles. In the MSSM
/// that would hold up each launch for a long time.
constexpr std::size_t most_automatic_widths = 10;

struct CardRestriction {
  std::string name;
  /// The PDG codes of the fermions that become massless.
  std::vector<int> massless;
  /// A particle without which the name would make no sense.
  int named_after = 0;
  bool quark_mixing = false;
  bool widths = true;
};

/// Those of MadGraph's own sm, whose default is here called no_light_masses.
std::vector<CardRestriction> standard_restrictions() {
  const std::vector<int> light{1, 2, 3, 4, 11, 13};
  const std::vector<int> all{1, 2, 3, 4, 5, 11, 13, 15};
  return {{"no_light_masses", light},
          {"c_mass", {1, 2, 3, 11, 13}, 4},
          {"lepton_masses", {1, 2, 3, 4}, 11},
          {"no_b_mass", {1, 2, 3, 4, 5, 11, 13}, 5},
          {"no_tau_mass", {1, 2, 3, 4, 11, 13, 15}, 15},
          {"no_masses", all},
          {.name = "no_widths", .massless = light, .widths = false},
          {.name = "ckm", .massless = light, .quark_mixing = true},
          {.name = "zeromass_ckm", .massless = all, .quark_mixing = true}};
}

bool is_standard_model_code(int code) {
  return code <= 6 || (code >= 11 && code <= 16) || (code >= 21 && code <= 25);
}

void add_quantum_numbers(Card& card, const Species& flavour, const Particle& particle) {
  const int sign = flavour.pdg > 0 ? 1 : -1;
  const int colour = flavour.colour % 3 == 0 ? sign * flavour.colour : flavour.colour;
  const std::string block = "QNUMBERS " + std::to_string(std::abs(flavour.pdg)) + " # " +
                            (sign > 0 ? flavour.name : flavour.anti_name);
  card[{block, {1}}] = {python_number((particle.charge * (3 * sign)).to_double()),
                        "3 times the charge"};
  card[{block, {2}}] = {std::to_string(spin_code(particle.kind)), "spin states"};
  card[{block, {3}}] = {std::to_string(colour), "colour representation"};
  card[{block, {4}}] = {particle.self_conjugate ? "0" : "1", "has an antiparticle"};
}

void add_derived_entry(Card& card, const CardEntry& entry, const Expr& value,
                       const std::string& name, NumericPoint& point) {
  if (card.contains(entry)) {
    return;
  }
  try {
    if (const double number = point.evaluate(value).real(); std::isfinite(number)) {
      card[entry] = {python_number(number), "derived, so an edit has no effect: " + name};
    }
  } catch (const Error&) {
    // A note says that the defaults give it no value.
  }
}

/// The parameters in the couplings of the W boson to quarks.
std::set<std::string> parameters_of_charged_current(const CardSources& model) {
  constexpr int w_boson = 24;
  constexpr int top_quark = 6;
  std::set<std::string> names;
  for (const Vertex& vertex : model.table.vertices) {
    const auto code = [&](std::size_t leg) {
      return std::abs(model.species[vertex.legs[leg].particle][0].pdg);
    };
    if (vertex.legs.size() == 3 && code(0) <= top_quark && code(1) <= top_quark &&
        code(2) == w_boson) {
      for (const auto& [structure, coefficient] : vertex.order(0)) {
        names.merge(model.table.parameters.dependencies(coefficient));
      }
    }
  }
  return names;
}

/// The inputs under one restriction.
class RestrictedInputs {
public:
  RestrictedInputs(const CardSources& model, const NumericPoint& defaults)
      : model_(model), inputs_(model.inputs), point_(defaults) {}

  /// False if the mass is not a free input.
  bool remove_mass(const Pole& pole) {
    for (auto& [entry, input] : inputs_) {
      if (input.kind == Input::Kind::free && input.source && Expr(*input.source) == pole.mass) {
        remove(entry, 0);
        point_.set(pole.mass, 0);
        return true;
      }
    }
    return false;
  }

  void remove_width(int code) {
    const auto width = inputs_.find({"DECAY", {code}});
    if (width != inputs_.end() && width->second.kind == Input::Kind::free) {
      remove(width->first, 0);
      if (const std::optional<AtomId> source = width->second.source) {
        point_.set(Expr(*source), 0);
      }
    }
  }

  void set_to_unit_matrix(const CardEntry& entry, AtomId element) {
    const Indices& indices = atom(element).indices;
    const double value = indices[indices.size() - 2] == indices.back() ? 1 : 0;
    remove(entry, inputs_.at(entry).imaginary_part ? 0 : value);
    point_.set(Expr(element), value);
  }

  /// Whether no formula divides by zero.
  bool allows(const std::set<AtomId>& divisors) {
    try {
      return std::ranges::all_of(divisors, [&](AtomId divisor) {
        return std::isnormal(std::abs(point_.evaluate(Expr(divisor))));
      });
    } catch (const Error&) {
      return false;
    }
  }

  void write(const std::string& name, std::vector<std::pair<std::string, std::string>>& files) {
    const std::string heading = restriction_heading(name);
    Card card = complete_card(model_, inputs_, point_);
    files.emplace_back(
        "restrict_" + name + ".dat",
        card_text(generic_card(),
                  heading +
                      "what is 0 or 1 here is removed.\n"
                      "# The other values are arbitrary; the defaults are in param_" +
                      name + ".dat.\n"));
    files.emplace_back("param_" + name + ".dat", card_text(card, heading + "the defaults.\n"));
    std::vector<CardEntry> automatic;
    for (const auto& [entry, input] : inputs_) {
      if (is_automatic_width(entry)) {
        automatic.push_back(entry);
      } else if (removed_.contains(entry)) {
        card.at(entry).comment = "restricted, so an edit has no effect: " + input.name;
      }
    }
    if (automatic.size() <= most_automatic_widths) {
      for (const CardEntry& entry : automatic) {
        card.at(entry).value = "auto";
      }
    }
    files.emplace_back("paramcard_" + name + ".dat",
                       card_text(card, heading + "the card that it starts from.\n"));
  }

private:
  void remove(const CardEntry& entry, double value) {
    inputs_.at(entry).value = value;
    removed_.insert(entry);
  }

  [[nodiscard]] bool is_automatic_width(const CardEntry& entry) const {
    if (entry.block != "DECAY" || removed_.contains(entry)) {
      return false;
    }
    const auto pole = model_.poles.find(entry.code[0]);
    return pole != model_.poles.end() && pole->second.automatic_width;
  }

  [[nodiscard]] Card generic_card() const {
    constexpr double relative_shift = 1e-3;
    constexpr double instead_of_zero = 0.1;
    Card card;
    for (const auto& [entry, input] : inputs_) {
      // The multiples of the golden ratio are evenly spread modulo 1, and never repeat.
      const double spread = 1 + std::fmod(static_cast<double>(card.size()) * std::numbers::phi, 1);
      const bool vanishing_pole = input.value == 0 && !is_automatic_width(entry) &&
                                  (entry.block == "MASS" || entry.block == "DECAY");
      double value = input.value;
      if (input.kind == Input::Kind::free && !removed_.contains(entry) && !vanishing_pole) {
        value = value == 0 ? instead_of_zero * spread : value * (1 + relative_shift * spread);
      }
      card[entry] = {python_number(value), input.name};
    }
    return card;
  }

  const CardSources& model_;
  CardInputs inputs_;
  NumericPoint point_;
  std::set<CardEntry> removed_;
};

/// False if the restriction cannot be made, or has nothing to do with the model.
bool apply_restriction(const CardRestriction& restriction, const CardSources& model,
                       const std::set<std::string>& charged_current, RestrictedInputs& inputs) {
  bool any_mass = false;
  for (const int code : restriction.massless) {
    if (model.poles.contains(code)) {
      if (!inputs.remove_mass(model.poles.at(code))) {
        return false;
      }
      inputs.remove_width(code);
      any_mass = true;
    }
  }
  if (!restriction.widths) {
    for (const auto& [code, pole] : model.poles) {
      inputs.remove_width(code);
    }
  }
  bool any_mixing = false;
  for (const auto& [entry, input] : model.inputs) {
    if (input.kind == Input::Kind::unitary && input.source &&
        charged_current.contains(atom(*input.source).name)) {
      any_mixing = true;
      if (!restriction.quark_mixing) {
        inputs.set_to_unit_matrix(entry, *input.source);
      }
    }
  }
  return any_mass && (any_mixing || !restriction.quark_mixing) &&
         (restriction.named_after == 0 || model.poles.contains(restriction.named_after));
}

} // namespace

Card complete_card(const CardSources& model, const CardInputs& inputs, NumericPoint& point) {
  Card card;
  for (const auto& [entry, input] : inputs) {
    card[entry] = {python_number(input.value),
                   input.name + (input.kind == Input::Kind::fixed ? " (fixed)" : "")};
  }
  for (const std::vector<Species>& flavours : model.species) {
    for (const Species& flavour : flavours) {
      const Particle& particle = model.table.spectrum.particles[flavour.particle];
      if (!particle.is_physical()) {
        continue;
      }
      const int code = std::abs(flavour.pdg);
      const Pole pole = model.poles.contains(code)
                            ? model.poles.at(code)
                            : Pole{.mass_name = "ZERO", .width_name = "ZERO"};
      add_derived_entry(card, {"MASS", {code}}, pole.mass, pole.mass_name, point);
      add_derived_entry(card, {"DECAY", {code}}, pole.width, pole.width_name, point);
      if (!is_standard_model_code(code)) {
        add_quantum_numbers(card, flavour, particle);
      }
    }
  }
  return card;
}

std::vector<std::pair<std::string, std::string>> restriction_files(const CardSources& model,
                                                                   ParameterBook& book) {
  const std::set<std::string> charged_current = parameters_of_charged_current(model);
  std::vector<std::pair<std::string, std::string>> files;
  for (const CardRestriction& restriction : standard_restrictions()) {
    RestrictedInputs inputs(model, book.defaults());
    if (apply_restriction(restriction, model, charged_current, inputs) &&
        inputs.allows(book.divisors())) {
      inputs.write(restriction.name, files);
    }
  }
  return files;
}

} // namespace nlgf::ufo
