#pragma once

#include "formats/ufo/card.h"
#include "formats/ufo/name_pool.h"

namespace nlgf::ufo {

/// A real number in the card.
struct Input {
  enum class Kind : std::uint8_t {
    free,
    /// Part of a unitary or orthogonal matrix.
    unitary,
    /// Other numbers in the model were computed from it, so it must not be edited.
    fixed,
  };

  std::string name;
  double value = 0;
  Kind kind = Kind::free;
  /// The parameter of the table that it is, or whose real or imaginary part it is.
  std::optional<AtomId> source;
  bool imaginary_part = false;
  /// The size of its unitary matrix.
  std::size_t matrix_size = 0;
};

using CardInputs = std::map<CardEntry, Input>;

/// Too small to change a result. It lets a formula divide by a number that may vanish.
inline constexpr const char* tiny = "1e-100";

/// The parameters of a UFO model as Python text. Each must be declared before its first use.
class ParameterFile {
public:
  ParameterFile();

  NamePool names;

  /// `owner` is the parameter of the model that is blamed if the entry is taken.
  void declare_external(const Input& input, const CardEntry& entry, const std::string& tex,
                        const std::string& owner = {});
  void declare_internal(const std::string& name, const std::string& formula, bool complex,
                        const std::string& tex);
  /// Declares an intermediate result, and returns its name.
  std::string define(const std::string& wanted, const std::string& formula, bool complex);
  /// Declares a parameter that cannot be evaluated unless `margin` is positive. Returns a term that
  /// is zero, or else NaN in Fortran, to be added to what relies on it. UFO has no other way to
  /// reject a card.
  std::string require(const std::string& wanted, const std::string& margin);
  void set_default(const CardEntry& entry, double value) { inputs_.at(entry).value = value; }

  [[nodiscard]] const CardInputs& inputs() const { return inputs_; }
  [[nodiscard]] std::string text() const;

private:
  CardInputs inputs_;
  /// The entries in the order of declaration, with their TeX names.
  std::vector<std::pair<CardEntry, std::string>> externals_;
  std::string internals_;
};

} // namespace nlgf::ufo
