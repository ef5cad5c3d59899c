#pragma once

#include "nlgf/verify/theory.h"
#include "nlgf/verify/wave.h"

#include <mutex>
#include <unordered_map>

namespace nlgf::verify {

/// The value of an expression for given values of its leg indices.
template <class Number> using Evaluate = std::function<Number(const Expr&, std::span<const int>)>;

/// Expressions and points are not thread-safe: a thread holds this while it uses them.
std::unique_lock<std::recursive_mutex> lock_algebra();

/// Evaluates at `point`, under that lock.
template <class Number> Evaluate<Number> evaluate_at(Point<Number> point);

/// The masses and couplings of a theory as plain numbers, each evaluated when it is first needed.
/// A thread needs a copy of its own.
template <class Number> class Couplings {
public:
  Couplings(const Theory& theory, Evaluate<Number> evaluate);

  [[nodiscard]] const Theory& theory() const { return *theory_; }
  [[nodiscard]] const Number& mass(FlavourId flavour) const { return masses_[flavour]; }
  [[nodiscard]] const Number& xi(FlavourId flavour) const { return xis_[flavour]; }
  [[nodiscard]] Number evaluate(const Expr& expr) const { return evaluate_(expr, {}); }

  /// One number for each structure of the vertex, or none if all vanish. `states` are in its order.
  const std::vector<Number>& coefficients(VertexId vertex, std::size_t order,
                                          std::span<const State> states);
  /// Whether the vertex joins these flavours, in any order, for some colours.
  bool couples(VertexId vertex, std::size_t order, std::span<const FlavourId> flavours);

private:
  /// What a list of numbers depends on besides the vertex.
  enum class Key : std::uint8_t { states, flavours, colours };

  template <class Compute>
  const std::vector<Number>& remembered(VertexId vertex, std::size_t order,
                                        std::span<const State> states, Key key, Compute compute);
  std::vector<Number> evaluate_all(std::span<const Expr> exprs,
                                   std::span<const State> states) const;

  const Theory* theory_;
  Evaluate<Number> evaluate_;
  std::vector<Number> masses_;
  std::vector<Number> xis_;
  std::unordered_map<std::uint64_t, std::vector<Number>> known_;
};

using ExactCouplings = Couplings<ExactComplex>;

extern template class Couplings<ExactComplex>;
extern template class Couplings<Complex>;
extern template class Couplings<Expr>;

} // namespace nlgf::verify
