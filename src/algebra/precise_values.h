#pragma once

#include "algebra/parameter_values.h"
#include "algebra/point.h"
#include "algebra/precise.h"

namespace nlgf {

/// The values of the atoms at a `NumericPoint`, in multi-precision.
class PreciseValues final : public ParameterValues<Precise> {
public:
  PreciseValues(const ParameterTable& parameters, PointOptions options);

  [[nodiscard]] int bits() const { return bits_; }

private:
  [[nodiscard]] Precise number(const Rational& fraction) const override {
    return {fraction, bits_};
  }
  Precise input_value(AtomId id, const Parameter* parameter) override;
  Precise root_of_integer(std::int64_t integer) override { return sqrt(number(integer)); }
  Precise function_value(AtomId id) override;
  [[nodiscard]] bool solves_mixings() const override {
    return options_.solve_mixings || options_.inputs == Inputs::defaults;
  }
  std::optional<MassBasis<Precise>> mass_basis(const MassMatrix<Precise>& matrix) override;
  [[nodiscard]] bool makes_matrices_unitary() const override {
    return options_.inputs != Inputs::defaults;
  }
  Matrix<Precise> unitary_matrix(AtomId matrix, const Parameter& parameter) override;

  [[nodiscard]] std::uint64_t seed_of(AtomId input) const;
  [[nodiscard]] Precise near(const Precise& value, bool complex, std::uint64_t seed) const;

  PointOptions options_;
  int longest_number_ = 0;
  int bits_ = 0;
};

/// The bits of the longest numerator or denominator in `expr`.
int longest_number(const Expr& expr);

} // namespace nlgf
