#include "check/diff/rephasing.h"

#include <algorithm>
#include <numeric>

namespace nlgf {
namespace {

/// Branch and bound over the particles. Each vertex is tested as soon as its last leg has a phase.
class PhaseSearch {
public:
  PhaseSearch(const std::vector<PhaseRatio>& ratios, const Spectrum& spectrum)
      : spectrum_(spectrum), order_(spectrum.particles.size()), due_(order_.size()),
        turns_(order_.size()) {
    // Bosons first: their vertices fix most.
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(),
                             [&](std::size_t k) { return spectrum.particles[k].kind; });
    std::vector<std::size_t> rank(order_.size());
    for (std::size_t k = 0; k < order_.size(); ++k) {
      rank[order_[k]] = k;
    }
    for (const PhaseRatio& ratio : ratios) {
      std::size_t last = 0;
      for (const Field leg : ratio.legs) {
        last = std::max(last, rank[leg.particle]);
      }
      due_[last].push_back(&ratio);
    }
  }

  void search(std::size_t depth, std::size_t changed) {
    if (++steps_ > most_steps || changed >= fewest_changed_) {
      return;
    }
    if (depth == order_.size()) {
      best = turns_;
      fewest_changed_ = changed;
      return;
    }
    const std::size_t particle = order_[depth];
    for (const int turns : {0, 2, 1, 3}) {
      turns_[particle] = turns;
      if ((turns % 2 == 0 || !spectrum_.particles[particle].self_conjugate) &&
          std::ranges::all_of(due_[depth],
                              [&](const PhaseRatio* ratio) { return holds(*ratio); })) {
        search(depth + 1, changed + (turns == 0 ? 0 : 1));
      }
    }
  }

  std::optional<std::vector<int>> best;

private:
  static constexpr int most_steps = 200000;

  [[nodiscard]] bool holds(const PhaseRatio& ratio) const {
    int rest = ratio.turns;
    for (const Field leg : ratio.legs) {
      rest += leg.anti ? turns_[leg.particle] : -turns_[leg.particle];
    }
    return rest % 4 == 0;
  }

  const Spectrum& spectrum_;
  std::vector<std::size_t> order_;
  std::vector<std::vector<const PhaseRatio*>> due_;
  std::vector<int> turns_;
  std::size_t fewest_changed_ = ~std::size_t{0};
  int steps_ = 0;
};

} // namespace

std::optional<std::vector<int>> find_rephasing(const std::vector<PhaseRatio>& ratios,
                                               const Spectrum& spectrum) {
  PhaseSearch search(ratios, spectrum);
  search.search(0, 0);
  return search.best;
}

} // namespace nlgf
