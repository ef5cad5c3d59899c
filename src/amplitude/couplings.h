#pragma once

#include "algebra/context.h"
#include "amplitude/unfolded_model.h"
#include "amplitude/work_limit.h"
#include "table/propagator.h"

#include <list>
#include <unordered_map>

namespace nlgf::amplitudes {

/// The value of an expression for given values of its leg indices.
template <class Number> using Evaluate = std::function<Number(const Expr&, std::span<const int>)>;

/// Evaluates at `point`, under `lock_algebra`.
template <class Number> Evaluate<Number> evaluate_at(Point<Number> point);

/// The masses and couplings of a model as plain numbers, each evaluated when it is first needed.
/// A thread needs a copy of its own.
template <class Number> class Couplings {
public:
  Couplings(const UnfoldedModel& model, Evaluate<Number> evaluate);

  [[nodiscard]] const UnfoldedModel& model() const { return *model_; }
  [[nodiscard]] const Number& mass(FlavourId flavour) const { return masses_[flavour]; }
  [[nodiscard]] const Propagator<Number>& propagator(FlavourId flavour) const {
    return propagators_[flavour];
  }
  [[nodiscard]] Number evaluate(const Expr& expr) const { return evaluate_(expr, {}); }

  /// One number for each structure of the vertex, or none if all vanish. `states` are in its order.
  const std::vector<Number>& coefficients(VertexId vertex, std::size_t order,
                                          std::span<const State> states);
  /// Whether the vertex joins these flavours, in any order, for some colours.
  bool couples(VertexId vertex, std::size_t order, std::span<const FlavourId> flavours);
  /// The values of the two lists of `UnfoldedModel::factors`, or none if all vanish.
  const std::vector<Number>& colour_tensors(VertexId vertex, std::span<const State> states);
  const std::vector<Number>& colour_factors(VertexId vertex, std::span<const State> states);

  /// A state that a vertex can absorb on one leg, and the coefficients with it.
  struct Completion {
    State state;
    std::vector<Number> coefficients;
  };
  /// All that the tree-level vertex couples to at the place `open`, with `states` on the others.
  const std::vector<Completion>& completions(VertexId vertex, std::span<const State> states,
                                             std::size_t open);

  /// These couplings, with each power of the order of a series multiplied by `scale`.
  Couplings& scaled(int scale);

  /// Until the next call, `coefficients` gives 0 for this tree-level structure of this vertex.
  void leave_out(std::optional<std::pair<VertexId, std::size_t>> structure) {
    left_out_ = structure;
  }
  /// Counts what is computed with these couplings against `limit`, which must outlive them.
  void count_work(WorkLimit& limit) { limit_ = &limit; }
  void spend(std::uint64_t steps) const {
    if (limit_ != nullptr) {
      limit_->spend(steps);
    }
  }

private:
  /// What a list of numbers depends on besides the vertex.
  enum class Key : std::uint8_t { states, flavours, colours };

  static std::uint64_t hash_of(VertexId vertex, std::size_t order, std::span<const State> states,
                               Key key);
  template <class Compute>
  const std::vector<Number>& remembered(std::uint64_t hash, Compute compute);
  std::vector<Number> evaluate_all(std::span<const Expr> exprs,
                                   std::span<const State> states) const;
  std::vector<Number> compute_coefficients(VertexId vertex, std::size_t order,
                                           std::span<const State> states);
  bool completes_flavours(VertexId vertex, std::span<const State> states, std::size_t open);

  const UnfoldedModel* model_;
  Evaluate<Number> evaluate_;
  std::vector<Number> masses_;
  std::vector<Propagator<Number>> propagators_;
  std::unordered_map<std::uint64_t, std::vector<Number>> known_;
  std::unordered_map<std::uint64_t, std::vector<Completion>> completions_;
  std::unordered_map<std::uint64_t, bool> completed_flavours_;
  ColourSums<Number> colour_sums_;
  std::optional<std::pair<VertexId, std::size_t>> left_out_;
  std::vector<Number> without_left_out_;
  WorkLimit* limit_ = nullptr;
  std::list<std::pair<int, Couplings>> scaled_;
};

/// The values of the leg indices of a vertex, by `Index::id`.
using LegValues = std::array<int, limits::legs * limits::indices_per_field>;

LegValues leg_values(const UnfoldedModel& model, std::span<const State> states);

/// Steps the colours of `states` on like an odometer. False after the last setting.
bool next_colours(const UnfoldedModel& model, std::span<State> states);

using ExactCouplings = Couplings<ExactComplex>;

extern template class Couplings<ExactComplex>;
extern template class Couplings<Complex>;
extern template class Couplings<Precise>;
extern template class Couplings<Expr>;

} // namespace nlgf::amplitudes
