#include "nlgf/algebra/atom_values.h"

#include "nlgf/algebra/atom_functions.h"
#include "nlgf/algebra/colour.h"
#include "nlgf/algebra/eigen.h"
#include "nlgf/algebra/formula.h"
#include "nlgf/algebra/store.h"
#include "nlgf/base/hash.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace nlgf {
namespace {

// How often to draw again for a mass matrix, with its many roots.
constexpr int patience_for_matrix = 200000;

/// The values of the formal indices with which `target` of a diagonalisation is `asked`.
std::optional<std::vector<int>> formal_values_for(const Expr& target, const Atom& asked) {
  const auto id = target.to_atom();
  if (!id || atom(*id).name != asked.name || atom(*id).indices.size() > asked.indices.size()) {
    return std::nullopt;
  }
  std::vector<int> values(2 * limits::indices_per_field, 1);
  for (std::size_t k = 0; k < atom(*id).indices.size(); ++k) {
    const Index index = atom(*id).indices[k];
    if (index.is_value() ? index != asked.indices[k] : asked.indices[k].id > index.range) {
      return std::nullopt;
    }
    if (!index.is_value()) {
      values.at(index.id) = asked.indices[k].id;
    }
  }
  return values;
}

AtomId with_leg_values(AtomId id, const std::vector<int>& values) {
  Indices indices = atom(id).indices;
  for (Index& index : indices) {
    index = index.is_value() ? index : Index::value(values.at(index.id));
  }
  return store::with_indices(id, indices);
}

/// The derived atoms that may hold a root. Small matrices come first: a large one is slow to solve,
/// so nothing that it depends on should be drawn again later.
std::vector<AtomId> atoms_with_roots(const ParameterTable& parameters, bool mixings) {
  std::vector<AtomId> found;
  const auto add = [&](AtomId id) { found.push_back(id); };
  for (const Parameter& parameter : parameters.all()) {
    bool has_function = false;
    for (const Definition& definition : parameter.definitions) {
      if (parameter.role == ParameterRole::derived && parameter.order == 0) {
        for_each_atom(definition.value,
                      [&](const Atom& used) { has_function |= used.kind == AtomKind::function; });
      }
    }
    if (has_function) {
      Indices formal;
      for (const int range : parameter.ranges) {
        formal.push_back(Index::named(static_cast<int>(formal.size()), range));
      }
      for_each_entry(intern({.name = parameter.name, .indices = formal}), add);
    }
  }
  std::multimap<std::size_t, AtomId> by_size;
  for (const Diagonalisation& problem : parameters.diagonalisations) {
    if (const auto mass = problem.mass.to_atom(); mass && mixings) {
      by_size.emplace(problem.matrix.size() * 2 + problem.mixings.size(), *mass);
    }
  }
  for (const auto& [size, mass] : by_size) {
    for_each_entry(mass, add);
  }
  return found;
}

} // namespace

template <class Number>
AtomValues<Number>::AtomValues(const ParameterTable& parameters, PointOptions options)
    : parameters_(&parameters), options_(options) {
  if constexpr (exact) {
    make_roots_real();
  }
}

template <class Number> void AtomValues<Number>::make_roots_real() {
  const std::vector<AtomId> wanted = atoms_with_roots(*parameters_, options_.solve_mixings);
  std::map<AtomId, int> failures;
  searching_ = true;
  for (std::size_t next = 0; next < wanted.size();) {
    try {
      value_of(wanted[next++]);
    } catch (const Error&) {
      depth_ = 0; // Whoever asks for this value gets the error.
    }
    if (!failure_) {
      continue;
    }
    const Failure failure = *std::exchange(failure_, std::nullopt);
    const int count = ++failures[failure.at];
    // The last input may have no say in the matter, so the earlier ones get a turn now and then.
    const bool all = count % (failure.patience / 3) == 0;
    if (failure.culprit < 0 || count > failure.patience * 4) {
      relaxed_.insert(failure.at);
    }
    for (int input = all ? 0 : failure.culprit; input >= 0 && input <= failure.culprit; ++input) {
      ++attempts_[static_cast<std::size_t>(input)];
    }
    forget_from(all ? -1 : failure.culprit);
    next = 0;
  }
  searching_ = false;
}

template <class Number> void AtomValues<Number>::forget_from(int input) {
  for (Value& value : values_) {
    value.known = value.known && value.latest < input;
  }
}

template <class Number> void AtomValues<Number>::fail(AtomId at, int patience) {
  if (searching_ && !failure_ && !relaxed_.contains(at)) {
    failure_ = {at, latest_, patience};
  }
}

template <class Number> void AtomValues<Number>::set(AtomId id, Number value) {
  const auto input = input_positions_.find(id);
  if (store::number_of(id) < values_.size() && values_[store::number_of(id)].known) {
    forget_from(input == input_positions_.end() ? -1 : input->second);
  }
  fixed_[id] = value;
}

template <class Number> void AtomValues<Number>::store_value(AtomId id, Value value) {
  if (store::number_of(id) >= values_.size()) {
    values_.resize(store::number_of(id) + 1);
  }
  values_[store::number_of(id)] = value;
}

template <class Number> Number AtomValues<Number>::value_of(AtomId id) {
  if (store::number_of(id) >= values_.size() || !values_[store::number_of(id)].known) {
    if (depth_ > 2 * limits::nesting) {
      throw Error("'" + to_string(Expr(id)) + "' is defined through itself, or too deeply");
    }
    const int outer = std::exchange(latest_, -1);
    const int depth = depth_++;
    try {
      const Number number = compute(id);
      store_value(id, {number, latest_, !failure_});
    } catch (const Error&) {
      depth_ = depth;
      throw;
    }
    depth_ = depth;
    latest_ = outer;
  }
  const Value& value = values_[store::number_of(id)];
  latest_ = std::max(latest_, value.latest);
  return value.number;
}

template <class Number> Number AtomValues<Number>::compute(AtomId id) {
  if (failure_) {
    return 1;
  }
  if (const auto fixed = fixed_.find(id); fixed != fixed_.end()) {
    draw_seed(id);
    return fixed->second;
  }
  const Atom& wanted = atom(id);
  const Indices& k = wanted.indices;
  const auto n = static_cast<int>(wanted.number);
  if (wanted.conjugated) {
    Atom plain = wanted;
    plain.conjugated = false;
    return conj(value_of(intern(plain)));
  }
  switch (wanted.kind) {
  case AtomKind::imaginary_unit:
    return Number(0, 1);
  case AtomKind::root:
    if constexpr (exact) {
      return *ExactComplex(wanted.number).sqrt();
    } else {
      return std::sqrt(static_cast<double>(wanted.number));
    }
  case AtomKind::function:
    return function_value(id);
  case AtomKind::generator:
    return evaluate(generator_entry(n, k[0].id, k[1].id, k[2].id));
  case AtomKind::structure_constant:
    if (k[0] < k[1] && k[1] < k[2]) {
      return evaluate(structure_constant_entry(n, k[0].id, k[1].id, k[2].id));
    }
    return evaluate(Expr(id));
  case AtomKind::delta:
    return k[0] == k[1] ? 1 : 0;
  case AtomKind::condition:
    return draw(id, nullptr);
  case AtomKind::parameter:
    break;
  }
  return parameter_value(id);
}

template <class Number> Number AtomValues<Number>::parameter_value(AtomId id) {
  const Atom& wanted = atom(id);
  const Parameter* parameter = parameters_->find(wanted.name);
  if (parameter == nullptr) {
    if constexpr (!exact) {
      if (wanted.name == "Pi") {
        return std::numbers::pi;
      }
    }
    return draw(id, nullptr);
  }
  if (!parameter->ranges.empty() && wanted.indices.size() > parameter->ranges.size()) {
    return draw(id, parameter);
  }
  if ((!exact || options_.solve_mixings) && solve_for(id)) {
    return values_[store::number_of(id)].number;
  }
  if (parameter->role == ParameterRole::derived ||
      (!exact && parameter->role == ParameterRole::input)) {
    if (const auto definition = parameters_->definition_of(wanted)) {
      return evaluate(*definition);
    }
  }
  return draw(id, parameter);
}

template <class Number> std::uint64_t AtomValues<Number>::draw_seed(AtomId id) {
  const auto [entry, added] = input_positions_.emplace(id, static_cast<int>(attempts_.size()));
  if (added) {
    attempts_.push_back(0);
  }
  latest_ = std::max(latest_, entry->second);
  const Atom& drawn = atom(id);
  std::uint64_t seed = hash_text(hash_combine(options_.seed, 0), drawn.name);
  for (const std::string& particle : drawn.particles) {
    seed = hash_text(hash_combine(seed, 0), particle);
  }
  for (const Index index : drawn.indices) {
    seed = hash_combine(seed, index.bits());
  }
  return hash_combine(seed, attempts_[static_cast<std::size_t>(entry->second)]);
}

template <class Number> Number AtomValues<Number>::draw(AtomId id, const Parameter* parameter) {
  if constexpr (!exact) {
    throw Error("'" + to_string(Expr(id)) + "' has no numerical value", {},
                "give it one in the model, or with --set");
  } else {
    const Indices& indices = atom(id).indices;
    if (parameter != nullptr && parameter->matrix != MatrixKind::general && indices.size() >= 2 &&
        !parameter->ranges.empty()) {
      const auto size = static_cast<std::size_t>(parameter->ranges.back());
      const std::size_t row = indices[indices.size() - 2].id - 1U;
      const std::size_t column = indices.back().id - 1U;
      Indices first = indices;
      first[first.size() - 2] = first[first.size() - 1] = Index::value(0);
      if (row < size && column < size) {
        return random_unitary(size, draw_seed(store::with_indices(id, first)),
                              parameter->matrix == MatrixKind::orthogonal)[row][column];
      }
    }
    const std::uint64_t seed = draw_seed(id);
    const Modular root = Modular::from_bits(seed);
    const bool complex = parameter != nullptr ? parameter->complex
                                              : atom(id).kind == AtomKind::condition &&
                                                    atom(id).name.starts_with("field_");
    const bool negative = options_.signed_inputs && parameter != nullptr &&
                          may_be_negative(*parameter) && hash_combine(seed, 2) % 2 != 0;
    return {negative ? -root * root : root * root,
            complex ? Modular::from_bits(hash_combine(seed, 1)) : Modular()};
  }
}

template <class Number> bool AtomValues<Number>::solve_for(AtomId id) {
  for (const Diagonalisation& problem : parameters_->diagonalisations) {
    auto values = formal_values_for(problem.mass, atom(id));
    for (const Expr& mixing : problem.mixings) {
      values = values ? values : formal_values_for(mixing, atom(id));
    }
    if (values) {
      solve(problem, *values, id);
      return true;
    }
  }
  return false;
}

template <class Number>
void AtomValues<Number>::solve(const Diagonalisation& problem,
                               const std::vector<int>& formal_values, AtomId asked) {
  Matrix<Number> matrix;
  for (const std::vector<Expr>& row : problem.matrix) {
    matrix.emplace_back();
    for (const Expr& entry : row) {
      matrix.back().push_back(evaluate(entry, formal_values));
    }
  }
  const bool real = std::ranges::any_of(problem.mixings, [&](const Expr& mixing) {
    const auto id = mixing.to_atom();
    const Parameter* parameter = id ? parameters_->find(atom(*id).name) : nullptr;
    return parameter != nullptr && !parameter->complex;
  });
  const auto basis = failure_ ? std::nullopt : diagonalise(problem.kind, matrix, real);
  store_value(asked, {1, latest_, false});
  if (!basis) {
    fail(asked, patience_for_matrix);
    if (failure_) {
      return;
    }
    throw Error("the mass matrix of '" + to_string(Expr(asked)) + "' has " +
                (exact ? "no distinct masses" : "a negative mass squared"));
  }
  std::vector<int> values = formal_values;
  const auto keep = [&](const Expr& target, Number number) {
    const AtomId id = with_leg_values(*target.to_atom(), values);
    store_value(id, {fixed_.contains(id) ? fixed_[id] : number, latest_, true});
  };
  for (std::size_t entry = 0; entry < matrix.size() * matrix.size(); ++entry) {
    const std::size_t row = entry / matrix.size();
    const std::size_t column = entry % matrix.size();
    values[Index::leg(1, 0, 0).id] = static_cast<int>(row) + 1;
    values[Index::leg(1, 1, 0).id] = static_cast<int>(column) + 1;
    if (problem.mass.to_atom()) {
      keep(problem.mass, basis->masses[row]);
    }
    for (std::size_t k = 0; k < std::min(problem.mixings.size(), basis->mixings.size()); ++k) {
      if (problem.mixings[k].to_atom()) {
        keep(problem.mixings[k], basis->mixings[k][row][column]);
      }
    }
  }
}

template <class Number>
Number AtomValues<Number>::power_at(Power power, std::span<const Index> labels,
                                    std::span<const int> values) {
  if (store::labels_of(power.atom).empty()) {
    const Number value = value_of(power.atom);
    return power.exponent == 1 ? value : whole_power(value, power.exponent);
  }
  const auto fix = [&](Index index) {
    const auto position = std::ranges::find(labels, index) - labels.begin();
    return index.is_value() ? index : Index::value(values[static_cast<std::size_t>(position)]);
  };
  if (atom(power.atom).kind == AtomKind::function) {
    return evaluate(relabel(Expr(power.atom, power.exponent), fix));
  }
  Indices indices = atom(power.atom).indices;
  std::transform(indices.begin(), indices.end(), indices.begin(), fix);
  return power_at({store::with_indices(power.atom, indices), power.exponent}, {}, {});
}

template <class Number>
Number AtomValues<Number>::evaluate(const Expr& expr, std::span<const int> leg_values) {
  Number sum{};
  for (const Term& term : expr.terms()) {
    const std::span<const Index> own = labels(term.monomial);
    const auto summed = static_cast<std::size_t>(store::summed_count(term.monomial));
    std::vector<int> values(own.size(), 1);
    for (std::size_t k = 0; k + summed < own.size(); ++k) {
      if (own[k].id >= leg_values.size()) {
        throw Error("an index of '" + to_string(Expr(term)) + "' has no value");
      }
      values[k] = leg_values[own[k].id];
    }
    count_index_values(own.last(summed));
    Number total{};
    do {
      Number product = 1;
      for (const Power power : powers(term.monomial)) {
        product *= power_at(power, own, values);
      }
      total += product;
    } while (next_index_values(own.last(summed), std::span(values).last(summed)));
    sum += number_from<Number>(term.coefficient) * total;
  }
  return sum;
}

template class AtomValues<ExactComplex>;
template class AtomValues<Complex>;

} // namespace nlgf
