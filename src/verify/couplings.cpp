#include "nlgf/verify/couplings.h"

#include "nlgf/base/hash.h"

namespace nlgf::verify {

std::unique_lock<std::recursive_mutex> lock_algebra() {
  static std::recursive_mutex mutex;
  return std::unique_lock(mutex);
}

template <class Number> Evaluate<Number> evaluate_at(Point<Number> point) {
  return [shared = std::make_shared<Point<Number>>(std::move(point))](const Expr& expr,
                                                                      std::span<const int> values) {
    const auto lock = lock_algebra();
    return shared->evaluate(expr, values);
  };
}

template <class Number>
Couplings<Number>::Couplings(const Theory& theory, Evaluate<Number> evaluate)
    : theory_(&theory), evaluate_(std::move(evaluate)) {
  for (std::size_t id = 0; id < theory.flavours().size(); ++id) {
    std::array<int, limits::indices_per_field> values{};
    theory.index_values({static_cast<FlavourId>(id)}, values);
    const Particle& particle = theory.table().spectrum[theory.flavours()[id].field];
    masses_.push_back(evaluate_(particle.mass, values));
    xis_.push_back(evaluate_(particle.xi, values));
  }
}

template <class Number>
template <class Compute>
const std::vector<Number>& Couplings<Number>::remembered(VertexId vertex, std::size_t order,
                                                         std::span<const State> states, Key key,
                                                         Compute compute) {
  std::uint64_t hash =
      hash_combine(hash_combine(1, vertex), order * 4 + static_cast<std::size_t>(key));
  for (const State state : states) {
    hash = hash_combine(hash, (key == Key::colours ? 0 : std::uint64_t{state.flavour} << 16U) |
                                  (key == Key::flavours ? 0U : state.colour));
  }
  if (const auto found = known_.find(hash); found != known_.end()) {
    return found->second;
  }
  std::vector<Number> numbers = compute();
  if (std::ranges::all_of(numbers, [](const Number& z) { return vanishes(z); })) {
    numbers = std::vector<Number>();
  }
  return known_.emplace(hash, std::move(numbers)).first->second;
}

template <class Number>
std::vector<Number> Couplings<Number>::evaluate_all(std::span<const Expr> exprs,
                                                    std::span<const State> states) const {
  std::array<int, limits::legs * limits::indices_per_field> values{};
  for (std::size_t k = 0; k < states.size(); ++k) {
    theory_->index_values(states[k], std::span(values).subspan(k * limits::indices_per_field));
  }
  std::vector<Number> numbers;
  for (const Expr& expr : exprs) {
    numbers.push_back(evaluate_(expr, values));
  }
  return numbers;
}

template <class Number>
const std::vector<Number>& Couplings<Number>::coefficients(VertexId vertex, std::size_t order,
                                                           std::span<const State> states) {
  const ColourFactors& split = theory_->factors(vertex);
  if (order > 0 || split.tensors.empty()) {
    return remembered(vertex, order, states, Key::states, [&] {
      std::vector<Expr> exprs;
      for (const auto& [structure, coefficient] : theory_->vertex(vertex).order(order)) {
        exprs.push_back(coefficient);
      }
      return evaluate_all(exprs, states);
    });
  }
  const std::vector<Number>& tensors = remembered(
      vertex, 0, states, Key::colours, [&] { return evaluate_all(split.tensors, states); });
  if (tensors.empty()) {
    return tensors;
  }
  const std::vector<Number>& factors = remembered(
      vertex, 0, states, Key::flavours, [&] { return evaluate_all(split.factors, states); });
  if (factors.empty()) {
    return factors;
  }
  return remembered(vertex, 0, states, Key::states, [&] {
    std::vector<Number> numbers(factors.size() / tensors.size());
    for (std::size_t k = 0; k < factors.size(); ++k) {
      numbers[k / tensors.size()] += tensors[k % tensors.size()] * factors[k];
    }
    return numbers;
  });
}

template <class Number>
bool Couplings<Number>::couples(VertexId vertex, std::size_t order,
                                std::span<const FlavourId> flavours) {
  if (theory_->vertex(vertex).order(order).empty()) {
    return false;
  }
  const auto places = theory_->places(vertex, flavours);
  std::vector<std::uint16_t> colours(flavours.size());
  std::vector<State> states(flavours.size());
  do {
    for (std::size_t k = 0; k < flavours.size(); ++k) {
      states[places[k]] = {flavours[k], colours[k]};
    }
    if (!coefficients(vertex, order, states).empty()) {
      return true;
    }
  } while (next_choice(colours, [&](std::size_t k) { return (*theory_)[flavours[k]].colours; }));
  return false;
}

template Evaluate<ExactComplex> evaluate_at(ExactPoint);
template Evaluate<Complex> evaluate_at(NumericPoint);
template class Couplings<ExactComplex>;
template class Couplings<Complex>;
template class Couplings<Expr>;

} // namespace nlgf::verify
