#pragma once

#include "formats/feynarts/reserved.h"
#include "table/table.h"

#include <set>
#include <unordered_map>

namespace nlgf::feynarts {

/// A symbol that FormCalc or its Fortran would confuse with another, and the one in its place.
struct Renaming {
  std::string wanted;
  std::string given;
  /// Whether the file can make `wanted` evaluate to `given`. It cannot if FormCalc defines that.
  bool has_alias = false;
};

/// What the things of a table are called in the file. Throws `ErrorAtName`.
class Names {
public:
  /// Only files `for_formcalc` have renamings.
  explicit Names(const VertexTable& table, bool for_formcalc = true);

  [[nodiscard]] const std::vector<Renaming>& renamings() const { return renamings_; }
  /// Whether the file could define this symbol too.
  [[nodiscard]] bool is_free(const std::string& symbol) const;

  [[nodiscard]] std::string parameter(const std::string& name) const;
  [[nodiscard]] const std::string& restriction(std::size_t k) const { return restrictions_[k]; }
  [[nodiscard]] const std::string& quantum_number(const std::string& name) const {
    return quantum_numbers_.at(name);
  }
  /// "Index[Generation]".
  [[nodiscard]] std::string index_type(std::size_t type) const {
    return "Index[" + index_types_[type] + "]";
  }
  /// "j2" for the first index of a fermion as leg number 1.
  [[nodiscard]] std::string leg_label(Field field, std::size_t position, std::size_t slot) const;
  /// Labels that belong to no field: the formal indices of a definition, and summed ones.
  [[nodiscard]] std::string formal_label(std::size_t number) const;
  [[nodiscard]] std::string summed_label(std::size_t number) const;

  [[nodiscard]] int class_number(Field field) const { return classes_[field.particle]; }
  /// "-F[2, {indices}]", or "-F[2]" without `indices`.
  [[nodiscard]] std::string field(Field field, const std::string& indices = "") const;

private:
  std::string claim(const std::string& name, const std::string& wish, const std::string& what);
  void name_parameters(const ParameterTable& parameters);
  void name_indices();
  [[nodiscard]] std::set<std::string> separate_index_prefixes();
  void separate_fortran_names(const ParameterTable& parameters);
  void number_classes();
  [[nodiscard]] std::string free_letter(std::string letter) const;

  const Spectrum& spectrum_;
  /// Each symbol in use, and whose it is.
  std::map<std::string, std::string, std::less<>> symbols_;
  std::unordered_map<std::string, std::string> parameters_;
  std::map<std::string, std::string> quantum_numbers_;
  std::vector<std::string> restrictions_;
  std::vector<std::string> index_types_;
  std::vector<std::string> letters_;
  std::string formal_letter_;
  std::string summed_letter_;
  std::vector<int> classes_;
  std::vector<Renaming> renamings_;
};

/// `name` in ASCII, without the underscores that are patterns to Mathematica.
std::string symbol_for(std::string_view name);

} // namespace nlgf::feynarts
