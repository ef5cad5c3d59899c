#pragma once

#include "algebra/expr.h"
#include "base/error.h"
#include "base/id_table.h"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace nlgf {

/// `name[pattern] = value`. The pattern holds values and the formal indices `Index::leg(0, k,
/// range)`.
struct Definition {
  Indices pattern;
  Expr value;
  friend bool operator==(const Definition&, const Definition&) = default;
};

enum class ParameterRole : std::uint8_t {
  /// Free. Its definitions, if any, are default numbers.
  input,
  /// Its definitions are relations that hold everywhere.
  derived,
  /// A renormalisation constant: free in the rules, fixed by its definitions in a loop calculation.
  counterterm,
};

/// What holds for the last two indices.
enum class MatrixKind : std::uint8_t { general, unitary, orthogonal };

/// What a parameter counts for, such as NP^2.
struct NamedOrder {
  std::string name;
  int power = 1;
  /// The highest power to which the model is a series in that order. Without it, it is a label.
  std::optional<int> max;
  friend bool operator==(const NamedOrder&, const NamedOrder&) = default;
};

struct Parameter {
  std::string name;
  ParameterRole role = ParameterRole::input;
  /// The range of each index; 0 where it is not known.
  std::vector<int> ranges;
  /// The first that matches holds.
  std::vector<Definition> definitions;
  bool complex = false;
  MatrixKind matrix = MatrixKind::general;
  /// Must cancel from physical amplitudes.
  bool gauge = false;
  /// The loop order of a renormalisation constant, derived ones included; else 0.
  int order = 0;
  /// The switch without which this is the unit matrix (order 0) or zero (a constant).
  std::string switch_name;

  std::string tex;
  std::string description;
  /// The name in FeynArts files where it differs, such as "GaugeXi[W]".
  std::string feynarts_name;
  /// FeynArts writes x[a, b][c, d]: how many indices the first bracket has. 0 for one bracket.
  int feynarts_split = 0;
  /// The Les Houches block and entry, where the model names them.
  std::string block;
  std::vector<int> block_entry;
  std::optional<NamedOrder> named_order;

  /// The parameter with a named label for each index.
  [[nodiscard]] AtomId with_labels() const;
  friend bool operator==(const Parameter&, const Parameter&) = default;
};

/// An input counts as positive, unless one of its default numbers is not.
bool may_be_negative(const Parameter& input);

/// Masses and mixing matrices that are defined by diagonalising `matrix`. Masses ascend.
struct Diagonalisation {
  enum class Kind : std::uint8_t {
    /// U M U^dagger = diag(m^2).
    hermitian,
    /// U^* M U^dagger = diag(m).
    symmetric,
    /// U^* M V^dagger = diag(m).
    general,
  };
  Kind kind = Kind::hermitian;
  /// Rows. They and the targets may hold formal indices of leg 0: one problem for each value.
  std::vector<std::vector<Expr>> matrix;
  /// Parameter atoms, in which `Index::leg(1, 0, n)` is the mass index (the row of U and V), and
  /// `Index::leg(1, 1, n)` the column.
  Expr mass;
  std::vector<Expr> mixings;
  friend bool operator==(const Diagonalisation&, const Diagonalisation&) = default;
};

/// A `relation` statement: the numerical inputs must make `difference` vanish.
struct Relation {
  Expr difference;
  Place place;
};

/// The parameters of a model, in the order of declaration. A name that is not here is a real input.
class ParameterTable {
public:
  /// Replaces a parameter of the same name. The reference lasts until the next `add`.
  Parameter& add(Parameter parameter);
  void remove(std::string_view name);
  [[nodiscard]] const Parameter* find(std::string_view name) const;
  [[nodiscard]] Parameter* find(std::string_view name);
  [[nodiscard]] const std::vector<Parameter>& all() const { return parameters_; }
  [[nodiscard]] std::vector<std::string> names() const;

  /// What the definitions say of this atom, conjugation included, if one surely matches.
  [[nodiscard]] std::optional<Expr> definition_of(const Atom& atom) const;
  /// The default numbers tell whether a root or a logarithm is real.
  [[nodiscard]] Expr conjugate(const Expr& expr) const;
  /// The parameters that `expr` holds, directly or through derived ones.
  [[nodiscard]] std::set<std::string> dependencies(const Expr& expr) const;
  /// Whether each of those is derived, or has a default number.
  [[nodiscard]] bool has_defaults(const Expr& expr) const;
  /// Applies `change` to every definition, relation and matrix that is diagonalised.
  void transform(const std::function<Expr(const Expr&)>& change);

  std::vector<Diagonalisation> diagonalisations;
  /// No table format stores them.
  std::vector<Relation> relations;

  friend bool operator==(const ParameterTable& a, const ParameterTable& b) {
    return a.parameters_ == b.parameters_ && a.diagonalisations == b.diagonalisations;
  }

private:
  /// Whether conjugation changes the atom, or may change its argument.
  [[nodiscard]] bool may_be_complex(const Atom& atom) const;

  std::vector<Parameter> parameters_;
  IdTable positions_;
};

} // namespace nlgf
