#include "amplitude/helicity.h"

#include "amplitude/kinematics.h"

#include <cmath>
#include <fmt/format.h>

namespace nlgf::amplitudes {

std::vector<WaveFunction<Complex>> physical_momenta(const Process& process,
                                                    const Couplings<Complex>& couplings,
                                                    double sqrt_s, double cos_theta) {
  if (process.incoming > 2 || process.legs.size() != process.incoming + 2) {
    throw Error("numbers are given for 2 -> 2 and 1 -> 2 processes only");
  }
  for (std::size_t k = 0; k < process.legs.size(); ++k) {
    if (const Complex m = couplings.mass(process.legs[k]);
        !(std::abs(m.imag()) <= 1e-12 * std::abs(m))) {
      throw Error("the mass of " + leg_name(couplings.model(), process, k) + " is not real");
    }
  }
  const auto mass = [&](std::size_t k) { return std::abs(couplings.mass(process.legs[k])); };
  std::vector<WaveFunction<Complex>> momenta;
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

WaveFunction<Complex> helicity_wave(ParticleKind kind, double mass, const WaveFunction<Complex>& p,
                                    int helicity) {
  const double sign = p[0].real() > 0 ? 1 : -1;
  const double energy = sign * p[0].real();
  const double length = std::hypot(p[1].real(), p[3].real());
  const double sine = length == 0 ? 0 : sign * p[1].real() / length;
  const double cosine = length == 0 ? 1 : sign * p[3].real() / length;
  if (kind == ParticleKind::vector) {
    if (helicity == 0) {
      return {length / mass, energy / mass * sine, 0, energy / mass * cosine};
    }
    return scaled(Complex(-helicity / std::sqrt(2.0)),
                  WaveFunction<Complex>{0, cosine, Complex(0, sign * helicity), -sine});
  }
  if (kind != ParticleKind::fermion) {
    return {1};
  }
  // Without the angle itself, so that the zeros along the beam are exact.
  const double larger = std::sqrt((1 + std::abs(cosine)) / 2);
  const double smaller = std::abs(sine) / (2 * larger);
  const double half_cosine = cosine >= 0 ? larger : smaller;
  const double half_sine = std::copysign(cosine >= 0 ? smaller : larger, sine);
  // An outgoing fermion is an incoming one with the opposite spin.
  const bool up = sign * helicity > 0;
  const double a = up ? half_cosine : -half_sine;
  const double b = up ? half_sine : half_cosine;
  const double large = std::sqrt(energy + length);
  const double small = std::abs(mass) / large;
  const double left = up ? small : large;
  const double right = (up ? large : small) * (mass < 0 ? -sign : sign);
  return {left * a, left * b, right * a, right * b};
}

} // namespace nlgf::amplitudes
