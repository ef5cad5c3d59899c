#include "amplitude/couplings.h"

#include "algebra/series.h"
#include "amplitude/orders.h"

#include "algebra/colour.h"
#include "base/hash.h"

namespace nlgf::amplitudes {
namespace {

constexpr std::uint64_t steps_per_term = 6;

template <class Number> std::vector<Number> none_if_zero(std::vector<Number> numbers) {
  if (std::ranges::all_of(numbers, [](const Number& z) { return vanishes(z); })) {
    return {};
  }
  return numbers;
}

} // namespace

template <class Number> Evaluate<Number> evaluate_at(Point<Number> point) {
  return [shared = std::make_shared<Point<Number>>(std::move(point))](const Expr& expr,
                                                                      std::span<const int> values) {
    const auto lock = lock_algebra();
    return shared->evaluate(expr, values);
  };
}

template <class Number>
Couplings<Number>::Couplings(const UnfoldedModel& model, Evaluate<Number> evaluate)
    : model_(&model), evaluate_(std::move(evaluate)) {
  for (std::size_t id = 0; id < model.flavours().size(); ++id) {
    std::array<int, limits::indices_per_field> values{};
    model.index_values({static_cast<FlavourId>(id)}, values);
    const Particle& particle = model.table().spectrum[model.flavours()[id].field];
    masses_.push_back(evaluate_(particle.mass, values));
    if (particle.unitary && vanishes(masses_.back())) {
      throw Error("the unitary propagator of " + model.flavours()[id].name +
                  " divides by its mass, which is 0");
    }
    propagators_.push_back(propagator_of(particle, masses_.back(), evaluate_(particle.xi, values)));
  }
}

template <class Number> Couplings<Number>& Couplings<Number>::scaled(int scale) {
  if (scale == 1) {
    return *this;
  }
  auto found = std::ranges::find(scaled_, scale, &std::pair<int, Couplings>::first);
  if (found == scaled_.end()) {
    const ParameterTable& parameters = model_->table().parameters;
    if (const std::string obstacle = series_obstacle(model_->table()); !obstacle.empty()) {
      throw Unsupported("amplitudes cannot be taken order by order: " + obstacle);
    }
    const auto evaluate = [whole = evaluate_, scale,
                           series =
                               std::make_shared<Series>(parameters, *series_order(parameters))](
                              const Expr& expr, std::span<const int> values) {
      const auto lock = lock_algebra();
      Expr sum;
      Rational factor = 1;
      for (const Expr& part : series->parts(expr)) {
        sum += part * factor;
        factor *= scale;
      }
      return whole(sum, values);
    };
    found = scaled_.emplace(scaled_.end(), scale, Couplings(*model_, evaluate));
  }
  found->second.limit_ = limit_;
  found->second.left_out_ = left_out_;
  return found->second;
}

LegValues leg_values(const UnfoldedModel& model, std::span<const State> states) {
  LegValues values{};
  for (std::size_t k = 0; k < states.size(); ++k) {
    model.index_values(states[k], std::span(values).subspan(k * limits::indices_per_field));
  }
  return values;
}

bool next_colours(const UnfoldedModel& model, std::span<State> states) {
  for (std::size_t k = states.size(); k-- > 0;) {
    if (++states[k].colour < model[states[k].flavour].colours) {
      return true;
    }
    states[k].colour = 0;
  }
  return false;
}

template <class Number>
std::uint64_t Couplings<Number>::hash_of(VertexId vertex, std::size_t order,
                                         std::span<const State> states, Key key) {
  std::uint64_t hash =
      hash_combine(hash_combine(1, vertex), order * 4 + static_cast<std::size_t>(key));
  for (const State state : states) {
    hash = hash_combine(hash, (key == Key::colours ? 0 : std::uint64_t{state.flavour} << 16U) |
                                  (key == Key::flavours ? 0U : state.colour));
  }
  return hash;
}

template <class Number>
template <class Compute>
const std::vector<Number>& Couplings<Number>::remembered(std::uint64_t hash, Compute compute) {
  if (const auto found = known_.find(hash); found != known_.end()) {
    return found->second;
  }
  return known_.emplace(hash, none_if_zero(compute())).first->second;
}

template <class Number>
std::vector<Number> Couplings<Number>::evaluate_all(std::span<const Expr> exprs,
                                                    std::span<const State> states) const {
  const LegValues values = leg_values(*model_, states);
  std::vector<Number> numbers;
  numbers.reserve(exprs.size());
  for (const Expr& expr : exprs) {
    spend(steps_per_term * expr.terms().size());
    numbers.push_back(evaluate_(expr, values));
  }
  return numbers;
}

template <class Number>
const std::vector<Number>& Couplings<Number>::colour_tensors(VertexId vertex,
                                                             std::span<const State> states) {
  return remembered(hash_of(vertex, 0, states, Key::colours), [&] {
    const auto entry = [&](InvariantTensor tensor, int n, int a, int b, int c) {
      const auto lock = lock_algebra();
      return evaluate(tensor_entry(tensor, n, a, b, c));
    };
    const ColourFactors& split = model_->factors(vertex);
    const LegValues values = leg_values(*model_, states);
    spend(steps_per_term * split.tensors.size());
    std::vector<Number> numbers;
    for (std::size_t k = 0; k < split.tensors.size(); ++k) {
      numbers.push_back(split.products[k] ? colour_sums_(*split.products[k], values, entry)
                                          : evaluate_(split.tensors[k], values));
    }
    return numbers;
  });
}

template <class Number>
const std::vector<Number>& Couplings<Number>::colour_factors(VertexId vertex,
                                                             std::span<const State> states) {
  return remembered(hash_of(vertex, 0, states, Key::flavours),
                    [&] { return evaluate_all(model_->factors(vertex).factors, states); });
}

template <class Number>
std::vector<Number> Couplings<Number>::compute_coefficients(VertexId vertex, std::size_t order,
                                                            std::span<const State> states) {
  if (order > 0 || model_->factors(vertex).tensors.empty()) {
    std::vector<Expr> exprs;
    for (const auto& [structure, coefficient] : model_->vertex(vertex).order(order)) {
      exprs.push_back(coefficient);
    }
    return evaluate_all(exprs, states);
  }
  const std::vector<Number>& tensors = colour_tensors(vertex, states);
  if (tensors.empty()) {
    return {};
  }
  const std::vector<Number>& factors = colour_factors(vertex, states);
  spend(factors.size() / 8);
  std::vector<Number> numbers(factors.size() / tensors.size());
  for (std::size_t tensor = 0; tensor < tensors.size(); ++tensor) {
    for (std::size_t k = 0; k < numbers.size() && !vanishes(tensors[tensor]); ++k) {
      numbers[k] += tensors[tensor] * factors[k * tensors.size() + tensor];
    }
  }
  return numbers;
}

template <class Number>
const std::vector<Number>& Couplings<Number>::coefficients(VertexId vertex, std::size_t order,
                                                           std::span<const State> states) {
  // Most flavours do not couple, and the table of flavours is the smaller one.
  if (order == 0 && !model_->factors(vertex).tensors.empty()) {
    if (const std::vector<Number>& factors = colour_factors(vertex, states); factors.empty()) {
      return factors;
    }
  }
  const std::vector<Number>& all = remembered(hash_of(vertex, order, states, Key::states), [&] {
    return compute_coefficients(vertex, order, states);
  });
  if (!left_out_ || left_out_->first != vertex || order > 0 || all.empty()) {
    return all;
  }
  without_left_out_ = all;
  without_left_out_[left_out_->second] = Number();
  return without_left_out_;
}

template <class Number>
bool Couplings<Number>::completes_flavours(VertexId vertex, std::span<const State> states,
                                           std::size_t open) {
  const std::uint64_t hash = hash_of(vertex, open, states, Key::flavours);
  if (const auto found = completed_flavours_.find(hash); found != completed_flavours_.end()) {
    return found->second;
  }
  std::vector<State> all(states.begin(), states.end());
  const bool any = std::ranges::any_of(model_->flavours_of(model_->vertex(vertex).legs[open]),
                                       [&](FlavourId flavour) {
                                         all[open] = {flavour};
                                         return !colour_factors(vertex, all).empty();
                                       });
  return completed_flavours_[hash] = any;
}

template <class Number>
const std::vector<typename Couplings<Number>::Completion>&
Couplings<Number>::completions(VertexId vertex, std::span<const State> states, std::size_t open) {
  static const std::vector<Completion> none;
  if (!model_->factors(vertex).tensors.empty() && !completes_flavours(vertex, states, open)) {
    return none;
  }
  const std::uint64_t hash = hash_of(vertex, open, states, Key::states);
  if (const auto found = completions_.find(hash); found != completions_.end()) {
    return found->second;
  }
  std::vector<State> all(states.begin(), states.end());
  std::vector<Completion> found;
  for (const FlavourId flavour : model_->flavours_of(model_->vertex(vertex).legs[open])) {
    for (all[open] = {flavour}; all[open].colour < (*model_)[flavour].colours; ++all[open].colour) {
      spend(2);
      std::vector<Number> numbers = none_if_zero(compute_coefficients(vertex, 0, all));
      if (!numbers.empty()) {
        found.push_back({all[open], std::move(numbers)});
      }
    }
  }
  return completions_.emplace(hash, std::move(found)).first->second;
}

template <class Number>
bool Couplings<Number>::couples(VertexId vertex, std::size_t order,
                                std::span<const FlavourId> flavours) {
  if (model_->vertex(vertex).order(order).empty()) {
    return false;
  }
  const auto places = model_->places(vertex, flavours);
  std::vector<State> states(flavours.size());
  for (std::size_t k = 0; k < flavours.size(); ++k) {
    states[places[k]] = {flavours[k]};
  }
  if (order == 0 && !model_->factors(vertex).tensors.empty() &&
      colour_factors(vertex, states).empty()) {
    return false;
  }
  do {
    spend(2);
    if (!coefficients(vertex, order, states).empty()) {
      return true;
    }
  } while (next_colours(*model_, states));
  return false;
}

template Evaluate<ExactComplex> evaluate_at(ExactPoint);
template Evaluate<Complex> evaluate_at(NumericPoint);
template class Couplings<ExactComplex>;
template class Couplings<Complex>;
template class Couplings<Precise>;
template class Couplings<Expr>;

} // namespace nlgf::amplitudes
