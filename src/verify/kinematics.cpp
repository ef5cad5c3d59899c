#include "nlgf/verify/kinematics.h"

#include <cmath>
#include <fmt/format.h>

namespace nlgf::verify {
namespace {

template <class Number> Number kallen(const Number& a, const Number& b, const Number& c) {
  return (a - b - c) * (a - b - c) - Number(4) * b * c;
}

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
                                         std::uint64_t seed) {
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
    std::vector<ExactComplex> colours{1};
    while (colours.size() < theory[leg].colours) {
      colours.push_back(random.real());
    }
    externals.add_leg(theory, leg, p, wave, colours);
  }
  return externals;
}

std::vector<Wave<Complex>> physical_momenta(const Process& process,
                                            const Couplings<Complex>& couplings, double sqrt_s,
                                            double cos_theta) {
  if (process.incoming > 2 || process.legs.size() != process.incoming + 2) {
    throw Error("numbers are given for 2 -> 2 and 1 -> 2 processes only");
  }
  const auto mass = [&](std::size_t k) { return std::abs(couplings.mass(process.legs[k])); };
  std::vector<Wave<Complex>> momenta;
  const auto add_pair = [&](double sign, double cosine) {
    const double first = mass(momenta.size());
    const double second = mass(momenta.size() + 1);
    if (!(sqrt_s > first + second)) {
      throw Error(
          fmt::format("the energy {:g} is not above the threshold {:g}", sqrt_s, first + second));
    }
    const double s = sqrt_s * sqrt_s;
    const double p = sign * std::sqrt(kallen(s, first * first, second * second)) / (2 * sqrt_s);
    const double energy = sign * (s + first * first - second * second) / (2 * sqrt_s);
    const double sine = std::sqrt(1 - cosine * cosine);
    momenta.push_back({energy, p * sine, 0, p * cosine});
    momenta.push_back({sign * sqrt_s - energy, -p * sine, 0, -p * cosine});
  };
  if (process.incoming == 1) {
    sqrt_s = mass(0);
    momenta.push_back({sqrt_s});
  } else {
    add_pair(1, 1);
  }
  add_pair(-1, cos_theta);
  return momenta;
}

std::vector<int> helicities_of(ParticleKind kind, bool massless) {
  if (kind == ParticleKind::scalar) {
    return {0};
  }
  return kind == ParticleKind::vector && !massless ? std::vector{1, 0, -1} : std::vector{1, -1};
}

Wave<Complex> helicity_wave(ParticleKind kind, double mass, const Wave<Complex>& p, int helicity) {
  const double sign = p[0].real() > 0 ? 1 : -1;
  const double energy = sign * p[0].real();
  const double length = std::hypot(p[1].real(), p[3].real());
  const double theta = length == 0 ? 0 : std::atan2(sign * p[1].real(), sign * p[3].real());
  if (kind == ParticleKind::vector) {
    if (helicity == 0) {
      return {length / mass, energy / mass * std::sin(theta), 0, energy / mass * std::cos(theta)};
    }
    return scaled(Complex(-helicity / std::sqrt(2.0)),
                  Wave<Complex>{0, std::cos(theta), Complex(0, sign * helicity), -std::sin(theta)});
  }
  if (kind != ParticleKind::fermion) {
    return {1};
  }
  // An outgoing fermion is an incoming one with the opposite spin.
  const bool up = sign * helicity > 0;
  const double a = up ? std::cos(theta / 2) : -std::sin(theta / 2);
  const double b = up ? std::sin(theta / 2) : std::cos(theta / 2);
  const double large = std::sqrt(energy + length);
  const double small = std::abs(mass) / large;
  const double left = up ? small : large;
  const double right = (up ? large : small) * (mass < 0 ? -sign : sign);
  return {left * a, left * b, right * a, right * b};
}

} // namespace nlgf::verify
