#include "formats/reading/stored_notation.h"

#include "base/strings.h"
#include "formats/reading/expression.h"

#include <algorithm>

namespace nlgf {

std::string StoredNotation::index(Index index) const { return index_label(index); }

std::string StoredNotation::index_list(const Indices& indices) const {
  std::vector<std::string> labels;
  for (const Index label : indices) {
    labels.push_back(index(label));
  }
  return labels.empty() ? "" : "[" + joined(labels, ",") + "]";
}

std::string StoredNotation::atom(const Atom& atom) const {
  // Where a parameter has the name of a tensor, the tensor gets a spelling of its own.
  const auto taken = [&](std::string_view name) { return parameters().find(name) != nullptr; };
  if (atom.kind == AtomKind::delta && taken("delta")) {
    return "kronecker" + index_list(atom.indices);
  }
  // Only T and f may do without their group.
  const bool hidden =
      atom.kind == AtomKind::invariant_tensor &&
      (atom.tensor > InvariantTensor::structure_constant || taken(properties_of(atom.tensor).name));
  return Notation::atom(atom) + (hidden && atom.number == 3 ? bracket("3") : "");
}

std::string StoredNotation::index_sum(const Formula& body,
                                      const std::vector<Index>& indices) const {
  std::vector<std::string> labels;
  labels.reserve(indices.size());
  for (const Index label : indices) {
    labels.push_back(index(label) + ": " + std::to_string(label.range));
  }
  return "sum[" + joined(labels, ", ") + "]" + bracket(print(body));
}

std::string StoredNotation::component(const std::string& vector, LorentzIndex index) const {
  // Each momentum of a sum gets the index.
  std::string text;
  bool in_momentum = false;
  for (const char c : vector + " ") {
    if (in_momentum && (c < '0' || c > '9')) {
      text += "[" + lorentz_name(index) + "]";
      in_momentum = false;
    }
    in_momentum = in_momentum || c == 'p';
    text += c;
  }
  text.pop_back();
  return text == vector ? Typography::component(vector, index) : text;
}

std::string StoredNotation::dot(const std::string& a, const std::string& b) const {
  return "dot" + bracket(a + ", " + b);
}

std::optional<std::vector<std::string>> stored_insertions(const Particle& particle,
                                                          const Spectrum& spectrum) {
  if (particle.insertions == Insertions() || !has_background_fields(spectrum)) {
    return std::nullopt;
  }
  std::vector<std::string> words;
  for (std::size_t k = 0; k < insertion_words.size(); ++k) {
    if (particle.insertions.*insertion_members.at(k)) {
      words.emplace_back(insertion_words.at(k));
    }
  }
  return words;
}

int format_version(const VertexTable& table, const FeynArtsStyle& style) {
  const Spectrum& spectrum = table.spectrum;
  const auto has_order = [](const Parameter& one) { return one.named_order.has_value(); };
  if (std::ranges::any_of(table.parameters.all(), has_order) || general_vertex(table) != nullptr ||
      has_background_fields(spectrum) ||
      std::ranges::count(spectrum.index_types, IndexType::Colour::sextet, &IndexType::colour) !=
          0 ||
      std::ranges::any_of(spectrum.particles, &Particle::unitary)) {
    return 3;
  }
  return style == FeynArtsStyle() ? 1 : 2;
}

std::size_t position_of_word(std::string_view word, std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) {
    throw Error("expected one of: " + joined({words.begin(), words.end()}, ", "));
  }
  return static_cast<std::size_t>(found - words.begin());
}

std::vector<Index> formal_indices(const Diagonalisation& problem) {
  std::set<Index> found;
  std::vector<std::vector<Expr>> parts = problem.matrix;
  parts.push_back(problem.mixings);
  parts.push_back({problem.mass});
  for (const std::vector<Expr>& row : parts) {
    for (const Expr& entry : row) {
      for_each_atom(
          entry, [&](const Atom& atom) { found.insert(atom.indices.begin(), atom.indices.end()); });
    }
  }
  std::erase_if(found, [](Index index) { return index.role != Index::Role::leg; });
  return {found.begin(), found.end()};
}

void check_diagonalisation(const Diagonalisation& problem) {
  const auto is_parameter = [](const Expr& target) {
    return target.to_atom() && atom(*target.to_atom()).kind == AtomKind::parameter;
  };
  const auto is_full = [&](const auto& row) { return row.size() == problem.matrix.size(); };
  const auto fits = [&](Index index) {
    return index.position() != 1 || index.range == problem.matrix.size();
  };
  if (problem.matrix.empty() || !std::ranges::all_of(problem.matrix, is_full) ||
      !std::ranges::all_of(formal_indices(problem), fits)) {
    throw Error("the matrix must be square, and as large as the ranges of i2 and j2");
  }
  const bool is_lone_mass = problem.matrix.size() == 1 && problem.mixings.empty() &&
                            problem.kind == Diagonalisation::Kind::hermitian;
  if (!is_parameter(problem.mass) || !std::ranges::all_of(problem.mixings, is_parameter) ||
      (problem.mixings.size() != (problem.kind == Diagonalisation::Kind::general ? 2U : 1U) &&
       !is_lone_mass)) {
    throw Error("a diagonalisation needs a parameter as its mass, and one as each mixing matrix");
  }
}

} // namespace nlgf
