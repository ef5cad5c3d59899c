#include "nlgf/verify/counterterm_check.h"

#include "nlgf/verify/kinematics.h"
#include "nlgf/verify/renormalisation.h"

namespace nlgf::verify {

CountertermCheck::CountertermCheck(Gauges& gauges, std::uint64_t seed)
    : gauges_(&gauges), seed_(seed) {}

std::map<VertexId, ExactComplex> CountertermCheck::shares(const Process& process, Gauge& gauge) {
  const Theory& theory = gauge.couplings.theory();
  if (!counterterms_.contains(&gauge)) {
    const auto constants = std::make_shared<Renormalisation<ExactComplex>>(
        gauge.couplings, gauge.couplings, random_regulator(seed_));
    constants->pretend(
        [&theory, seed = seed_](const std::string& condition, FlavourId to, FlavourId from) {
          Random random(hash_combine(hash_combine(hash_text(seed, condition), to), from));
          return condition == "tadpole" || theory[from].kind == ParticleKind::fermion
                     ? LoopValue<ExactComplex>()
                     : LoopValue<ExactComplex>{random.real(), random.real()};
        });
    const auto evaluate = [constants](const Expr& expr, std::span<const int> values) {
      return constants->evaluate(expr, values).value;
    };
    counterterms_.emplace(&gauge, ExactCouplings(theory, evaluate));
  }
  const Externals<ExactComplex> legs = random_externals(process, gauge, seed_);
  return Currents(gauge.couplings, legs).with_one_counterterm(counterterms_.at(&gauge));
}

LoopResult CountertermCheck::operator()(const Process& process) {
  const auto lock = lock_algebra();
  const auto total = [](const std::map<VertexId, ExactComplex>& parts) {
    ExactComplex sum;
    for (const auto& [vertex, share] : parts) {
      sum += share;
    }
    return sum;
  };
  LoopResult result{{.process = process, .counterterms_only = true}};
  const auto first = shares(process, gauges_->base());
  auto second = shares(process, gauges_->all_varied());
  result.finite = true;
  result.compared = true;
  result.gauge_independent = total(first) == total(second);
  for (const auto& [vertex, share] : first) {
    if (share != second[vertex]) {
      result.counterterms.push_back(vertex);
    }
  }
  for (std::size_t k = 0; k < gauges_->parameters().size() && !result.gauge_independent; ++k) {
    if (total(shares(process, gauges_->one_varied(k))) != total(first)) {
      result.survivors.push_back(gauges_->parameters()[k]);
    }
  }
  return result;
}

} // namespace nlgf::verify
