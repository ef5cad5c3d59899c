#include "check/counterterm_terms.h"

namespace nlgf::amplitudes {
namespace {

Legs colours_of(std::span<const State> states) {
  Legs colours;
  for (const State state : states) {
    colours.push_back(state.colour);
  }
  return colours;
}

} // namespace

CountertermTerms::CountertermTerms(const Gauge& gauge, Renormalisation<ExactComplex>& constants)
    : model_(&gauge.couplings.model()), point_(gauge.point), constants_(&constants) {}

const CountertermTerms::Counterterm& CountertermTerms::counterterm(VertexId vertex) {
  const auto [entry, fresh] = counterterms_.try_emplace(vertex);
  Counterterm& own = entry->second;
  if (!fresh) {
    return own;
  }
  std::size_t number = 0;
  for (const auto& [structure, coefficient] : model_->vertex(vertex).order(1)) {
    for (const Term& term : coefficient.terms()) {
      const auto split = split_colour(term, model_->vertex(vertex), model_->table().spectrum);
      // A renormalisation constant may have a colour index too, and is no plain number.
      bool plain = split.has_value();
      for_each_atom(split ? split->first : Expr(), [&](const Atom& atom) {
        plain = plain && atom.kind != AtomKind::parameter && atom.kind != AtomKind::condition;
      });
      own.entangled = own.entangled || !plain;
      const auto [tensor, factor] = plain ? *split : std::pair(Expr(1), Expr(term));
      const auto place =
          static_cast<std::size_t>(std::ranges::find(own.tensors, tensor) - own.tensors.begin());
      if (place == own.tensors.size()) {
        own.tensors.push_back(tensor);
      }
      own.terms.push_back({&structure, number, place, factor});
    }
    ++number;
  }
  return own;
}

const std::vector<CountertermTerms::OneTerm>& CountertermTerms::terms(VertexId vertex) {
  const auto lock = lock_algebra();
  return counterterm(vertex).terms;
}

const std::vector<ExactValue>& CountertermTerms::factors(VertexId vertex,
                                                         std::span<const State> states) {
  const Counterterm& own = counterterm(vertex);
  const std::pair key(with_flavours(vertex, states), own.entangled ? colours_of(states) : Legs());
  if (!factors_.contains(key)) {
    const LegValues values = leg_values(*model_, states);
    std::vector<ExactValue> found;
    found.reserve(own.terms.size());
    for (const OneTerm& term : own.terms) {
      found.push_back(constants_->evaluate(term.factor, values));
    }
    factors_[key] = std::move(found);
  }
  return factors_[key];
}

const std::vector<ExactComplex>& CountertermTerms::tensors(VertexId vertex,
                                                           std::span<const State> states) {
  std::vector<ExactComplex>& found = tensors_[{vertex, colours_of(states)}];
  if (found.empty()) {
    const LegValues values = leg_values(*model_, states);
    for (const Expr& tensor : counterterm(vertex).tensors) {
      found.push_back(point_.evaluate(tensor, values));
    }
  }
  return found;
}

std::vector<std::size_t> CountertermTerms::nonzero(const FlavouredVertex& vertex) {
  const auto lock = lock_algebra();
  std::set<std::size_t> found;
  std::vector<State> states = states_of(vertex);
  do {
    const std::vector<ExactValue>& values = factors(vertex.vertex, states);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] != ExactValue()) {
        found.insert(k);
      }
    }
  } while (counterterm(vertex.vertex).entangled && next_colours(*model_, states));
  return {found.begin(), found.end()};
}

ExactValue CountertermTerms::add(const Currents<ExactComplex>& currents,
                                 const PlacedParts<ExactComplex>& parts, Shares& shares) {
  const auto lock = lock_algebra();
  const std::vector<ExactComplex>& colour = tensors(parts.vertex, parts.states);
  if (std::ranges::all_of(colour, &ExactComplex::is_zero)) {
    return {};
  }
  const std::vector<OneTerm>& all = counterterm(parts.vertex).terms;
  const std::vector<ExactValue>& values = factors(parts.vertex, parts.states);
  const std::vector<ExactComplex> structures = currents.structure_values(parts, 1);
  std::vector<ExactValue>& sums = shares[with_flavours(parts.vertex, parts.states)];
  sums.resize(all.size());
  ExactValue total;
  for (std::size_t k = 0; k < all.size(); ++k) {
    const ExactValue share =
        (structures[all[k].structure_number] * colour[all[k].tensor]) * values[k];
    sums[k] += share;
    total += share;
  }
  return total;
}

} // namespace nlgf::amplitudes
