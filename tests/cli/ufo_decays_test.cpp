#include "cli/ufo_support.h"

#include <cmath>
#include <numbers>

namespace nlgf::test {
namespace {

struct TwoBodyDecay {
  std::string process;
  std::string codes;
  /// Their names in the UFO model.
  std::string masses;
};

/// The width that follows from the helicity amplitudes of the command `amplitude`.
double width_from_amplitude(const Sandbox& sandbox, const std::string& model,
                            const std::string& process, double mass, double m1, double m2) {
  const Outcome outcome = sandbox.run({"amplitude", model, process, "--cos-theta", "0.3"});
  const std::string label = "|M|^2 = ";
  INFO(outcome.out << outcome.err);
  REQUIRE(contains(outcome.out, label));
  const double square = std::stod(outcome.out.substr(outcome.out.find(label) + label.size()));
  const double momentum =
      std::sqrt((mass * mass - (m1 + m2) * (m1 + m2)) * (mass * mass - (m1 - m2) * (m1 - m2))) /
      (2 * mass);
  return square * momentum / (8 * std::numbers::pi * mass * mass);
}

void check_against_amplitudes(const Sandbox& sandbox, const std::string& model,
                              const std::vector<TwoBodyDecay>& decays) {
  generate_ufo(sandbox, model);
  std::string list;
  for (const TwoBodyDecay& decay : decays) {
    list += (list.empty() ? "[width(" : ", width(") + decay.codes + "), " + decay.masses;
  }
  const std::vector<double> numbers = numbers_in(ufo_value(sandbox, list + "]"));
  REQUIRE(numbers.size() == 4 * decays.size());
  for (std::size_t k = 0; k < decays.size(); ++k) {
    const std::string& process = decays[k].process;
    const std::string products = process.substr(process.find("> ") + 2);
    const bool identical =
        products.substr(0, products.find(' ')) == products.substr(products.find(' ') + 1);
    const double expected = width_from_amplitude(sandbox, model, process, numbers[4 * k + 1],
                                                 numbers[4 * k + 2], numbers[4 * k + 3]);
    INFO(process);
    CHECK(expected > 0);
    CHECK(numbers[4 * k] == Approx(expected / (identical ? 2 : 1)).epsilon(1e-8));
  }
}

} // namespace

TEST_CASE("the two-body widths are those of MadGraph's sm") {
  const Sandbox sandbox;
  generate_ufo(sandbox, "sm-nlg-qcd.lag");
  // decays.py of MadGraph5_aMC@NLO 3.5.7, at our inputs but with MH = 500.
  const std::vector<std::pair<std::string, double>> widths{
      {"25, 24, -24", 33.8939547387}, {"25, 23, 23", 16.2145811223},   {"25, 6, -6", 10.7152320174},
      {"23, 5, -5", 0.355490144803},  {"23, 12, -12", 0.160009447459}, {"6, 5, 24", 1.42526425747},
      {"24, 16, -15", 0.219016886231}};
  std::string list;
  for (const auto& [codes, width] : widths) {
    list += (list.empty() ? "[width(" : ", width(") + codes + ")";
  }
  const std::vector<double> ours =
      numbers_in(ufo_value(sandbox, list + "]", "MH=500 Galpha=0.7 Gbeta=-1.3 Gdelta=2"));
  for (std::size_t k = 0; k < widths.size(); ++k) {
    INFO(widths[k].first);
    CHECK(ours.at(k) == Approx(widths[k].second).epsilon(1e-10));
  }
}

TEST_CASE("the two-body widths agree with helicity amplitudes") {
  const Sandbox sandbox;
  SECTION("Majorana fermions, colour and complex couplings") {
    sandbox.write("a.lag", "include \"mssm-qcd.lag\"\n"
                           "parameter MUE = 400 + 150*I, phiGl = 0.7, MA0 = 900\n");
    check_against_amplitudes(sandbox, "a.lag",
                             {{"go -> st1 t~", "1000021, 1000006, -6", "MGl, MSf1x3x3, MT"},
                              {"n4 -> n1 Z", "1000035, 1000022, 23", "MNeu4, MNeu1, MZ"},
                              {"x2~ -> n1 Wp", "1000037, 1000022, 24", "MCha2, MNeu1, MW"},
                              {"H -> n2 n2", "35, 1000023, 1000023", "MHH, MNeu2, MNeu2"},
                              {"st2 -> st1 Z", "2000006, 1000006, 23", "MSf2x3x3, MSf1x3x3, MZ"}});
  }
  SECTION("operators of dimension six, with massless vectors") {
    sandbox.write("a.lag", R"(include "smeft-example-qcd.lag"
parameter MH = 300, MX = 900, MY = 40, kG = 1e-3, kF = 2e-3 + 1e-3*I, kE = 1e-3
parameter ceB[Generation] = 1e-3 + 2e-3*I { complex }
scalar X { mass MX, pdg 35 }
fermion Y { mass MY, pdg 17 }, tp[Colour] { mass MX, pdg 8 }
multiplet YY = Y { U1Y -1 }, TP = tp { U1Y 2/3 }
term free = del[mu](X)^2/2 - MX^2/2*X^2
  + I*bar(YY)*gamma[mu]*D[mu](YY) - MY*bar(YY)*YY + I*bar(TP)*gamma[mu]*D[mu](TP) - MX*bar(TP)*TP
term gluonic = kG*X*F[mu,nu](SU3C)^2
term dipoles = kF*bar(YY)*sigma[mu,nu]*lR[3]*F[mu,nu](U1Y)
  + kE*bar(TP)*sigma[mu,nu]*T[a](SU3C, uR[3])*F[mu,nu,a](SU3C) + hc
)");
    check_against_amplitudes(sandbox, "a.lag",
                             {{"h -> A A", "25, 22, 22", "MH, 0, 0"},
                              {"h -> A Z", "25, 22, 23", "MH, 0, MZ"},
                              {"h -> Z Z", "25, 23, 23", "MH, MZ, MZ"},
                              {"Z -> ta ta~", "23, 15, -15", "MZ, ML, ML"},
                              {"Z -> Y ta~", "23, 17, -15", "MZ, MY, ML"},
                              {"Y -> ta A", "17, 15, 22", "MY, ML, 0"},
                              {"X -> G G", "35, 21, 21", "MX, 0, 0"},
                              {"tp -> t G", "8, 6, 21", "MX, MT, 0"}});
  }
}

TEST_CASE("a width that the model lacks is the sum of the open channels") {
  const Sandbox sandbox;
  sandbox.write("a.vtx", "parameter MA = 10, MB = 3, MC = 6, k = 2\n"
                         "scalar A { mass MA, pdg 35 }, B { mass MB, pdg 36 }\n"
                         "scalar C { mass MC, pdg 45 }, D { mass MA + 1, width 0, pdg 46 }\n"
                         "vertex A B B = I*k\nvertex A C C = I*k\nvertex D B B = I*k\n");
  generate_ufo(sandbox, "a.vtx");
  // k^2 beta/(32 pi M), with beta = 4/5.
  const std::vector<double> widths = numbers_in(ufo_value(sandbox, "[W_A, W_B, W_C, W_D]"));
  CHECK(widths[0] == Approx(4 * 0.8 / (320 * std::numbers::pi)));
  CHECK(widths[1] + widths[2] + widths[3] == 0);
}

TEST_CASE("the particles have the model's names, and MadGraph's once it loads the decays") {
  const Sandbox sandbox;
  generate_ufo(sandbox, "thdm.lag");
  const std::string names =
      "[(p.name, p.antiname) for p in model.all_particles if p.pdg_code in (24, 11, 35, -37)]";
  CHECK(ufo_value(sandbox, "sorted(" + names + ")") ==
        "[('H_1', 'H_1'), ('Hm', 'Hp'), ('Wp', 'Wm'), ('e', 'e~')]\n");
  CHECK(ufo_value(sandbox, "width(6, 5, 24) and sorted(" + names + ")") ==
        "[('e-', 'e+'), ('h-', 'h+'), ('h2', 'h2'), ('w+', 'w-')]\n");
}

} // namespace nlgf::test
