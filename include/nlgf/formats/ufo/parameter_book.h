#pragma once

#include "nlgf/algebra/formula.h"
#include "nlgf/algebra/point.h"
#include "nlgf/formats/ufo/name_pool.h"

namespace nlgf::ufo {

/// A line of a Les Houches card.
struct CardEntry {
  std::string block;
  std::vector<int> code;
  friend auto operator<=>(const CardEntry&, const CardEntry&) = default;
};

/// Turns formulas into Python, and declares each parameter before its first use.
/// The table and the notes must outlive it.
class ParameterBook {
public:
  ParameterBook(const ParameterTable& table, const ParameterTable& numbered,
                std::vector<std::string>& notes);

  /// Writes out the sums, and the indexed parameters that stand for a number or for another one.
  [[nodiscard]] Expr written_out(const Expr& expr) const;
  /// `expr` must be written out.
  std::string python(const Expr& expr);
  /// If `value` is an input, it will stand at `entry`, even if a formula uses it first.
  void place(const Expr& value, const CardEntry& entry);
  /// The name of a real parameter that equals `value`. A number is read from `entry`.
  std::string parameter_for(const Expr& value, const std::string& wanted,
                            const std::optional<CardEntry>& entry);
  /// The name of a parameter that equals the declared parameter `name` times a single term.
  std::string scaled(const Expr& factor, const std::string& name, const std::string& wanted);
  /// Reads the input behind a gauge coupling from SMINPUTS: as aS if `strong`, else as aEWM1.
  void use_standard_input(const std::string& coupling, bool strong);

  /// Throws if an input has no number. Notes the formulas that have no proper value at the
  /// defaults, and the inputs that diagonalisations depend on.
  void finish();
  [[nodiscard]] std::string parameters_file() const;
  [[nodiscard]] std::string card() const;

private:
  class Python;
  struct Input {
    std::string name;
    double value = 0;
    /// Whether a diagonalisation gave it or used it.
    bool fixed = false;
  };

  struct Derived {
    std::string name;
    Expr value;
    bool complex = false;
  };

  std::string name_of(const Atom& atom);
  std::string name_of_formula(const std::string& formula, const std::string& wanted);
  std::string declare_input(const Atom& atom, std::string name, CardEntry entry);
  CardEntry default_entry(const Atom& atom);
  std::string block_of_table(const Parameter& parameter);
  [[nodiscard]] bool is_complex(const Expr& expr) const;
  /// `owner` is the parameter of the model that is blamed if the entry is taken.
  void declare_external(const Input& input, const CardEntry& entry, const std::string& tex,
                        const std::string& owner = {});
  void declare_internal(const std::string& name, const std::string& value, bool complex,
                        const std::string& tex);
  void declare_strong_coupling(double alpha, bool fixed);
  Complex number_of(const Atom& atom);
  void note_if_improper(const Derived& derived);

  const ParameterTable& table_;
  const ParameterTable& numbered_;
  std::vector<std::string>& notes_;
  NumericPoint point_;
  NamePool pool_;
  std::map<AtomId, std::string> names_;
  std::map<std::string, std::string> names_of_formulas_;
  std::map<AtomId, CardEntry> placed_;
  std::map<std::string, std::string> owners_of_blocks_;
  std::map<CardEntry, Input> inputs_;
  std::vector<Derived> derived_;
  std::set<std::string> diagonalised_;
  std::set<std::string> without_number_;
  std::string externals_;
  std::string internals_;
};

} // namespace nlgf::ufo
