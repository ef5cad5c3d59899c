#include "api/choose.h"

#include "algebra/simplifier.h"
#include "base/strings.h"
#include "print/members.h"

#include <algorithm>
#include <charconv>

namespace nlgf {
namespace {

/// A field with its indices as leg 0, some of them perhaps fixed.
struct NamedLeg {
  Field field;
  Indices indices;
};

/// Commas within brackets belong to the name.
std::vector<std::string> leg_words(const std::string& names) {
  std::vector<std::string> words(1);
  int depth = 0;
  for (const char c : names) {
    depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    if (depth > 0 || (c != ' ' && c != ',' && c != '\t')) {
      words.back() += c;
    } else {
      words.emplace_back();
    }
  }
  std::erase(words, "");
  return words;
}

/// "l[2]", "l~[2]" or "l[2]~", and FeynArts' "F[2,{2}]". The numbers fix the leading indices.
std::optional<NamedLeg> numbered_leg(std::string word, const Spectrum& spectrum) {
  std::erase(word, ' ');
  const bool feynarts = word.find(",{") != std::string::npos;
  const std::size_t open = word.find(feynarts ? '{' : '[');
  const std::size_t close = word.find(feynarts ? '}' : ']', open);
  if (close == std::string::npos || open == 0) {
    return std::nullopt;
  }
  const std::optional<Field> field =
      spectrum.find(word.substr(0, feynarts ? open - 1 : open) + word.substr(close + 1));
  if (!field) {
    return std::nullopt;
  }
  NamedLeg leg{*field, spectrum.leg_indices(*field, 0)};
  std::size_t slot = 0;
  for (const std::string& digits : leg_words(word.substr(open + 1, close - open - 1))) {
    int value = 0;
    const char* end = digits.data() + digits.size();
    if (slot == leg.indices.size()) {
      throw Error("--vertex: '" + word + "' has more indices than " + spectrum.name(*field));
    }
    if (std::from_chars(digits.data(), end, value).ptr != end || value < 1 ||
        value > leg.indices[slot].range) {
      throw Error("--vertex: in '" + word + "', '" + digits + "' is no number from 1 to " +
                  std::to_string(leg.indices[slot].range));
    }
    leg.indices[slot++] = Index::value(value);
  }
  return leg;
}

NamedLeg find_leg(const std::string& word, const Spectrum& spectrum) {
  if (const std::optional<Field> field = spectrum.find(word)) {
    return {*field, spectrum.leg_indices(*field, 0)};
  }
  if (const std::optional<NamedLeg> leg = numbered_leg(word, spectrum)) {
    return *leg;
  }
  std::vector<std::string> known = spectrum.names();
  for (std::size_t k = 0; k < spectrum.particles.size(); ++k) {
    const Field field{static_cast<std::uint16_t>(k)};
    const std::vector<Member>& members = spectrum[field].members;
    for (std::size_t member = 0; member < members.size(); ++member) {
      if (word == members[member].name || word == members[member].name + "~") {
        return {word.ends_with('~') ? spectrum.conjugate(field) : field,
                member_indices(spectrum, field, member, 0)};
      }
      known.push_back(members[member].name);
    }
  }
  // The name closest to "W+" or "e+" may have the opposite charge.
  const std::string guess =
      word.ends_with('+') || word.ends_with('-') ? "" : did_you_mean(word, known);
  throw Error("--vertex: the model has no particle '" + word + "'", {},
              guess.empty() ? "the antiparticle of x is x~; it has " + joined(known, " ") : guess);
}

bool same_legs(const std::vector<Field>& a, const std::vector<Field>& b) {
  return std::ranges::is_permutation(a, b);
}

/// The barred fermion stays the first, so that the chain reads as in the Lagrangian.
void put_barred_first(std::vector<NamedLeg>& legs, const Spectrum& spectrum) {
  std::vector<NamedLeg*> fermions;
  for (NamedLeg& leg : legs) {
    if (spectrum[leg.field].kind == ParticleKind::fermion) {
      fermions.push_back(&leg);
    }
  }
  if (fermions.size() == 2 && !fermions[0]->field.anti && fermions[1]->field.anti) {
    std::swap(*fermions[0], *fermions[1]);
  }
}

Vertex in_order_of(const std::vector<Field>& legs, const VertexTable& table) {
  const auto found = std::ranges::find_if(
      table.vertices, [&](const Vertex& vertex) { return same_legs(vertex.legs, legs); });
  if (found == table.vertices.end()) {
    return {legs, {}};
  }
  std::vector<std::size_t> old_position;
  for (const Field leg : legs) {
    std::size_t k = 0;
    while (found->legs[k] != leg || std::ranges::count(old_position, k) != 0) {
      ++k;
    }
    old_position.push_back(k);
  }
  return permuted(*found, old_position, table.spectrum);
}

} // namespace

ChosenVertex choose_vertex(const VertexTable& table, const std::string& names) {
  const Spectrum& spectrum = table.spectrum;
  std::vector<NamedLeg> named;
  for (const std::string& word : leg_words(names)) {
    named.push_back(find_leg(word, spectrum));
  }
  if (named.empty() || named.size() > limits::legs) {
    throw Error("--vertex takes 1 to " + std::to_string(limits::legs) + " particles");
  }
  put_barred_first(named, spectrum);
  std::vector<Field> legs;
  ChosenVertex chosen;
  bool any_fixed = false;
  for (NamedLeg& leg : named) {
    for (Index& index : leg.indices) {
      any_fixed = any_fixed || index.is_value();
      if (!index.is_value()) {
        index = Index::leg(legs.size(), index.slot(), index.range);
      }
    }
    chosen.indices.push_back(leg.indices);
    legs.push_back(leg.field);
  }
  chosen.vertex = in_order_of(legs, table);
  if (any_fixed) {
    for (Coupling& coupling : chosen.vertex.orders) {
      for (auto& [structure, coefficient] : coupling) {
        coefficient = with_leg_indices(coefficient, chosen.indices);
      }
    }
    Simplifier simplifier(table.parameters);
    simplify(chosen.vertex, simplifier);
  }
  return chosen;
}

void keep_chosen(VertexTable& table, const std::vector<ChosenVertex>& chosen) {
  std::erase_if(table.vertices, [&](const Vertex& vertex) {
    return std::ranges::none_of(
        chosen, [&](const ChosenVertex& one) { return same_legs(one.vertex.legs, vertex.legs); });
  });
}

} // namespace nlgf
