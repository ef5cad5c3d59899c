#include "table/feynarts_style.h"

#include "base/error.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace nlgf {
namespace {

/// Null if none applies.
const LegOrder* order_for(const std::vector<Field>& legs, const std::vector<LegOrder>& orders) {
  const LegOrder* found = nullptr;
  for (const LegOrder& order : orders) {
    const auto is_listed = [&](Field leg) { return std::ranges::count(order.fields, leg) != 0; };
    if (order.exact ? std::ranges::is_permutation(order.fields, legs)
                    : (found == nullptr || !found->exact) && legs.size() > 2 &&
                          std::ranges::all_of(legs, is_listed)) {
      found = &order;
    }
  }
  return found;
}

/// The place of each leg in `order`. In an exact order equal legs take their places in turn.
std::vector<std::size_t> ranks_in(const LegOrder& order, const std::vector<Field>& legs) {
  std::vector<std::size_t> ranks;
  for (const Field leg : legs) {
    std::size_t rank = 0;
    while (order.fields[rank] != leg || (order.exact && std::ranges::count(ranks, rank) != 0)) {
      ++rank;
    }
    ranks.push_back(rank);
  }
  return ranks;
}

} // namespace

void FeynArtsStyle::transform(const std::function<Expr(const Expr&)>& change) {
  for (Parameter& helper : helpers) {
    for (Definition& definition : helper.definitions) {
      definition.value = change(definition.value);
    }
  }
}

void FeynArtsStyle::keep_helpers_of(const ParameterTable& parameters) {
  std::erase_if(helpers, [&](const Parameter& helper) {
    bool unusable = parameters.find(helper.name) != nullptr;
    for (const Definition& definition : helper.definitions) {
      for_each_atom(definition.value, [&](const Atom& used) {
        unusable = unusable || (used.kind == AtomKind::parameter && used.name != "Pi" &&
                                parameters.find(used.name) == nullptr);
      });
    }
    return unusable;
  });
}

void FeynArtsStyle::adopt_helper(ParameterTable& parameters, const std::string& name) {
  for (const Parameter& parameter : parameters.all()) {
    for (const Definition& definition : parameter.definitions) {
      if (mentions(definition.value, name)) {
        throw Error(parameter.name + " cannot depend on the helper " + name);
      }
    }
  }
  const Parameter& helper = *parameters.find(name);
  helpers.push_back({name, ParameterRole::derived, helper.ranges, helper.definitions});
  parameters.remove(name);
}

void FeynArtsStyle::keep_leg_order(const std::vector<Field>& legs, const Spectrum& spectrum) {
  const std::vector<std::size_t> usual = feynarts_leg_order(legs, spectrum, {});
  const std::vector<std::size_t> own = feynarts_leg_order(legs, spectrum, {{legs}});
  const auto leg_at = [&](std::size_t k) { return legs[k]; };
  if (!std::ranges::equal(usual, own, {}, leg_at, leg_at) &&
      std::ranges::count(leg_orders, LegOrder{legs}) == 0) {
    leg_orders.push_back({legs});
  }
}

const ClassLabel* FeynArtsStyle::label_of(std::size_t particle) const {
  const auto found = std::ranges::find(labels, particle, &ClassLabel::particle);
  return found == labels.end() ? nullptr : &*found;
}

std::vector<std::size_t> feynarts_leg_order(const std::vector<Field>& legs,
                                            const Spectrum& spectrum,
                                            const std::vector<LegOrder>& orders) {
  const LegOrder* order = order_for(legs, orders);
  const std::vector<std::size_t> ranks =
      order != nullptr ? ranks_in(*order, legs) : std::vector<std::size_t>(legs.size());
  std::vector<std::size_t> positions(legs.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::ranges::sort(positions, {}, [&](std::size_t k) {
    const Particle& particle = spectrum[legs[k]];
    const bool neutral = particle.self_conjugate && particle.kind != ParticleKind::fermion;
    return std::tuple(kind_letter(particle.kind), ranks[k], neutral, !legs[k].anti,
                      particle.feynarts_class, legs[k].particle, k);
  });
  return positions;
}

} // namespace nlgf
