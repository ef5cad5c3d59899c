#include "amplitude/gauges.h"

#include "algebra/branches.h"

namespace nlgf::amplitudes {

struct Gauges::TrueZeros {
  explicit TrueZeros(const ParameterTable& parameters)
      : depends_on_branch(parameters),
        point(parameters, {.inputs = Inputs::near_defaults, .bits = 192}) {}

  bool is_false_zero(const Expr& expr, std::span<const int> values) {
    if (!suspect.get(expr, expr.hash(), [&] { return depends_on_branch(expr); })) {
      return false;
    }
    try {
      return point.evaluate(expr, values) != 0.0;
    } catch (const Error&) {
      return false;
    }
  }

  BranchDependence depends_on_branch;
  Memo<Expr, bool> suspect;
  NumericPoint point;
};

std::vector<Expr> gauge_parameter_entries(const UnfoldedModel& model, const std::string& name) {
  const Parameter* parameter = model.table().parameters.find(name);
  if (parameter == nullptr || !parameter->gauge) {
    return {};
  }
  std::vector<Expr> entries;
  std::vector<int> digits(parameter->ranges.size());
  do {
    Indices indices;
    for (const int digit : digits) {
      indices.push_back(Index::value(digit + 1));
    }
    entries.push_back(symbol(name, indices));
  } while (next_choice(digits, [&](std::size_t k) { return parameter->ranges[k]; }));
  return entries;
}

Gauges::Gauges(const UnfoldedModel& model, std::uint64_t seed) : model_(&model), seed_(seed) {
  const VertexTable& table = model.table();
  for (const Parameter& parameter : table.parameters.all()) {
    if (parameter.gauge && parameter.role == ParameterRole::input) {
      parameters_.push_back(parameter.name);
    }
  }
  if (std::ranges::any_of(table.spectrum.particles, [](const Particle& particle) {
        return particle.kind == ParticleKind::vector && particle.mass.is_zero();
      })) {
    parameters_.emplace_back(polarisation_gauge);
  }
  const ExactPoint point(table.parameters, {.seed = seed, .solve_mixings = true});
  true_zeros_ = std::make_shared<TrueZeros>(table.parameters);
  gauges_.emplace(0, gauge_at(point, 0));
}

/// A coupling such as x + sqrt(x^2) vanishes at an exact point that has the other root. It gets an
/// arbitrary value there, so that its diagrams are not lost; `PreciseGauges` judges their sum.
Gauge Gauges::gauge_at(const ExactPoint& point, ExactComplex polarisation_shift) const {
  const auto evaluate = [exact = evaluate_at(point), zeros = true_zeros_,
                         seed = seed_](const Expr& expr, std::span<const int> values) {
    const ExactComplex value = exact(expr, values);
    if (!value.is_zero() || expr.is_zero()) {
      return value;
    }
    const auto lock = lock_algebra();
    return zeros->is_false_zero(expr, values) ? Random(seed).real() : value;
  };
  return {point, {*model_, evaluate}, polarisation_shift};
}

Gauge& Gauges::varied(std::size_t number, const std::vector<std::string>& names) {
  if (const auto found = gauges_.find(number); found != gauges_.end()) {
    return found->second;
  }
  ExactPoint point = base().point;
  ExactComplex shift;
  for (const std::string& name : names) {
    Random random(hash_text(seed_, name));
    if (name == polarisation_gauge) {
      shift = random.real();
    }
    for (const Expr& entry : gauge_parameter_entries(*model_, name)) {
      const bool complex = model_->table().parameters.find(name)->complex;
      const ExactComplex imaginary = complex ? times_i(random.real()) : 0;
      point.set(entry, random.real() + imaginary);
    }
  }
  return gauges_.emplace(number, gauge_at(point, shift)).first->second;
}

} // namespace nlgf::amplitudes
