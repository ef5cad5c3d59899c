#include "amplitude/kinematics.h"
#include "loop/loop_sum.h"
#include "support/catch.h"

namespace nlgf::amplitudes {
namespace {

using Polynomial = LoopPolynomial<ExactComplex>;
using Denominators = std::vector<Denominator<ExactComplex>>;

/// The momenta of all sets of legs with these squares.
std::vector<WaveFunction<ExactComplex>> momentum_table(const std::vector<ExactComplex>& squares,
                                                       Random& random) {
  std::vector<WaveFunction<ExactComplex>> table(1);
  for (const WaveFunction<ExactComplex>& p : random_momenta(squares, random)) {
    for (std::size_t k = 0, count = table.size(); k < count; ++k) {
      table.push_back(table[k]);
      add_multiple(table.back(), ExactComplex(1), p);
    }
  }
  return table;
}

TEST_CASE("Integrals on the mass shell reduce to tadpoles as is known") {
  Random random(1);
  const ExactComplex m2 = random.real();
  const auto momenta = momentum_table({m2, m2, 0, 0}, random);
  const Regulator regulator = random_regulator(1);
  const ExactComplex d = regulator.dimension;
  ScalarIntegrals scalar(momenta, regulator);
  const ExactComplex tadpole = scalar({{0, m2}});
  CHECK(!tadpole.is_zero());
  CHECK(scalar({{0, 0}}).is_zero());
  CHECK(scalar({{0, 0}, {4, 0}}).is_zero());
  CHECK(scalar({{0, m2, 2}}) == (d - 2) / (m2 * 2) * tadpole);
  CHECK(scalar({{0, m2}, {4, m2}}) == (d - 2) / (m2 * 2) * tadpole);
  CHECK(scalar({{0, 0}, {4, m2}}) == tadpole / m2);
  CHECK(scalar({{0, 0}, {1, m2}}) == (d - 2) / ((d - 3) * m2 * 2) * tadpole);
  CHECK(scalar({{0, m2}, {3, 0}}) == scalar({{0, 0}, {12, m2}}));
}

TEST_CASE("Tensor integrals cancel propagators, and total derivatives vanish") {
  Random random(GENERATE(1U, 2U));
  const ExactComplex a = random.real();
  const ExactComplex b = random.real();
  const auto momenta = momentum_table({a, a, 0, b}, random);
  const Denominators denominators =
      GENERATE_COPY(Denominators{{0, a}, {1, b}, {3, a + b}, {7, a - b}},  // a generic box
                    Denominators{{0, a}, {1, 0}, {1, 0}, {3, a}, {7, a}},  // a soft photon, doubled
                    Denominators{{0, b}, {3, 0}, {3, 0}, {7, 0}},          // a collinear triangle
                    Denominators{{3, a}, {3, b}, {7, 0}, {7, 0}, {7, b}}); // a light-like bubble
  const Regulator regulator = random_regulator(1);
  TensorIntegrals integrate(momenta, regulator);
  const auto pole = [&](const Polynomial& numerator, const Denominators& below) {
    return ultraviolet_pole<ExactComplex>({{}, numerator, below}, momenta);
  };
  // f = (l.v)^6, so that l.df/dl = 6 f.
  const Polynomial linear = dot(loop_momentum<ExactComplex>({}), constant_wave(random.wave()));
  const Polynomial f = linear * linear * linear * linear * linear * linear;
  const ExactComplex plain = integrate({{}, f, denominators});
  CHECK(!plain.is_zero());

  ExactComplex divergence = (regulator.dimension + 6) * plain;
  for (const Denominator<ExactComplex>& one : denominators) {
    const LoopWave<ExactComplex> k = loop_momentum(momenta[one.offset]);
    Denominators more = denominators;
    more.push_back(one);
    const Polynomial cancelling = f * (dot(k, k) - Polynomial(one.mass_squared));
    CHECK(integrate({{}, cancelling, more}) == plain);
    CHECK(pole(cancelling, more) == pole(f, denominators));
    divergence -= integrate({{}, f * dot(k, loop_momentum<ExactComplex>({})), more}) * 2;
  }
  CHECK(divergence.is_zero());
}

TEST_CASE("Ultraviolet poles are those of the Passarino-Veltman functions") {
  Random random(1);
  const ExactComplex a = random.real();
  const ExactComplex b = random.real();
  const ExactComplex s = random.real();
  const auto momenta = momentum_table({s, a, b, 0}, random);
  const auto pole = [&](LoopMonomial monomial, const Denominators& below) {
    return ultraviolet_pole<ExactComplex>({{}, Polynomial(1, monomial), below}, momenta);
  };
  const ExactComplex p0 = momenta[1][0];
  const LoopMonomial l0 = loop_component(0);
  CHECK(pole(0, {{0, a}}) == a);
  CHECK(pole(0, {{0, a}, {1, b}}) == 1);
  CHECK(pole(l0, {{0, a}, {1, b}}) == -p0 / 2);
  CHECK(pole(2 * l0, {{0, a}, {1, b}}) == (a + b) / 4 - s / 12 + p0 * p0 / 3);
  CHECK(pole(2 * l0, {{0, a}, {1, b}, {3, 0}}) * 4 == 1);
  CHECK(pole(4 * l0, {{0, a}, {1, b}, {3, 0}, {7, 0}}) * 8 == 1);
}

} // namespace
} // namespace nlgf::amplitudes
