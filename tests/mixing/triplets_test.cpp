// The bundled models with triplets, and the NMSSM, against closed forms and models by hand.

#include "mixing/support.h"

namespace nlgf::test {
namespace {

Approx root_of(double square) { return Approx(std::sqrt(square)).epsilon(1e-10); }

} // namespace

// Arhrib et al., arXiv:1105.1925. The triplet's Yukawa couplings give the matrix sqrt(2) Y vt.
TEST_CASE("the type-II seesaw has the masses and couplings of its paper") {
  const VertexTable table = rules_of("include \"seesaw-type2.lag\"");
  const auto value = [&](const char* name) { return number_of(table, symbol(name)); };
  const double vd2 = std::pow(value("v"), 2);
  const double vt = value("vt");
  const double mu = value("muT") * std::sqrt(2);
  const double g = value("EL") / value("SW");
  CHECK(mass_of(table, "Wp") == root_of(g * g * (vd2 + 2 * vt * vt) / 4));
  CHECK(mass_of(table, "Z") * value("CW") == root_of(g * g * (vd2 + 4 * vt * vt) / 4));
  CHECK(mass_of(table, "Hpp") ==
        root_of((mu * vd2 - value("lambda4") * vd2 * vt - 2 * value("lambda3") * std::pow(vt, 3)) /
                (2 * vt)));
  CHECK(mass_of(table, "Hp") ==
        root_of((vd2 + 2 * vt * vt) * (2 * mu - value("lambda4") * vt) / (4 * vt)));
  CHECK(mass_of(table, "A0") == root_of(mu * (vd2 + 4 * vt * vt) / (2 * vt)));
  const double a = value("lambda") * vd2 / 2;
  const double b2 = vd2 * std::pow((value("lambda1") + value("lambda4")) * vt - mu, 2);
  const double c =
      (mu * vd2 + 4 * (value("lambda2") + value("lambda3")) * std::pow(vt, 3)) / (2 * vt);
  const double splitting = std::sqrt((a - c) * (a - c) + 4 * b2);
  CHECK(value("MH") == root_of((a + c - splitting) / 2));
  CHECK(mass_of(table, "H") == root_of((a + c + splitting) / 2));
  // The default couplings are rounded from 0.01 eV and the splittings 7.5e-5 and 2.5e-3 eV^2.
  CHECK(mass_of(table, "nu", 1) * 1e9 == Approx(0.01).epsilon(2e-3));
  CHECK(mass_of(table, "nu", 3) * 1e9 == Approx(std::sqrt(26e-4)).epsilon(2e-3));
  CHECK(mismatches(table, R"(
vertex Hpp Wm[mu] Wm[nu] = -I*sqrt(2)*EL^2/SW^2*vt*g[mu,nu]
vertex l[i] l[j] Hpp = I*(Ynu[i,j] + Ynu[j,i])*PL)") == no_mismatches);
}

// Hartling, Kumar and Logan, arXiv:1404.2640, as the manual of GMCALC 1.5.3 has their formulas.
TEST_CASE("the Georgi-Machacek model has the masses and couplings of its paper") {
  const VertexTable table = rules_of("include \"georgi-machacek.lag\"\ngaugefix Z = rxi, Wp = rxi\n"
                                     "parameter thetaH = 0.4, lambda3 = -0.2, lambda4 = 0.5, "
                                     "lambda5 = 0.7, M2 = 60");
  const auto value = [&](const char* name) { return number_of(table, symbol(name)); };
  const double v = 2 * value("MW") * value("SW") / value("EL");
  const double vphi2 = std::pow(v * std::cos(0.4), 2);
  const double vchi = v * std::sin(0.4) / std::sqrt(8);
  const double m1 = 100 / (4 * vchi);
  for (const char* name : {"H5pp", "H5p", "H5z"}) {
    CHECK(mass_of(table, name) ==
          root_of(m1 * vphi2 + 12 * 60 * vchi + 1.5 * 0.7 * vphi2 - 8 * 0.2 * vchi * vchi));
  }
  for (const char* name : {"H3p", "H3z"}) {
    CHECK(mass_of(table, name) == root_of((m1 + 0.7 / 2) * v * v));
  }
  const double m12sq = 0.75 * vphi2 * std::pow(4 * (2 * 0.1 - 0.7) * vchi - 100, 2);
  const double m22 = m1 * vphi2 - 6 * 60 * vchi + 8 * (3 * 0.5 - 0.2) * vchi * vchi;
  const double mh2 = std::pow(value("MH"), 2);
  const double m11 = mh2 + m12sq / (m22 - mh2);
  CHECK(value("lambda1") == Approx(m11 / (8 * vphi2)).epsilon(1e-10));
  CHECK(mass_of(table, "H") == root_of(m11 + m22 - mh2));
  // v SH/sqrt(8) is vchi.
  CHECK(mismatches(table, R"(
vertex H5z Z[mu] Z[nu] = -I*sqrt(8/3)*EL^2/(SW*CW)^2*(2*MW*SW/EL*SH/sqrt(8))*g[mu,nu]
vertex H5m Wp[mu] Z[nu] = -I*sqrt(2)*EL^2/(CW*SW^2)*(2*MW*SW/EL*SH/sqrt(8))*g[mu,nu]
vertex l~[i] l[i] H3z = -EL*MLE[i]/(2*MW*SW)*SH/CH*(PR - PL))") == no_mismatches);
}

// The masses of A0, Hp and DRpp are those of the UFO files lrsm_1_3_2, which are exact there.
TEST_CASE("the left-right model has the known masses") {
  const VertexTable table = rules_of("include \"left-right.lag\"");
  const auto value = [&](const char* name) { return number_of(table, symbol(name)); };
  const double sum = std::pow(value("k1"), 2) + std::pow(value("k2"), 2);
  const double difference = std::pow(value("k1"), 2) - std::pow(value("k2"), 2);
  const double vr2 = std::pow(value("vR"), 2);
  const double alpha3 = value("alpha3");
  CHECK(mass_of(table, "A0") == root_of(alpha3 * vr2 * sum / (2 * difference) -
                                        2 * (2 * value("lambda2") - value("lambda3")) * sum));
  CHECK(mass_of(table, "Hp") == root_of(alpha3 * (vr2 * sum / difference + difference / 2) / 2));
  CHECK(mass_of(table, "DRpp") == root_of(2 * value("rho2") * vr2 + alpha3 * difference / 2));
  const double g2 = std::pow(value("EL") / value("SW"), 2);
  const double splitting = std::sqrt(vr2 * vr2 + sum * sum - difference * difference);
  CHECK(mass_of(table, "Wp") == root_of(g2 / 4 * (sum + vr2 - splitting)));
  CHECK(mass_of(table, "WRp") == root_of(g2 / 4 * (sum + vr2 + splitting)));
}

TEST_CASE("the left-right model and the NMSSM have the amplitudes of those by hand",
          "[exhaustive]") {
  const std::vector<std::array<std::string, 3>> cases = {
      {"lr.lag", "lr-by-hand.lag", "e e~ -> Wp Wm"},
      {"lr.lag", "lr-by-hand.lag", "t b~ -> e~ N1"},
      {"lr.lag", "lr-by-hand.lag", "WRp Z -> WRp h"},
      {"nmssm-point.lag", "nmssm-by-hand.lag", "n1 n3 -> h2 a1"},
      {"nmssm-point.lag", "nmssm-by-hand.lag", "h1 a2 -> st1 st2~"},
  };
  for (const auto& [derived, by_hand, process] : cases) {
    INFO(process);
    CHECK(squared_amplitude(mixing_model(derived), process) ==
          Approx(squared_amplitude(mixing_model(by_hand), process)).epsilon(1e-7));
  }
}

} // namespace nlgf::test
