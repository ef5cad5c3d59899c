#pragma once

#include "loop/tensor_integrals.h"

#include <numeric>

namespace nlgf::amplitudes {

/// A one-loop quantity. With formulas for numbers, only its pole is known.
template <class Number> struct LoopValue {
  /// In D dimensions, with an anticommuting gamma5.
  Number value{};
  /// The coefficient of the ultraviolet pole 2/(4 - D).
  Number pole{};

  LoopValue& operator+=(const LoopValue& other) {
    value += other.value;
    pole += other.pole;
    return *this;
  }
  friend LoopValue operator+(LoopValue a, const LoopValue& b) { return std::move(a += b); }
  friend LoopValue operator*(const Number& factor, const LoopValue& a) {
    return {factor * a.value, factor * a.pole};
  }
  friend bool operator==(const LoopValue&, const LoopValue&) = default;
};

/// The ultraviolet pole of the integral over d^D l/(i pi^2), from its expansion at large l.
template <class Number>
Number ultraviolet_pole(const Integrand<Number>& integrand,
                        const std::vector<WaveFunction<Number>>& momenta);

/// Integrates over d^D l/(2 pi)^D. The momenta must outlive it.
template <class Number> class Integrator {
public:
  /// Without a regulator it finds the poles only.
  Integrator(const std::vector<WaveFunction<Number>>& momenta, const Couplings<Number>& couplings,
             const std::optional<Regulator>& regulator);

  /// Of an integrand with gamma5 it gives only the pole, and keeps the rest for `gamma5_part`.
  LoopValue<Number> operator()(const Integrand<Number>& integrand);
  /// The sum of those at D = 4, rational terms included. It is gauge independent by itself if the
  /// anomalies cancel, but only in that limit.
  [[nodiscard]] Number gamma5_part() const;

private:
  const std::vector<WaveFunction<Number>>* momenta_;
  Number measure_;
  std::optional<Regulator> regulator_;
  std::optional<TensorIntegrals> in_d_dimensions_;
  std::vector<Integrand<Number>> with_gamma5_;
};

/// The value that each scalar field takes through its tadpole, where that does not cancel.
template <class Number> using TadpoleShifts = std::map<FlavourId, LoopValue<Number>>;

/// i M of each diagram, but zero for the counterterms.
template <class Number>
std::vector<LoopValue<Number>>
loop_values(const Diagrams& diagrams, Couplings<Number>& couplings,
            const Externals<Number>& externals,
            const std::function<LoopValue<Number>(Integrand<Number>&)>& integrate,
            const TadpoleShifts<Number>& shifts);

template <class Number> LoopValue<Number> sum_of(const std::vector<LoopValue<Number>>& values) {
  return std::accumulate(values.begin(), values.end(), LoopValue<Number>());
}

extern template class Integrator<ExactComplex>;
extern template class Integrator<Expr>;

} // namespace nlgf::amplitudes
