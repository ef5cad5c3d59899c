#include "nlgf/cli/choose.h"

#include "nlgf/algebra/simplifier.h"
#include "nlgf/formats/display/members.h"
#include "nlgf/formats/display/strings.h"

#include <algorithm>

namespace nlgf::cli {
namespace {

/// A field, and perhaps one of its members.
struct NamedLeg {
  Field field;
  std::optional<std::size_t> member;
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

NamedLeg find_leg(const std::string& word, const Spectrum& spectrum) {
  if (const std::optional<Field> field = spectrum.find(word)) {
    return {*field};
  }
  std::vector<std::string> known = spectrum.names();
  for (std::size_t k = 0; k < spectrum.particles.size(); ++k) {
    const Field field{static_cast<std::uint16_t>(k)};
    const std::vector<Member>& members = spectrum[field].members;
    for (std::size_t member = 0; member < members.size(); ++member) {
      if (word == members[member].name || word == members[member].name + "~") {
        return {word.ends_with('~') ? spectrum.conjugate(field) : field, member};
      }
      known.push_back(members[member].name);
    }
  }
  const std::string guess = did_you_mean(word, known);
  throw Error("--vertex: the model has no particle '" + word + "'", {},
              guess.empty() ? "it has " + joined(known, " ") : guess);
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
  for (const NamedLeg& leg : named) {
    chosen.indices.push_back(leg.member
                                 ? member_indices(spectrum, leg.field, *leg.member, legs.size())
                                 : spectrum.leg_indices(leg.field, legs.size()));
    legs.push_back(leg.field);
  }
  chosen.vertex = in_order_of(legs, table);
  if (std::ranges::any_of(named, [](const NamedLeg& leg) { return leg.member.has_value(); })) {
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

} // namespace nlgf::cli
