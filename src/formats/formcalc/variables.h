#pragma once

#include "formats/feynarts/names.h"

namespace nlgf::formcalc {

/// A parameter as a Fortran variable.
struct Variable {
  /// Its name in `Variables::parameters`.
  std::string parameter;
  /// Its name in the .mod file, or in FormCalc.
  std::string symbol;
  /// Its name in Fortran. It differs from `symbol` where a macro stands between them.
  std::string name;
  bool complex = false;
  /// The lowest and highest value of each index, in the parameter's order.
  std::vector<std::pair<int, int>> bounds;
  /// How many indices FormCalc moves from the front to the back.
  std::size_t rotation = 0;
  /// How many indices the first bracket of x(a,b)(c,d) has; 0 for one bracket.
  std::size_t split = 0;
  /// Whether it is FormCalc's abbreviation, such as MZ2, and not the model's.
  bool abbreviation = false;

  /// "x(2,3)".
  [[nodiscard]] std::string entry(const Indices& indices) const;
  /// "x(3,0:3)".
  [[nodiscard]] std::string declaration() const;
  /// All values of its indices, the last running fastest.
  [[nodiscard]] std::vector<Indices> all_indices() const;
};

/// The variables of a model: its parameters without the renormalisation constants, which FormCalc
/// declares itself, and then the abbreviations. Throws `ErrorAtName`.
class Variables {
public:
  Variables(const VertexTable& table, const feynarts::Names& names);

  /// Throws if the parameter is no variable.
  [[nodiscard]] const Variable& of(const std::string& parameter) const;
  /// Null if no variable has this symbol.
  [[nodiscard]] const Variable* with_symbol(std::string_view symbol) const;
  [[nodiscard]] const std::vector<Variable>& all() const { return variables_; }
  [[nodiscard]] const ParameterTable& parameters() const { return parameters_; }
  /// Whether a vertex, a mass or a renormalisation constant contains this entry.
  [[nodiscard]] bool is_in_amplitudes(AtomId entry) const { return in_amplitudes_.contains(entry); }

  /// Adds an abbreviation, unless the model has a parameter with that symbol.
  void abbreviate(Variable variable, std::vector<Definition> definitions);

private:
  void add(const Parameter& parameter, const std::string& symbol);
  void add(Variable variable);
  void widen(const std::string& parameter, const Indices& indices);

  ParameterTable parameters_;
  std::vector<Variable> variables_;
  std::map<std::string, std::size_t> positions_;
  /// The variables by their names in lower case.
  std::map<std::string, std::size_t> names_;
  std::set<AtomId> in_amplitudes_;
};

/// Adds the symbols that FormCalc's ModelSpecific.m puts into amplitudes for stock names: Alfa for
/// EL^2/(4 pi), MZ2 for MZ^2, CKMC for the conjugate of CKM, and so on.
void add_abbreviations(Variables& variables);

} // namespace nlgf::formcalc
