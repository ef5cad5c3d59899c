#include "amplitude/amplitude.h"

#include "amplitude/helicity.h"
#include "amplitude/orders.h"
#include "amplitude/precise_gauges.h"

#include <limits>
#include <numeric>

namespace nlgf::amplitudes {
namespace {

/// The rounding error is estimated from runs in which the last bits of the input are perturbed.
constexpr std::uint64_t perturbed_runs = 6;
constexpr double perturbation = 4 * std::numeric_limits<double>::epsilon();
constexpr double error_margin = 3;

/// The helicity and the colour, from 0, of each leg.
struct Polarisation {
  std::vector<int> helicities;
  std::vector<int> colours;
};

class NumericProcess {
public:
  NumericProcess(const UnfoldedModel& model, const Process& process, const Collision& collision)
      : model_(model), process_(process), collision_(collision),
        couplings_(model, evaluate_at(NumericPoint(model.table().parameters))) {
    for (std::uint64_t run = 0; run <= perturbed_runs; ++run) {
      Random random(run);
      momenta_.push_back(physical_momenta(
          process, couplings_, perturbed(collision.sqrt_s, run, random), collision.cos_theta));
    }
    const std::size_t count = process.legs.size();
    if (!collision.helicities.empty() && collision.helicities.size() != count) {
      throw Error("the process needs " + std::to_string(count) + " helicities");
    }
    for (std::size_t k = 0; k < count; ++k) {
      helicities_.push_back(helicities_of(leg(k).kind, vanishes(couplings_.mass(process.legs[k]))));
      if (!collision.helicities.empty() &&
          std::ranges::count(helicities_[k], collision.helicities[k]) == 0) {
        throw Error("particle " + std::to_string(k + 1) + " cannot have this helicity");
      }
    }
  }

  NumericAmplitude run(const Diagrams& diagrams) {
    NumericAmplitude result;
    Polarisation shown;
    double largest = -1;
    std::vector<std::size_t> choice(helicities_.size());
    do {
      Polarisation one;
      for (std::size_t k = 0; k < choice.size(); ++k) {
        one.helicities.push_back(helicities_[k][choice[k]]);
      }
      const double squared = add_colours(one, result);
      if (is_larger(squared, largest) &&
          (collision_.helicities.empty() || collision_.helicities == one.helicities)) {
        largest = squared;
        shown = one;
      }
    } while (next_choice(choice, [&](std::size_t k) { return helicities_[k].size(); }));
    for (std::size_t k = 0; k < process_.incoming; ++k) {
      const auto states = static_cast<double>(helicities_[k].size() * leg(k).colours);
      result.squared /= states;
      result.squared_error /= states;
      for (double& part : result.squared_by_order) {
        part /= states;
      }
    }
    const bool has_digits = 10 * result.squared_error <= result.squared;
    const bool is_zero = !has_digits && vanishes_at_defaults(model_, process_);
    if (is_zero) {
      result = {};
      shown = first_polarisation();
    } else if (!has_digits || std::isinf(result.squared)) {
      throw Error("rounding leaves no digit of |M|^2", {},
                  "the diagrams cancel too finely at this energy, or a propagator is on its pole");
    }
    result.helicities = shown.helicities;
    for (const int colour : shown.colours) {
      result.colours.push_back(colour + 1);
    }
    result.values = with_errors(shown, [&](const Externals<Complex>& legs) {
      const OrderSampling sampling(model_, process_.legs.size());
      std::vector<Complex> values(diagrams.all.size());
      for (std::size_t j = 0; j < sampling.scales().size(); ++j) {
        values =
            plus_multiple(std::move(values), couplings_.evaluate(sampling.total_weight(j)),
                          diagram_values(diagrams, couplings_.scaled(sampling.scales()[j]), legs));
      }
      values.push_back(std::accumulate(values.begin(), values.end(), Complex()));
      return values;
    });
    result.sum = is_zero ? Rounded() : result.values.back();
    result.values.pop_back();
    if (is_zero && result.values.size() == 1) {
      result.values.front() = {};
    }
    return result;
  }

private:
  [[nodiscard]] const Flavour& leg(std::size_t k) const { return model_[process_.legs[k]]; }

  /// For an amplitude that is zero, where only rounding would tell which is the largest.
  [[nodiscard]] Polarisation first_polarisation() const {
    Polarisation first{collision_.helicities, std::vector<int>(helicities_.size())};
    for (std::size_t k = first.helicities.size(); k < helicities_.size(); ++k) {
      first.helicities.push_back(helicities_[k].front());
    }
    return first;
  }

  /// The margin keeps rounding from deciding between amplitudes that a symmetry makes equal.
  static bool is_larger(double a, double b) { return a > b * (1 + 1e-6); }

  /// Run 0 is not perturbed.
  template <class Number> static Number perturbed(Number value, std::uint64_t run, Random& random) {
    return run == 0 ? value
                    : value * (1 + perturbation * (static_cast<double>(random.below(9)) / 4 - 1));
  }

  [[nodiscard]] Externals<Complex> externals(const Polarisation& state, std::uint64_t run) const {
    Random random(run);
    Externals<Complex> legs;
    for (std::size_t k = 0; k < process_.legs.size(); ++k) {
      WaveFunction<Complex> p = momenta_[run][k];
      WaveFunction<Complex> wave = helicity_wave(
          leg(k).kind, couplings_.mass(process_.legs[k]).real(), p, state.helicities[k]);
      for (std::size_t mu = 0; mu < p.size(); ++mu) {
        p[mu] = perturbed(p[mu], run, random);
        wave[mu] = perturbed(wave[mu], run, random);
      }
      std::vector<Complex> colours(leg(k).colours);
      colours[static_cast<std::size_t>(state.colours[k])] = 1;
      legs.add_leg(model_, process_.legs[k], p, wave, colours);
    }
    return legs;
  }

  template <class Compute>
  std::vector<Rounded> with_errors(const Polarisation& state, Compute compute) const {
    std::vector<Rounded> result;
    for (const Complex value : compute(externals(state, 0))) {
      result.push_back({value});
    }
    for (std::uint64_t run = 1; run <= perturbed_runs; ++run) {
      const std::vector<Complex> values = compute(externals(state, run));
      for (std::size_t k = 0; k < values.size(); ++k) {
        result[k].error =
            std::max(result[k].error, error_margin * std::abs(values[k] - result[k].value));
      }
    }
    return result;
  }

  /// Adds |M|^2 of all colours to `result`. Leaves the dominant ones in `state`, and returns their
  /// share.
  double add_colours(Polarisation& state, NumericAmplitude& result) {
    const auto total = [&](const Externals<Complex>& legs) {
      return tree_amplitude(couplings_, legs);
    };
    state.colours.assign(process_.legs.size(), 0);
    Polarisation one = state;
    double sum = 0;
    double largest = 0;
    do {
      const std::vector<Complex> parts = amplitude_by_order(couplings_, externals(one, 0));
      const double squared = std::norm(std::accumulate(parts.begin(), parts.end(), Complex()));
      result.squared_by_order.resize(model_.highest_order() ? 2 * parts.size() - 1 : 0);
      for (std::size_t k = 0; k < parts.size() * parts.size() && model_.highest_order(); ++k) {
        result.squared_by_order[k / parts.size() + k % parts.size()] +=
            (parts[k / parts.size()] * std::conj(parts[k % parts.size()])).real();
      }
      sum += squared;
      if (is_larger(squared, largest)) {
        largest = squared;
        state = one;
      }
    } while (next_choice(one.colours, [&](std::size_t k) { return int{leg(k).colours}; }));
    // The other colours are taken to have the same relative error.
    const double error =
        with_errors(state, [&](const Externals<Complex>& legs) { return std::vector{total(legs)}; })
            .front()
            .error;
    result.squared += sum;
    result.squared_error +=
        error * (2 * std::sqrt(largest) + error) * (largest > 0 ? sum / largest : 1);
    return largest;
  }

  const UnfoldedModel& model_;
  const Process& process_;
  const Collision& collision_;
  Couplings<Complex> couplings_;
  /// For each run.
  std::vector<std::vector<WaveFunction<Complex>>> momenta_;
  /// Those that each leg can have.
  std::vector<std::vector<int>> helicities_;
};

} // namespace

NumericAmplitude numeric_amplitude(const UnfoldedModel& model, const Process& process,
                                   const Diagrams& diagrams, const Collision& collision) {
  return NumericProcess(model, process, collision).run(diagrams);
}

} // namespace nlgf::amplitudes
