#pragma once

#include "algebra/index_values.h"

#include <unordered_map>

namespace nlgf {

/// Evaluates expressions from the values of their atoms, each of which it asks for once.
template <class Number> class AtomValues {
public:
  AtomValues() = default;
  AtomValues(const AtomValues&) = default;
  AtomValues& operator=(const AtomValues&) = delete;
  virtual ~AtomValues() = default;

  /// As `Point::evaluate`.
  Number evaluate(const Expr& expr, std::span<const int> leg_values = {});
  /// As `Point::fingerprint`.
  Number fingerprint(const Expr& expr);
  /// The indices of the atom must be values.
  Number value_of(AtomId id);
  /// Forgets all values, since an input has changed.
  void forget();

protected:
  [[nodiscard]] virtual Number number(const Rational& fraction) const = 0;
  virtual Number compute(AtomId id) = 0;
  /// Keeps a value that came with another one.
  void remember(AtomId id, Number value) { atoms_.insert_or_assign(id, std::move(value)); }
  [[nodiscard]] bool knows(AtomId id) const { return atoms_.contains(id); }

private:
  /// The value of a power when `labels[k]` is `values[k]`.
  Number power_at(Power power, std::span<const Index> labels, std::span<const int> values);
  Number plain_power(Power power);
  Number fingerprint(MonomialId monomial);
  const std::vector<Number>& weights(Index index);
  Number weight_of(std::span<const Index> indices, std::span<const int> values, unsigned skipped);
  const std::vector<Number>& tensor(Power power, unsigned shared);
  Number contract(MonomialId monomial);

  std::unordered_map<AtomId, Number> atoms_;
  std::unordered_map<std::uint64_t, Number> powers_;
  std::unordered_map<MonomialId, Number> monomials_;
  std::unordered_map<std::uint64_t, std::vector<Number>> tensors_;
  std::unordered_map<std::uint32_t, std::vector<Number>> weights_;
  int depth_ = 0;
};

} // namespace nlgf
