#include "table/components.h"

#include "base/hash.h"
#include "table/wave_function.h"

namespace nlgf {
namespace {

using Components = amplitudes::WaveFunction<Expr>;

/// Seeded random integers for the momenta, polarisations and spinors of a vertex.
class Sample {
public:
  Sample(std::uint64_t seed, std::size_t legs) {
    const auto draw = [&] {
      Components vector;
      for (Expr& component : vector) {
        component = static_cast<int>((seed = hash_combine(seed, 1)) % 100000);
      }
      return vector;
    };
    Components last;
    for (std::size_t leg = 0; leg < legs; ++leg) {
      const FourVector p = FourVector::momentum(leg);
      vectors_[p] = leg + 1 < legs ? draw() : last;
      amplitudes::add_multiple(last, Expr(-1), vectors_[p]);
      vectors_[FourVector::polarisation(leg)] = draw();
      spinors_.push_back(draw());
    }
  }

  Expr value(Structure structure) {
    for (const FourVector* slot : slots_of(structure)) {
      if (const FourVector index = *slot; !vectors_.contains(index)) {
        Expr sum;
        for (std::size_t mu = 0; mu < 4; ++mu) {
          (vectors_[index] = {})[mu] = 1;
          sum += value(structure) * (mu == 0 ? 1 : -1);
        }
        vectors_.erase(index);
        return sum;
      }
    }
    Expr product = 1;
    for (const auto& [a, b] : structure.products) {
      product *= amplitudes::dot(vectors_[a], vectors_[b]);
    }
    for (const Epsilon& epsilon : structure.epsilons) {
      product *= amplitudes::epsilon_product(vectors_[epsilon[0]], vectors_[epsilon[1]],
                                             vectors_[epsilon[2]], vectors_[epsilon[3]]);
    }
    for (const Chain& chain : structure.chains) {
      Components spinor = amplitudes::projected(chain.chirality, spinors_[chain.ends[1]]);
      for (std::size_t k = chain.gammas.size(); k-- > 0;) {
        spinor = amplitudes::slash(vectors_[chain.gammas[k]], spinor);
      }
      product *= amplitudes::spinor_product(spinors_[chain.ends[0]], spinor);
    }
    return product * sign_of_fermions(structure);
  }

private:
  std::map<FourVector, Components> vectors_;
  std::vector<Components> spinors_;
};

} // namespace

std::vector<Expr> independent_coefficients(const Coupling& coupling, std::size_t legs) {
  std::vector<Expr> values;
  if (std::ranges::all_of(coupling, [](const auto& term) { return term.first.is_elementary(); })) {
    for (auto& [structure, coefficient] : without_momentum(coupling, legs - 1, legs)) {
      values.push_back(std::move(coefficient));
    }
    return values;
  }
  // A polynomial of degree d vanishes at one sample by a chance of at most d/100000.
  constexpr std::uint64_t samples = 4;
  for (std::uint64_t seed = 1; seed <= samples; ++seed) {
    Sample sample(seed, legs);
    Expr& sum = values.emplace_back();
    for (const auto& [structure, coefficient] : coupling) {
      sum += coefficient * sample.value(structure);
    }
  }
  return values;
}

} // namespace nlgf
