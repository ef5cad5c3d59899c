#include "nlgf/verify/gauges.h"

namespace nlgf::verify {

Gauges::Gauges(const Theory& theory, std::uint64_t seed) : theory_(&theory), seed_(seed) {
  const VertexTable& table = theory.table();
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
  gauges_.emplace(0, Gauge{point, {theory, evaluate_at(point)}});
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
    const Parameter* parameter = theory_->table().parameters.find(name);
    if (parameter == nullptr || !parameter->gauge) {
      continue;
    }
    std::vector<int> digits(parameter->ranges.size());
    do {
      Indices indices;
      for (const int digit : digits) {
        indices.push_back(Index::value(digit + 1));
      }
      const ExactComplex imaginary = parameter->complex ? times_i(random.real()) : 0;
      point.set(symbol(name, indices), random.real() + imaginary);
    } while (next_choice(digits, [&](std::size_t k) { return parameter->ranges[k]; }));
  }
  return gauges_.emplace(number, Gauge{point, {*theory_, evaluate_at(point)}, shift}).first->second;
}

} // namespace nlgf::verify
