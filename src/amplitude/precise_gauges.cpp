#include "amplitude/precise_gauges.h"

#include "algebra/relations.h"
#include "amplitude/currents.h"
#include "amplitude/orders.h"

namespace nlgf::amplitudes {
namespace {

Couplings<Precise> couplings_at(const UnfoldedModel& model, const PreciseValues& point) {
  return {model, [values = std::make_shared<PreciseValues>(point)](
                     const Expr& expr, std::span<const int> leg_values) {
            return values->evaluate(expr, leg_values);
          }};
}

} // namespace

PreciseGauges::PreciseGauges(const UnfoldedModel& model, std::vector<std::string> names,
                             std::uint64_t seed)
    : model_(&model), names_(std::move(names)), seed_(seed),
      depends_on_branch_(model.table().parameters) {
  for (const auto& [relation, place] : model.table().parameters.relations) {
    related_.merge(model.table().parameters.dependencies(relation));
  }
}

bool PreciseGauges::may_misjudge(VertexId vertex) {
  const Spectrum& spectrum = model_->table().spectrum;
  return std::ranges::any_of(model_->vertex(vertex).order(0),
                             [&](const auto& term) { return depends_on_branch_(term.second); }) ||
         std::ranges::any_of(model_->vertex(vertex).legs,
                             [&](Field leg) { return depends_on_branch_(spectrum[leg].mass); });
}

bool PreciseGauges::may_misjudge_any() {
  if (!may_misjudge_any_) {
    const ParameterTable& parameters = model_->table().parameters;
    const auto in_matrix = [&](const Diagonalisation& problem) {
      return std::ranges::any_of(problem.matrix, [&](const std::vector<Expr>& row) {
        return std::ranges::any_of(row, std::ref(depends_on_branch_));
      });
    };
    may_misjudge_any_ = !related_.empty() ||
                        std::ranges::any_of(parameters.diagonalisations, in_matrix) ||
                        std::ranges::any_of(model_->tree_vertices(),
                                            [&](VertexId vertex) { return may_misjudge(vertex); });
  }
  return *may_misjudge_any_;
}

/// Inputs without a default are drawn again until all masses have a value.
bool PreciseGauges::find_point() {
  if (searched_) {
    return point_.has_value();
  }
  constexpr std::uint64_t most_draws = 48;
  constexpr int bits = 192;
  const ParameterTable& parameters = model_->table().parameters;
  for (std::uint64_t draw = 0; draw < most_draws && !point_; ++draw) {
    PreciseValues point(parameters, {.seed = hash_combine(seed_, draw),
                                     .solve_mixings = true,
                                     .inputs = Inputs::near_defaults,
                                     .bits = bits});
    try {
      impose_relations(point, parameters);
      couplings_at(*model_, point);
      point_.emplace(point);
    } catch (const Error&) {
      continue;
    }
  }
  searched_ = true;
  return point_.has_value();
}

PreciseGauges::PreciseGauge& PreciseGauges::gauge(std::size_t number) {
  if (const auto found = gauges_.find(number); found != gauges_.end()) {
    return found->second;
  }
  PreciseValues point = *point_;
  Precise shift;
  for (std::size_t k = 0; k < names_.size(); ++k) {
    // Each gauge parameter leaves its default, which is often 0 or 1.
    Random random(hash_combine(hash_combine(seed_, k), number == 1 || number == k + 2 ? 1 : 0));
    if (names_[k] == polarisation_gauge) {
      shift = Precise(random.fraction(), point.bits());
    }
    for (const Expr& entry : gauge_parameter_entries(*model_, names_[k])) {
      const bool complex = model_->table().parameters.find(names_[k])->complex;
      const Precise imaginary(complex ? random.fraction() : Rational(), point.bits());
      point.set(*entry.to_atom(), Precise(random.fraction(), point.bits()) + times_i(imaginary));
    }
  }
  PreciseGauge& added =
      gauges_.emplace(number, PreciseGauge{couplings_at(*model_, point), shift}).first->second;
  added.couplings.count_work(work_);
  return added;
}

Precise PreciseGauges::amplitude(const Process& process, std::size_t number, Colours colours) {
  PreciseGauge& own = gauge(number);
  const Externals<Precise> legs = random_externals(process, own.couplings, own.polarisation_shift,
                                                   point_->bits(), seed_, colours);
  return tree_amplitude(own.couplings, legs);
}

std::optional<std::vector<std::string>> PreciseGauges::survivors(const Process& process,
                                                                 Colours colours) {
  if (!find_point()) {
    return std::nullopt;
  }
  try {
    const Precise base = amplitude(process, 0, colours);
    if ((base - amplitude(process, 1, colours)).is_zero()) {
      return std::vector<std::string>();
    }
    std::vector<std::string> found;
    for (std::size_t k = 0; k < names_.size(); ++k) {
      if (!(base - amplitude(process, k + 2, colours)).is_zero()) {
        found.push_back(names_[k]);
      }
    }
    return found.empty() ? names_ : found;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<bool> PreciseGauges::is_same_in(const UnfoldedModel& other, const Process& process,
                                              Colours colours) {
  if (!find_point()) {
    return std::nullopt;
  }
  try {
    if (!others_.contains(&other)) {
      others_.emplace(&other, couplings_at(other, *point_)).first->second.count_work(work_);
    }
    PreciseGauge& own = gauge(0);
    const Externals<Precise> legs = random_externals(process, own.couplings, own.polarisation_shift,
                                                     point_->bits(), seed_, colours);
    const Externals<Precise> other_legs = in_other_model(legs, *model_, other);
    return (tree_amplitude(own.couplings, legs) - tree_amplitude(others_.at(&other), other_legs))
        .is_zero();
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool vanishes_at_defaults(const UnfoldedModel& model, const Process& process) {
  try {
    const PreciseValues point(model.table().parameters, {});
    Couplings<Precise> couplings = couplings_at(model, point);
    const Externals<Precise> legs =
        random_externals(process, couplings, 0, point.bits(), 1, Colours::all);
    return tree_amplitude(couplings, legs).is_zero();
  } catch (const Error&) {
    return false; // A propagator is on its pole for all momenta.
  }
}

} // namespace nlgf::amplitudes
