#pragma once

#include "algebra/parameters.h"

#include <memory>

namespace nlgf {

/// The zero test and the short form of coefficients, under the relations among the parameters.
/// The table must outlive it.
class Simplifier {
public:
  /// With `truncated`, each formula stands for its series, if the model is one.
  enum class Orders : std::uint8_t { all, truncated };

  explicit Simplifier(const ParameterTable& parameters, Orders orders = Orders::all);
  Simplifier(const Simplifier&) = delete;
  Simplifier& operator=(const Simplifier&) = delete;
  ~Simplifier();

  /// Whether `expr` vanishes for all inputs and all values of its indices.
  bool is_zero(const Expr& expr);
  /// Likewise, but roots have the signs that the default numbers give them. For checks on a model.
  bool is_zero_near_defaults(const Expr& expr);
  /// Likewise, with masses and mixings from their mass matrices. Throws if it has no value there.
  bool is_zero_in_mass_basis(const Expr& expr);
  /// An equal expression with few terms; exactly zero if it vanishes. Remembers its answers.
  Expr simplify(const Expr& expr);

private:
  class State;
  std::unique_ptr<State> state_;
};

} // namespace nlgf
