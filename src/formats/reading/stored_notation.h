#pragma once

#include "print/typography.h"

namespace nlgf {

/// Writes what `ExpressionReader` reads. Stored files depend on it, so it does not follow changes
/// to the way formulas are shown on the terminal.
class StoredNotation : public Typography {
public:
  using Typography::Typography;

  [[nodiscard]] std::string index(Index index) const override;
  [[nodiscard]] std::string atom(const Atom& atom) const override;
  [[nodiscard]] std::string index_sum(const Formula& body,
                                      const std::vector<Index>& indices) const override;
  [[nodiscard]] std::string component(const std::string& vector, LorentzIndex index) const override;
  [[nodiscard]] std::string dot(const std::string& a, const std::string& b) const override;

  /// "[i1,2]"; nothing if there are none.
  [[nodiscard]] std::string index_list(const Indices& indices) const;
};

/// The words that files have for the enumerators, in their order.
inline constexpr std::array<std::string_view, 4> particle_kind_words{"fermion", "ghost", "scalar",
                                                                     "vector"};
inline constexpr std::array<std::string_view, 4> colour_words{"none", "fundamental", "adjoint",
                                                              "sextet"};
inline constexpr std::array<std::string_view, 3> role_words{"input", "derived", "counterterm"};
inline constexpr std::array<std::string_view, 3> matrix_words{"general", "unitary", "orthogonal"};
inline constexpr std::array<std::string_view, 3> diagonalisation_words{"hermitian", "symmetric",
                                                                       "general"};
inline constexpr std::array<std::string_view, 3> chirality_words{"none", "left", "right"};

/// The members of `Insertions`, each with its word.
inline constexpr std::array<std::string_view, 4> insertion_words{"incoming", "outgoing", "internal",
                                                                 "loop"};
inline constexpr std::array insertion_members{&Insertions::incoming, &Insertions::outgoing,
                                              &Insertions::internal, &Insertions::loop};

/// The lines that `particle` may be on. Only a table with background fields stores them, and only
/// for a particle that is restricted.
std::optional<std::vector<std::string>> stored_insertions(const Particle& particle,
                                                          const Spectrum& spectrum);

/// The lowest version of .vtx and .json that has a place for this table, with this style.
int format_version(const VertexTable& table, const FeynArtsStyle& style);
inline constexpr int latest_format_version = 3;

template <class Enum, std::size_t Size>
std::string word_for(Enum value, const std::array<std::string_view, Size>& words) {
  return std::string(words.at(static_cast<std::size_t>(value)));
}

/// The position of `word` in `words`. Throws if it has none.
std::size_t position_of_word(std::string_view word, std::span<const std::string_view> words);

/// The leg indices that a diagonalisation uses, sorted.
std::vector<Index> formal_indices(const Diagonalisation& problem);

/// Throws unless the matrix is square and the targets are parameters.
void check_diagonalisation(const Diagonalisation& problem);

} // namespace nlgf
