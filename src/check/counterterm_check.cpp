#include "check/counterterm_check.h"

#include "amplitude/kinematics.h"

namespace nlgf::amplitudes {

CountertermCheck::RandomConstants::RandomConstants(const Gauge& gauge, std::uint64_t seed,
                                                   bool tadpoles)
    : constants(gauge.couplings, gauge.couplings, random_regulator(seed)), terms(gauge, constants) {
  constants.replace_loops(
      [seed, tadpoles](const std::string& condition, FlavourId to, FlavourId from) {
        Random random(hash_combine(hash_combine(hash_text(seed, condition), to), from));
        return condition == "tadpole" && !tadpoles ? ExactValue()
                                                   : ExactValue{random.real(), random.real()};
      });
}

CountertermCheck::CountertermCheck(Gauges& gauges, std::uint64_t seed)
    : gauges_(&gauges), seed_(seed) {}

CountertermCheck::RandomConstants& CountertermCheck::constants_of(const Gauge& gauge,
                                                                  bool tadpoles) {
  return constants_.try_emplace({&gauge, tadpoles}, gauge, seed_, tadpoles).first->second;
}

/// Whether the counterterms make up for a tadpole on each external leg.
bool CountertermCheck::legs_stay_on_shell(const Process& process) {
  ExactCouplings& couplings = gauges_->base().couplings;
  const UnfoldedModel& model = couplings.model();
  const auto changes_flavour = [&](FlavourId leg, FlavourId scalar) {
    return std::ranges::any_of(model.flavours(), [&](const Flavour& other) {
      const std::array legs{leg, other.conjugate, scalar};
      const std::optional<VertexId> vertex = model.vertex_with(legs);
      return &other != &model[leg] && vertex && couplings.couples(*vertex, 0, legs);
    });
  };
  try {
    Renormalisation<ExactComplex>& constants = constants_of(gauges_->base(), true).constants;
    return std::ranges::all_of(process.legs, [&](FlavourId leg) {
      const auto [left, right] = constants.residues(leg);
      return left == ExactValue() && right == ExactValue() &&
             std::ranges::none_of(constants.shifted_scalars(),
                                  [&](FlavourId scalar) { return changes_flavour(leg, scalar); });
    });
  } catch (const Error&) {
    // A mass is not renormalised on shell. The terms with a tadpole then stay uncovered.
    return false;
  }
}

ExactComplex CountertermCheck::amplitude(const Process& process, Gauge& gauge, bool tadpoles,
                                         Shares& shares) {
  RandomConstants& own = constants_of(gauge, tadpoles);
  const Externals<ExactComplex> legs = random_externals(process, gauge, seed_);
  Currents currents(gauge.couplings, legs);
  ExactComplex sum;
  currents.for_each_vertex([&](const PlacedParts<ExactComplex>& parts) {
    sum += own.terms.add(currents, parts, shares).value;
  });
  if (tadpoles) {
    for (const auto& [scalar, shift] : own.constants.tadpole_shifts()) {
      sum += shift.value * currents.with_constant_field(scalar);
    }
  }
  return sum;
}

LoopResult CountertermCheck::operator()(const Process& process) {
  const auto lock = lock_algebra();
  const bool tadpoles = legs_stay_on_shell(process);
  LoopResult result{{.process = process, .counterterms_only = true}};
  std::array<Shares, 2> shares;
  const ExactComplex first = amplitude(process, gauges_->base(), tadpoles, shares[0]);
  const ExactComplex second = amplitude(process, gauges_->all_varied(), tadpoles, shares[1]);
  result.finite = true;
  result.compared = true;
  result.amplitudes = {ExactValue{first}, ExactValue{second}};
  result.gauge_independent = first == second;
  result.add_terms(1, shares,
                   [](const ExactValue& a, const ExactValue& b) { return a.value != b.value; });
  for (std::size_t k = 0; k < gauges_->parameters().size() && !result.gauge_independent; ++k) {
    if (amplitude(process, gauges_->one_varied(k), tadpoles, shares[1]) != first) {
      result.survivors.push_back(gauges_->parameters()[k]);
    }
  }
  return result;
}

} // namespace nlgf::amplitudes
