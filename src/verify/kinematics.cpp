#include "nlgf/verify/kinematics.h"

namespace nlgf::verify {
namespace {

Wave<ExactComplex> random_on_shell(const ExactComplex& square, Random& random) {
  const ExactComplex plus = random.real();
  const ExactComplex x = random.real();
  const ExactComplex y = random.real();
  const ExactComplex minus = (square + x * x + y * y) / plus;
  return {(plus + minus) / 2, x, y, (plus - minus) / 2};
}

/// A momentum p with p^2 = `own` and (total - p)^2 = `other`, if the root that it needs exists.
std::optional<Wave<ExactComplex>> random_share(const Wave<ExactComplex>& total,
                                               const ExactComplex& own, const ExactComplex& other,
                                               Random& random) {
  // p = start + t along, with p.total fixed by start.
  const Wave<ExactComplex> across = random.wave();
  const auto with_product = [&](const ExactComplex& product) {
    Wave<ExactComplex> v = random.wave();
    add_multiple(v, (product - dot(v, total)) / dot(across, total), across);
    return v;
  };
  Wave<ExactComplex> start = with_product((dot(total, total) + own - other) / 2);
  const Wave<ExactComplex> along = with_product(0);
  const ExactComplex a = dot(along, along);
  const ExactComplex b = dot(along, start);
  const std::optional<ExactComplex> root = (b * b - a * (dot(start, start) - own)).sqrt();
  if (!root) {
    return std::nullopt;
  }
  add_multiple(start, (*root - b) / a, along);
  return start;
}

} // namespace

bool has_phase_space(const Process& process, const ExactCouplings& couplings) {
  const auto square = [&](std::size_t k) {
    return couplings.mass(process.legs[k]) * couplings.mass(process.legs[k]);
  };
  return process.legs.size() > 3 || !vanishes(kallen(square(0), square(1), square(2)));
}

std::vector<Wave<ExactComplex>> random_momenta(const std::vector<ExactComplex>& squares,
                                               Random& random) {
  for (;;) {
    std::vector<Wave<ExactComplex>> momenta;
    Wave<ExactComplex> rest{};
    while (momenta.size() + 2 < squares.size()) {
      momenta.push_back(random_on_shell(squares[momenta.size()], random));
      add_multiple(rest, ExactComplex(-1), momenta.back());
    }
    if (const auto share = random_share(rest, squares[momenta.size()], squares.back(), random)) {
      add_multiple(rest, ExactComplex(-1), *share);
      momenta.push_back(*share);
      momenta.push_back(rest);
      return momenta;
    }
  }
}

Externals<ExactComplex> random_externals(const Process& process, const Gauge& gauge,
                                         std::uint64_t seed, Colours colours) {
  const Theory& theory = gauge.couplings.theory();
  std::vector<ExactComplex> squares;
  for (const FlavourId leg : process.legs) {
    squares.push_back(gauge.couplings.mass(leg) * gauge.couplings.mass(leg));
    seed = hash_combine(seed, leg);
  }
  Random random(seed);
  const std::vector<Wave<ExactComplex>> momenta = random_momenta(squares, random);
  Externals<ExactComplex> externals;
  for (std::size_t k = 0; k < momenta.size(); ++k) {
    const FlavourId leg = process.legs[k];
    const Wave<ExactComplex>& p = momenta[k];
    const Wave<ExactComplex> any = random.wave();
    Wave<ExactComplex> wave{1};
    if (theory[leg].kind == ParticleKind::fermion) {
      wave = slash(p, any);
      add_multiple(wave, gauge.couplings.mass(leg), any);
    } else if (theory[leg].kind == ParticleKind::vector) {
      wave = random.wave();
      add_multiple(wave, -dot(wave, p) / dot(any, p), any);
      add_multiple(wave, vanishes(squares[k]) ? gauge.polarisation_shift : 0, p);
    }
    std::vector<ExactComplex> mixture{1};
    while (mixture.size() < theory[leg].colours &&
           (colours == Colours::all || mixture.size() < 3)) {
      mixture.push_back(random.real());
    }
    externals.add_leg(theory, leg, p, wave, mixture);
  }
  return externals;
}

} // namespace nlgf::verify
