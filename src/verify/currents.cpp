#include "nlgf/verify/currents.h"

namespace nlgf::verify {

template <class Number>
Currents<Number>::Currents(Couplings<Number>& couplings, const Externals<Number>& externals)
    : couplings_(&couplings), externals_(&externals), currents_(externals.momenta.size()) {
  for (std::size_t k = 0; k < externals.legs.size(); ++k) {
    currents_[std::size_t{1} << k] = externals.legs[k];
  }
}

template <class Number>
template <class Sum>
void Currents<Number>::join(Couplings<Number>& couplings, VertexId vertex, std::size_t order,
                            const Parts<Number>& parts, const State* open, Sum sum_for_term) const {
  const Theory& theory = couplings.theory();
  InlineVector<FlavourId, limits::legs> flavours;
  for (const Part<Number>* part : parts) {
    flavours.push_back(part->state.flavour);
  }
  if (open != nullptr) {
    flavours.push_back(open->flavour);
  }
  const auto places = theory.places(vertex, flavours);
  std::array<State, limits::legs> states;
  std::array<const Part<Number>*, limits::legs> placed{};
  for (std::size_t k = 0; k < flavours.size(); ++k) {
    placed[places[k]] = k < parts.size() ? parts[k] : nullptr;
    states[places[k]] = k < parts.size() ? parts[k]->state : *open;
  }
  const std::vector<Number>& coefficients =
      couplings.coefficients(vertex, order, std::span(states).first(flavours.size()));
  if (coefficients.empty()) {
    return;
  }

  Inflow<Number> inflow;
  Number factor(1);
  LegSet legs = 0;
  for (std::size_t place = 0; place < flavours.size(); ++place) {
    const ParticleKind kind = theory[states[place].flavour].kind;
    if (kind == ParticleKind::fermion) {
      (inflow.barred == inflow.none ? inflow.barred : inflow.ket) = place;
    }
    if (const Part<Number>* part = placed[place]) {
      inflow.waves[place] = &part->wave;
      inflow.momenta[place] = &externals_->momenta[part->legs];
      if (kind == ParticleKind::scalar || kind == ParticleKind::ghost) {
        factor = factor * part->wave[0];
      }
      factor = externals_->is_odd(legs, part->legs) ? -factor : factor;
      legs |= part->legs;
    } else {
      inflow.open = place;
    }
  }
  if (open != nullptr) {
    inflow.momenta[inflow.open] = &externals_->momenta[externals_->all() & ~legs];
    if (inflow.ket == inflow.open) {
      std::swap(inflow.ket, inflow.barred);
    }
  }
  std::size_t term = 0;
  for (const auto& [structure, coefficient] : theory.vertex(vertex).order(order)) {
    if (!vanishes(coefficients[term])) {
      inflow.add(sum_for_term(term), factor * coefficients[term], structure);
    }
    ++term;
  }
}

template <class Number>
Number Currents<Number>::closed(Couplings<Number>& couplings, VertexId vertex, std::size_t order,
                                const Parts<Number>& parts) const {
  Wave<Number> sum{};
  join(couplings, vertex, order, parts, nullptr, [&](std::size_t) -> Wave<Number>& { return sum; });
  return sum[0];
}

template <class Number>
void Currents<Number>::add_amputated(Current<Number>& sum, VertexId vertex,
                                     const Parts<Number>& parts, FlavourId flavour) const {
  const Flavour& absorbed = couplings_->theory()[flavour];
  LegSet legs = 0;
  for (const Part<Number>* part : parts) {
    legs |= part->legs;
  }
  for (std::uint16_t colour = 0; colour < absorbed.colours; ++colour) {
    const State open{flavour, colour};
    const State emitted{absorbed.conjugate, colour};
    join(*couplings_, vertex, 0, parts, &open, [&](std::size_t) -> Wave<Number>& {
      const auto found = std::ranges::find(sum, emitted, &Part<Number>::state);
      return found != sum.end() ? found->wave : sum.emplace_back(Part<Number>{emitted, legs}).wave;
    });
  }
}

template <class Number> void Currents<Number>::propagate(Current<Number>& current) const {
  std::erase_if(current, [](const Part<Number>& part) { return vanishes(part.wave); });
  for (Part<Number>& part : current) {
    const Wave<Number>& p = externals_->momenta[part.legs];
    const Number& mass = couplings_->mass(part.state.flavour);
    const Number& xi = couplings_->xi(part.state.flavour);
    const auto pole = [&](const Number& mass_squared) {
      const Number denominator = dot(p, p) - mass_squared;
      if (vanishes(denominator)) {
        throw Error("a propagator of " + couplings_->theory()[part.state.flavour].name +
                    " is on its pole");
      }
      return Number(1) / denominator;
    };
    const ParticleKind kind = couplings_->theory()[part.state.flavour].kind;
    if (kind == ParticleKind::fermion) {
      Wave<Number> numerator = slash(p, part.wave);
      add_multiple(numerator, mass, part.wave);
      part.wave = scaled(times_i(pole(mass * mass)), numerator);
    } else if (kind == ParticleKind::vector) {
      add_multiple(part.wave, (xi - Number(1)) * dot(p, part.wave) * pole(xi * mass * mass), p);
      part.wave = scaled(-times_i(pole(mass * mass)), part.wave);
    } else {
      part.wave[0] = part.wave[0] * times_i(pole(xi * mass * mass));
    }
  }
}

/// Visits each way to share `rest` among currents that some vertex can take besides `parts`.
/// No current holds all of `whole`.
template <class Number>
template <class Visit>
void Currents<Number>::partition(LegSet rest, LegSet whole, const LegPattern& pattern,
                                 Parts<Number>& parts, const Visit& visit) {
  if (rest == 0) {
    visit(pattern);
    return;
  }
  const LegSet first = first_leg(rest);
  const LegSet others = rest ^ first;
  // One leg short of the process, a current would sit on that leg's pole.
  const int largest = std::popcount(externals_->all()) - 2;
  const std::size_t spare = whole == externals_->all() ? 0 : 1;
  const bool last = pattern.room <= spare + 1;
  for (LegSet more = others;; more = (more - 1) & others) {
    const LegSet block = first | more;
    if (block != whole && std::popcount(block) <= largest) {
      for (const Part<Number>& part : current(block)) {
        const LegPattern* next = couplings_->theory().with_leg(pattern, part.state.flavour);
        if (next != nullptr && next->room >= spare + (block == rest ? 0U : 1U)) {
          parts.push_back(&part);
          partition(rest ^ block, whole, *next, parts, visit);
          parts.erase(parts.size() - 1);
        }
      }
    }
    if (more == 0 || last) {
      break;
    }
  }
}

template <class Number> const Current<Number>& Currents<Number>::current(LegSet legs) {
  if (!currents_[legs]) {
    const Theory& theory = couplings_->theory();
    Current<Number> sum;
    Parts<Number> parts;
    partition(legs, legs, theory.no_legs(), parts, [&](const LegPattern& pattern) {
      for (const LegPattern::Opening& opening : pattern.openings) {
        for (const FlavourId flavour : theory.flavours_of(opening.field)) {
          add_amputated(sum, opening.vertex, parts, flavour);
        }
      }
    });
    propagate(sum);
    currents_[legs] = std::move(sum);
  }
  return *currents_[legs];
}

template <class Number> Number Currents<Number>::total() {
  const Theory& theory = couplings_->theory();
  Number sum{};
  for (const Part<Number>& last : externals_->legs.back()) {
    if (const LegPattern* root = theory.with_leg(theory.no_legs(), last.state.flavour)) {
      Parts<Number> parts{&last};
      partition(externals_->all() ^ last.legs, externals_->all(), *root, parts,
                [&](const LegPattern& pattern) {
                  if (pattern.vertex) {
                    sum += closed(*couplings_, *pattern.vertex, 0, parts);
                  }
                });
    }
  }
  return sum;
}

template <class Number>
std::map<std::size_t, Number> Currents<Number>::derivatives(Couplings<Number>& change) {
  const Theory& theory = couplings_->theory();
  std::map<std::size_t, Wave<Number>> sums;
  Parts<Number> parts;
  partition(externals_->all(), externals_->all(), theory.no_legs(), parts,
            [&](const LegPattern& pattern) {
              if (pattern.vertex) {
                join(change, *pattern.vertex, 0, parts, nullptr,
                     [&](std::size_t term) -> Wave<Number>& {
                       return sums[theory.first_term(*pattern.vertex) + term];
                     });
              }
            });
  std::map<std::size_t, Number> result;
  for (const auto& [term, sum] : sums) {
    result.emplace(term, sum[0]);
  }
  return result;
}

template <class Number>
std::map<VertexId, Number> Currents<Number>::with_one_counterterm(Couplings<Number>& counterterms) {
  std::map<VertexId, Number> sums;
  Parts<Number> parts;
  partition(externals_->all(), externals_->all(), theory().no_legs(), parts,
            [&](const LegPattern& pattern) {
              if (pattern.vertex) {
                sums[*pattern.vertex] += closed(counterterms, *pattern.vertex, 1, parts);
              }
            });
  return sums;
}

template class Currents<ExactComplex>;
template class Currents<Complex>;
template class Currents<Expr>;

} // namespace nlgf::verify
