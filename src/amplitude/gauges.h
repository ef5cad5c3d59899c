#pragma once

#include "amplitude/couplings.h"
#include "base/hash.h"

namespace nlgf::amplitudes {

/// Seeded random numbers, the same on every platform.
class Random {
public:
  explicit Random(std::uint64_t seed) : seed_(seed) {}
  std::uint64_t bits() { return hash_combine(hash_combine(seed_, 0x5eed), ++count_); }
  std::size_t below(std::size_t bound) { return bits() % bound; }
  ExactComplex real() { return Modular::from_bits(bits()); }
  /// Between 1/2 and 3/2.
  Rational fraction() {
    constexpr std::int64_t unit = std::int64_t{1} << 52U;
    return {unit / 2 + static_cast<std::int64_t>(below(unit)), unit};
  }
  WaveFunction<ExactComplex> wave() { return {real(), real(), real(), real()}; }

private:
  std::uint64_t seed_;
  std::uint64_t count_ = 0;
};

/// All parameters at one exact point, and the gauge of the external massless vectors.
struct Gauge {
  ExactPoint point;
  ExactCouplings couplings;
  /// The multiple of its momentum that is added to the polarisation of a massless vector.
  ExactComplex polarisation_shift;
};

/// The name of `Gauge::polarisation_shift` among the gauge parameters.
inline constexpr std::string_view polarisation_gauge = "polarisation";

/// The entries of the gauge parameter `name`, each an atom. None if it is no such parameter.
std::vector<Expr> gauge_parameter_entries(const UnfoldedModel& model, const std::string& name);

/// Random gauges that share the values of all physical parameters.
class Gauges {
public:
  Gauges(const UnfoldedModel& model, std::uint64_t seed);

  /// The gauge parameters of the table, and last `polarisation_gauge` if a vector is massless.
  [[nodiscard]] const std::vector<std::string>& parameters() const { return parameters_; }
  Gauge& base() { return gauges_.at(0); }
  /// Differs from `base` in every gauge parameter.
  Gauge& all_varied() { return varied(1, parameters_); }
  /// Differs from `base` in one.
  Gauge& one_varied(std::size_t parameter) {
    return varied(parameter + 2, {parameters_[parameter]});
  }

private:
  /// What tells whether a coupling vanishes on the exact point's branch alone.
  struct TrueZeros;

  Gauge& varied(std::size_t number, const std::vector<std::string>& names);
  [[nodiscard]] Gauge gauge_at(const ExactPoint& point, ExactComplex polarisation_shift) const;

  const UnfoldedModel* model_;
  std::uint64_t seed_;
  std::vector<std::string> parameters_;
  std::shared_ptr<TrueZeros> true_zeros_;
  std::map<std::size_t, Gauge> gauges_;
};

} // namespace nlgf::amplitudes
