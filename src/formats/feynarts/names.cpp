#include "formats/feynarts/names.h"

#include "base/source.h"
#include "formats/error_at_name.h"
#include "formats/feynarts/fortran_names.h"

#include <algorithm>

namespace nlgf::feynarts {
namespace {

bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }

bool is_symbol_text(std::string_view text) {
  return !text.empty() && !is_ascii_digit(text[0]) && std::ranges::all_of(text, [](char c) {
    return c == '$' || is_ascii_digit(c) || (c > 0 && is_letter(static_cast<char32_t>(c)));
  });
}

/// The W of GaugeXi[W]; else nothing.
std::string gauge_label(const std::string& name) {
  constexpr std::string_view head = "GaugeXi[";
  return name.starts_with(head) && name.ends_with(']')
             ? name.substr(head.size(), name.size() - head.size() - 1)
             : "";
}

} // namespace

std::string symbol_for(std::string_view name) {
  std::string symbol = ascii_name(name);
  std::erase(symbol, '_');
  return symbol;
}

Names::Names(const VertexTable& table, bool for_formcalc) : spectrum_(table.spectrum) {
  for (const char* own : {"Charge", "GhostNumber"}) {
    symbols_[own] = "a quantum number";
  }
  name_parameters(table.parameters);
  for (const Restriction& restriction : table.restrictions) {
    restrictions_.push_back(claim(restriction.name, "", "restriction"));
  }
  for (const Particle& particle : spectrum_.particles) {
    for (const auto& [name, amount] : particle.numbers) {
      if (!quantum_numbers_.contains(name)) {
        quantum_numbers_[name] = claim(name, "", "quantum number");
      }
    }
  }
  name_indices();
  number_classes();
  if (for_formcalc) {
    separate_fortran_names(table.parameters);
  }
}

bool Names::is_free(const std::string& symbol) const {
  return is_symbol_text(symbol) && !symbols_.contains(symbol) && owner_of_symbol(symbol).empty() &&
         !is_model_specific(symbol);
}

/// FormCalc calls an index by its first three letters and a number: Gen5. Returns those letters.
std::set<std::string> Names::separate_index_prefixes() {
  std::set<std::string> prefixes{"lor", "col", "glu"};
  for (std::string& name : index_types_) {
    const std::string wanted = name;
    if (name == "Colour" || name == "Gluon") {
      continue;
    }
    for (int count = 0;
         prefixes.contains(in_lower_case(name.substr(0, 3))) || (name != wanted && !is_free(name));
         ++count) {
      constexpr int letters = 26;
      name = std::string{static_cast<char>('A' + count % letters)} +
             (count < letters ? "" : std::to_string(count / letters)) + wanted;
    }
    prefixes.insert(in_lower_case(name.substr(0, 3)));
    if (name != wanted) {
      symbols_[name] = "the index " + wanted;
      renamings_.push_back({wanted, name, true});
    }
  }
  return prefixes;
}

/// Of the parameters that differ only in case, the first keeps its name.
void Names::separate_fortran_names(const ParameterTable& parameters) {
  const std::set<std::string> prefixes = separate_index_prefixes();
  const auto is_taken = [&](const std::string& symbol) {
    const std::size_t digits = symbol.find_last_not_of("0123456789") + 1;
    return is_taken_in_fortran(symbol) ||
           (digits < symbol.size() && prefixes.contains(in_lower_case(symbol.substr(0, digits))));
  };
  std::map<std::string, std::string> owners;
  std::set<std::string> wanted;
  for (const auto& [name, symbol] : parameters_) {
    owners[symbol] = name;
    wanted.insert(in_lower_case(symbol));
  }
  const std::set<std::string> misused = misused_stock_names(owners, parameters);
  std::set<std::string> given;
  for (const Parameter& parameter : parameters.all()) {
    std::string& symbol = parameters_.at(parameter.name);
    if (misused.contains(symbol) || is_taken(symbol) || given.contains(in_lower_case(symbol))) {
      const std::string old = symbol;
      const bool xi = !gauge_label(old).empty();
      while (wanted.contains(in_lower_case(symbol)) || is_taken(symbol) ||
             !is_free(xi ? gauge_label(symbol) : symbol)) {
        symbol.insert(symbol.size() - (xi ? 1 : 0), "x");
      }
      wanted.insert(in_lower_case(symbol));
      symbols_[xi ? gauge_label(symbol) : symbol] = "the parameter " + parameter.name;
      renamings_.push_back({old, symbol, !is_model_specific(old)});
    }
    given.insert(in_lower_case(symbol));
  }
}

/// A name that the user wrote is kept or refused. One that we had to spell out gives way, and so
/// does that of an index, which no script needs.
std::string Names::claim(const std::string& name, const std::string& wish,
                         const std::string& what) {
  std::string symbol = wish.empty() ? symbol_for(name) : wish;
  const bool may_give_way = (wish.empty() && symbol != name) || what == "index";
  const std::string hint = what == "parameter"
                               ? "rename it, or give it another name there: { feynarts NAME }"
                               : "rename it";
  if (!is_symbol_text(symbol)) {
    throw ErrorAtName(name, "'" + symbol + "' cannot be a symbol in a FeynArts file", hint);
  }
  while (true) {
    const auto rival = symbols_.find(symbol);
    const std::string_view owner = owner_of_symbol(symbol);
    if (rival == symbols_.end() && owner.empty()) {
      symbols_[symbol] = "the " + what + " " + name;
      return symbol;
    }
    if (!may_give_way) {
      throw ErrorAtName(name,
                        "the name '" + symbol + "' is taken " +
                            (owner.empty() ? "in the FeynArts file, by " + rival->second
                                           : "by " + std::string(owner)),
                        hint);
    }
    symbol += 'x';
  }
}

void Names::name_parameters(const ParameterTable& parameters) {
  for (const Parameter& parameter : parameters.all()) {
    const std::string label = gauge_label(parameter.feynarts_name);
    if (label.empty()) {
      continue;
    }
    const std::string symbol = symbol_for(label);
    if (!is_symbol_text(symbol) || !symbols_.emplace(symbol, parameter.feynarts_name).second) {
      throw ErrorAtName(parameter.name, parameter.feynarts_name + " cannot name " + parameter.name,
                        "each gauge parameter needs a label of its own, such as GaugeXi[W]");
    }
    parameters_[parameter.name] = "GaugeXi[" + symbol + "]";
  }
  for (const bool spelt_out : {false, true}) {
    for (const Parameter& parameter : parameters.all()) {
      if (!parameters_.contains(parameter.name) &&
          (spelt_out || !parameter.feynarts_name.empty() || is_symbol_text(parameter.name))) {
        parameters_[parameter.name] =
            claim(parameter.name, ascii_name(parameter.feynarts_name), "parameter");
      }
    }
  }
  // FeynArts sets the GaugeXi of all propagators to 1 by default. The couplings must follow.
  for (const Particle& particle : spectrum_.particles) {
    const auto xi = particle.xi.to_atom();
    const Parameter* parameter = xi ? parameters.find(atom(*xi).name) : nullptr;
    if (parameter != nullptr && parameter->ranges.empty() &&
        gauge_label(parameters_[parameter->name]).empty()) {
      parameters_[parameter->name] = "GaugeXi[" + parameters_[parameter->name] + "]";
    }
  }
}

void Names::name_indices() {
  const std::vector<IndexType>& types = spectrum_.index_types;
  // The first flavour is j, as in the stock files. Others go by their initials, while these last.
  std::string unused = "jabcdfhlmnprstuvwxy";
  for (const IndexType& type : types) {
    // FormCalc and FeynCalc know colour by these two names.
    const bool adjoint = type.colour == IndexType::Colour::adjoint;
    const std::string stock = adjoint ? "Gluon" : "Colour";
    const bool colour = type.colour != IndexType::Colour::none &&
                        std::ranges::count(types, type.colour, &IndexType::colour) == 1 &&
                        std::ranges::count(types, stock, &IndexType::name) == 0;
    index_types_.push_back(colour ? stock
                           : type.name == "Colour" || type.name == "Gluon"
                               ? type.name
                               : claim(type.name, "", "index"));
    const std::string& name = index_types_.back();
    char letter = name == "Colour" ? 'o' : name == "Gluon" ? 'g' : 'j';
    if (letter == 'j' && !unused.empty()) {
      const std::size_t initial = unused.find(static_cast<char>(name[0] | ' '));
      const std::size_t chosen = unused[0] == 'j' || initial == std::string::npos ? 0 : initial;
      letter = unused[chosen];
      unused.erase(chosen, 1);
    }
    letters_.push_back(free_letter({letter}));
  }
  formal_letter_ = free_letter("j");
  summed_letter_ = free_letter("i");
}

/// A label becomes a pattern in FeynArts, so no parameter may look like one.
std::string Names::free_letter(std::string letter) const {
  const auto looks_like_label = [&](const auto& entry) {
    const std::string& symbol = entry.first;
    return symbol.starts_with(letter) && is_ascii_digit(symbol[letter.size()]);
  };
  while (std::ranges::any_of(symbols_, looks_like_label)) {
    letter += letter[0];
  }
  return letter;
}

void Names::number_classes() {
  std::set<std::pair<ParticleKind, int>> taken;
  for (const Particle& particle : spectrum_.particles) {
    if (!taken.emplace(particle.kind, particle.feynarts_class).second &&
        particle.feynarts_class != 0) {
      throw ErrorAtName(particle.name,
                        "another particle has the FeynArts class of " + particle.name,
                        "give each a number of its own");
    }
  }
  for (const Particle& particle : spectrum_.particles) {
    int number = particle.feynarts_class;
    while (particle.feynarts_class == 0 && !taken.emplace(particle.kind, number).second) {
      ++number;
    }
    classes_.push_back(number);
  }
}

std::string Names::parameter(const std::string& name) const {
  const auto found = parameters_.find(name);
  return found == parameters_.end() ? symbol_for(name) : found->second;
}

std::string Names::leg_label(Field field, std::size_t position, std::size_t slot) const {
  const std::vector<std::size_t>& types = spectrum_[field].indices;
  const std::string& letter = letters_[types[slot]];
  std::string label = letter + std::to_string(position + 1);
  for (std::size_t earlier = 0; earlier < slot; ++earlier) {
    label += letters_[types[earlier]] == letter ? "b" : "";
  }
  return label;
}

std::string Names::formal_label(std::size_t number) const {
  return formal_letter_ + std::to_string(number + 1);
}

std::string Names::summed_label(std::size_t number) const {
  return summed_letter_ + std::to_string(number + 1);
}

std::string Names::field(Field field, const std::string& indices) const {
  std::string text(field.anti ? 1 : 0, '-');
  text += kind_letter(spectrum_[field].kind);
  text += '[';
  text += std::to_string(class_number(field));
  if (!indices.empty()) {
    text.append(", {").append(indices) += '}';
  }
  text += ']';
  return text;
}

} // namespace nlgf::feynarts
