#include "print/coupling.h"

#include "print/combination.h"
#include "print/shorten.h"
#include "table/propagator.h"

#include <algorithm>
#include <set>

namespace nlgf {
namespace {

/// Stands in a structure for a sum of momenta.
constexpr FourVector momentum_sum = FourVector::momentum(255);

/// Structures that print as one product, such as g[mu,nu]*(p1 - p2)[rho] or gamma[mu]*gamma5.
struct MergedTensor {
  Rational weight;
  Structure structure;
  bool gamma5 = false;
  /// The legs in `momentum_sum`.
  ItemWeights momenta;
};

/// PL + PR = 1 and PR - PL = gamma5.
void merge_chiralities(std::vector<MergedTensor>& tensors) {
  for (std::size_t k = 0; k + 1 < tensors.size(); ++k) {
    MergedTensor& left = tensors[k];
    const MergedTensor& right = tensors[k + 1];
    if (left.structure.chains.size() == 1 && left.structure.products == right.structure.products &&
        left.structure.epsilons == right.structure.epsilons &&
        left.structure.chains.front().gammas == right.structure.chains.front().gammas &&
        left.weight.abs() == right.weight.abs()) {
      left.gamma5 = left.weight != right.weight;
      left.weight = right.weight;
      left.structure.chains.front().chirality = Chirality::none;
      tensors.erase(tensors.begin() + static_cast<std::ptrdiff_t>(k) + 1);
    }
  }
}

/// Joins the tensors that differ only in which momentum they hold, if they hold just one.
std::vector<MergedTensor> with_momenta_merged(std::vector<MergedTensor> tensors) {
  std::vector<MergedTensor> merged;
  for (MergedTensor& tensor : tensors) {
    const std::vector<FourVector*> slots = momentum_slots(tensor.structure);
    if (slots.size() != 1) {
      merged.push_back(std::move(tensor));
      continue;
    }
    const std::size_t leg = slots[0]->leg;
    *slots[0] = momentum_sum;
    auto same = std::ranges::find_if(merged, [&](const MergedTensor& other) {
      return other.structure == tensor.structure && other.gamma5 == tensor.gamma5;
    });
    if (same == merged.end()) {
      same = merged.insert(same, tensor);
    }
    same->weight = gcd(same->weight, tensor.weight) * same->weight.sign();
    same->momenta.emplace_back(leg, tensor.weight);
  }
  for (MergedTensor& tensor : merged) {
    for (auto& [leg, weight] : tensor.momenta) {
      weight = weight / tensor.weight;
    }
    // (p3 - p1) reads better than -(p1 - p3).
    if (tensor.weight.sign() < 0 && tensor.momenta.size() == 2 && tensor.momenta[1].second < 0) {
      tensor.weight = -tensor.weight;
      tensor.momenta = {{tensor.momenta[1].first, -tensor.momenta[1].second},
                        {tensor.momenta[0].first, -tensor.momenta[0].second}};
    }
  }
  return merged;
}

/// A tensor in print. The chain of Dirac matrices keeps its order.
struct PrintedTensor {
  Rational weight;
  std::vector<std::string> commuting;
  std::vector<std::string> chain;
};

class TensorPrinter {
public:
  TensorPrinter(const std::vector<Field>& legs, const Typography& typography)
      : typography_(typography) {
    for (const Field leg : legs) {
      if (typography.spectrum()[leg].kind == ParticleKind::fermion) {
        fermions_.push_back(lorentz_.size());
      }
      lorentz_.push_back({vectors_});
      vectors_ += typography.spectrum()[leg].kind == ParticleKind::vector ? 1U : 0U;
    }
  }

  [[nodiscard]] LorentzIndex lorentz(std::size_t leg) const { return lorentz_[leg]; }

  [[nodiscard]] PrintedTensor print(const MergedTensor& tensor) const {
    const Structure& structure = tensor.structure;
    PrintedTensor printed{tensor.weight};
    // A summed index follows those of the legs, and is a lower one the second time.
    std::set<FourVector> met;
    const auto index = [&](FourVector vector) {
      return vector.kind == FourVector::Kind::index
                 ? LorentzIndex{vectors_ + vector.leg, met.insert(vector).second}
                 : lorentz(vector.leg);
    };
    for (const auto& [a, b] : structure.products) {
      if (is_index(a) && is_index(b)) {
        const LorentzIndex first = index(a);
        printed.commuting.push_back(typography_.metric(first, index(b)));
      }
    }
    for (const auto& [a, b] : structure.products) {
      if (is_index(a) != is_index(b)) {
        printed.commuting.push_back(typography_.component(momentum(is_index(a) ? b : a, tensor),
                                                          index(is_index(a) ? a : b)));
      } else if (!is_index(a)) {
        printed.commuting.push_back(typography_.dot(momentum(a, tensor), momentum(b, tensor)));
      }
    }
    for (const Epsilon& epsilon : structure.epsilons) {
      std::vector<std::string> arguments;
      for (const FourVector vector : epsilon) {
        arguments.push_back(is_index(vector) ? typography_.index_of_epsilon(index(vector))
                                             : momentum(vector, tensor));
      }
      printed.commuting.push_back(typography_.epsilon(arguments));
    }
    for (const Chain& chain : structure.chains) {
      for (const FourVector vector : chain.gammas) {
        printed.chain.push_back(is_index(vector) ? typography_.gamma(index(vector))
                                                 : typography_.slash(momentum(vector, tensor)));
      }
      if (tensor.gamma5) {
        printed.chain.push_back(typography_.gamma5());
      } else if (chain.chirality != Chirality::none) {
        printed.chain.push_back(typography_.projector(chain.chirality));
      }
      if (structure.chains.size() > 1) {
        printed.commuting.push_back(typography_.chain(
            fermions_[chain.ends[0]], fermions_[chain.ends[1]], std::exchange(printed.chain, {})));
      }
    }
    return printed;
  }

private:
  static bool is_index(FourVector vector) { return vector.kind != FourVector::Kind::momentum; }

  [[nodiscard]] std::string momentum(FourVector vector, const MergedTensor& tensor) const {
    if (vector != momentum_sum) {
      return typography_.momentum(vector.leg);
    }
    std::vector<PrintedItem> terms;
    for (const auto& [leg, weight] : tensor.momenta) {
      terms.push_back({weight, {typography_.momentum(leg)}});
    }
    const std::string sum = print_items(terms, typography_);
    return terms.size() == 1 ? sum : typography_.bracket(sum);
  }

  const Typography& typography_;
  std::vector<LorentzIndex> lorentz_;
  std::size_t vectors_ = 0;
  /// The leg of each fermion.
  std::vector<std::size_t> fermions_;
};

/// Removes and returns the factors that all tensors share.
std::vector<std::string> take_shared_factors(std::vector<PrintedTensor>& tensors) {
  std::vector<std::string> shared;
  for (const std::string& factor : std::vector(tensors.front().commuting)) {
    const auto has = [&](const PrintedTensor& tensor) {
      return std::ranges::count(tensor.commuting, factor) != 0;
    };
    if (std::ranges::all_of(tensors, has)) {
      shared.push_back(factor);
      for (PrintedTensor& tensor : tensors) {
        tensor.commuting.erase(std::ranges::find(tensor.commuting, factor));
      }
    }
  }
  const auto starts_alike = [&](const PrintedTensor& tensor) {
    return !tensor.chain.empty() && tensor.chain.front() == tensors.front().chain.front();
  };
  while (std::ranges::all_of(tensors, starts_alike)) {
    shared.push_back(tensors.front().chain.front());
    for (PrintedTensor& tensor : tensors) {
      tensor.chain.erase(tensor.chain.begin());
    }
  }
  return shared;
}

/// Divides out the deltas and colour tensors that all coefficients share, and returns them.
std::vector<std::string> take_shared_tensors(std::vector<Expr>& coefficients,
                                             const Typography& typography) {
  if (std::ranges::none_of(coefficients, &Expr::has_indices)) {
    return {};
  }
  Powers tensors;
  std::ranges::copy_if(
      powers(common_factor(coefficients).terms()[0].monomial), std::back_inserter(tensors),
      [](Power power) { return atom(power.atom).kind >= AtomKind::invariant_tensor; });
  if (tensors.empty()) {
    return {};
  }
  const Expr shared = Expr::from_powers(1, std::move(tensors));
  for (Expr& coefficient : coefficients) {
    coefficient = without_factor(coefficient, shared);
  }
  return {typography.print(shared)};
}

/// p^2 - mass_squared.
std::string propagator_denominator(const Expr& mass_squared, const Typography& typography) {
  const std::string momentum = typography.momentum(std::nullopt);
  std::string text = typography.dot(momentum, momentum);
  for (const Product& product : lay_out(mass_squared)) {
    text += typography.sign(product.coefficient > 0, false) + typography.print_magnitude(product);
  }
  return mass_squared.is_zero() ? text : typography.bracket(text);
}

} // namespace

std::vector<std::string> print_legs(const std::vector<Field>& legs, const Typography& typography,
                                    const std::vector<Indices>& indices) {
  const TensorPrinter printer(legs, typography);
  std::vector<std::string> names;
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    FieldMarks marks{std::nullopt, indices.empty()
                                       ? typography.spectrum().leg_indices(legs[leg], leg)
                                       : indices[leg]};
    if (typography.spectrum()[legs[leg]].kind == ParticleKind::vector) {
      marks.lorentz = LorentzIndex{printer.lorentz(leg).number, false};
    }
    names.push_back(typography.field(legs[leg], marks));
  }
  return names;
}

std::string print_coupling(const Coupling& coupling, const std::vector<Field>& legs,
                           const Typography& typography) {
  std::vector<Structure> structures;
  std::vector<Expr> coefficients;
  for (const auto& [structure, coefficient] : shortened(coupling, legs.size())) {
    structures.push_back(structure);
    coefficients.push_back(coefficient);
  }
  std::vector<std::string> shared = take_shared_tensors(coefficients, typography);
  const TensorPrinter printer(legs, typography);
  std::vector<PrintedGroup> groups;
  std::vector<PrintedTensor> tensors;
  for (const ItemGroup& group : grouped_shortest(coefficients, typography.parameters())) {
    std::vector<MergedTensor> merged;
    for (const auto& [item, weight] : group.weights) {
      merged.push_back({weight, structures[item]});
    }
    merge_chiralities(merged);
    merged = with_momenta_merged(std::move(merged));
    groups.push_back({group.coefficient, std::vector<PrintedItem>(merged.size())});
    for (const MergedTensor& tensor : merged) {
      tensors.push_back(printer.print(tensor));
    }
  }
  if (tensors.empty()) {
    return "0";
  }
  std::ranges::move(take_shared_factors(tensors), std::back_inserter(shared));
  auto tensor = tensors.begin();
  for (PrintedGroup& group : groups) {
    for (PrintedItem& item : group.items) {
      item = {tensor->weight, tensor->commuting};
      item.factors.insert(item.factors.end(), tensor->chain.begin(), tensor->chain.end());
      ++tensor;
    }
  }
  return print_groups(groups, shared, typography);
}

std::string print_propagator(Field field, const Typography& typography) {
  const Particle& particle = typography.spectrum()[field];
  const std::string i = typography.print(imaginary_unit());
  const std::string p = typography.momentum(std::nullopt);
  const Propagator<Expr> line = propagator_of(particle);
  const std::string pole = propagator_denominator(line.pole, typography);
  if (particle.kind == ParticleKind::fermion) {
    std::string numerator = typography.slash(p);
    for (const Product& product : lay_out(line.mass)) {
      numerator +=
          typography.sign(product.coefficient < 0, false) + typography.print_magnitude(product);
    }
    return typography.fraction({i, line.mass.is_zero() ? numerator : typography.bracket(numerator)},
                               {pole});
  }
  if (particle.kind != ParticleKind::vector) {
    return typography.fraction({i}, {pole});
  }
  std::string tensor = typography.metric({0}, {1});
  if (line.unitary) {
    const std::string square = typography.print(line.pole);
    const std::string momenta = typography.fraction(
        {typography.component(p, {0}), typography.component(p, {1})},
        {line.pole.terms().size() == 1 && particle.mass.to_atom() ? square
                                                                  : typography.bracket(square)});
    tensor = typography.bracket(print_items({{1, {tensor}}, {-1, {momenta}}}, typography));
  } else if (const Expr& longitudinal = line.longitudinal; !longitudinal.is_zero()) {
    const std::string momenta =
        typography.fraction({typography.component(p, {0}), typography.component(p, {1})},
                            {propagator_denominator(line.gauge_pole, typography)});
    const std::optional<Rational> number = longitudinal.to_rational();
    const PrintedItem second =
        number ? PrintedItem{-*number, {momenta}}
               : PrintedItem{-1, {typography.bracket(typography.print(longitudinal)), momenta}};
    tensor = typography.bracket(print_items({{1, {tensor}}, second}, typography));
  }
  return typography.sign(true, true) + typography.times({typography.fraction({i}, {pole}), tensor});
}

} // namespace nlgf
