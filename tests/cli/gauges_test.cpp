// The option --gauge, and Proca fields, as a user meets them.

#include "cli/output_support.h"
#include "cli/ufo_support.h"

#include <cmath>
#include <numbers>

namespace nlgf::test {
namespace {

/// The point at which MadGraph's standalone program evaluates a 2 -> 2 process.
const std::string madgraph_point = " --sqrt-s 1000 --cos-theta -0.3991058598617577";

const std::string abelian_higgs = R"(
parameter g = 0.3, M = 100, MH = 150, xiZ = 1
vector Z { mass M }
scalar h { mass MH }, chi
group U1 = U(1) { coupling g, field Z }
multiplet phi = (M/g + h + I*chi)/sqrt(2) { U1 1 }
term all = -1/4*F[mu,nu](U1)^2 + |D[mu](phi)|^2 - MH^2*g^2/(2*M^2)*(|phi|^2 - M^2/(2*g^2))^2
)";

const std::string proca_field = R"(
parameter M = 100, m = 5, cV = 0.3
vector V
fermion f
term all = -1/4*(del[mu](V[nu]) - del[nu](V[mu]))^2 + M^2/2*V[mu]^2
           + I*bar(f)*gamma[mu]*del[mu](f) - m*bar(f)*f + cV*V[mu]*bar(f)*gamma[mu]*gamma5*f
)";

double squared_amplitude(const Sandbox& sandbox, const std::string& arguments) {
  const std::string text = output_of(sandbox, "amplitude " + arguments);
  const std::string label = "|M|^2 = ";
  REQUIRE(contains(text, label));
  return std::stod(text.substr(text.find(label) + label.size()));
}

/// For the decay of a particle of mass `mass` into two others.
double partial_width(const Sandbox& sandbox, const std::string& arguments, double mass, double m1,
                     double m2) {
  const double kallen = (mass * mass - std::pow(m1 + m2, 2)) * (mass * mass - std::pow(m1 - m2, 2));
  return squared_amplitude(sandbox, arguments + " --cos-theta 0.3") * std::sqrt(kallen) /
         (16 * std::numbers::pi * std::pow(mass, 3));
}

TEST_CASE("each gauge gives the amplitude of MadGraph's own Standard Model") {
  const Sandbox sandbox;
  const std::string gauge = GENERATE("unitary", "feynman --set Galpha=2 --set Gdelta=3",
                                     "landau --set Galpha=0 --set Gbeta=0 --set Gkappa=2");
  // MadGraph halves it for the two Z.
  CHECK(squared_amplitude(sandbox, "sm-nlg.lag 'Wp Wm -> Z Z' --gauge " + gauge + madgraph_point) ==
        Approx(2 * 1.49556764385719).epsilon(1e-9));
}

TEST_CASE("the unitary gauge keeps the ghosts of the gluon, and a linear gauge for the photon") {
  const Sandbox sandbox;
  sandbox.write("m.lag",
                "include \"sm-nlg-qcd.lag\"\nparameter k = 1\ngaugefix A += k*A[mu]*Z[mu]");
  const std::string table = output_of(sandbox, "m.lag --gauge unitary --format vtx");
  CHECK(contains(table, "\nformat 3\n"));
  CHECK(contains(table, "\nvector Z  { mass MZ, unitary,"));
  CHECK(contains(table, "\nvector A  { xi xiA,"));
  CHECK(contains(table, "\nvertex cG~"));
  CHECK(contains(table, "\ncounterterm Wp[mu] Wm[nu]"));
  for (const char* gone : {"chi3", "chim", "cZ", "cA", "xiW", "Galpha", "parameter k", "dZG0"}) {
    CHECK_THAT(table, !Catch::Contains(gone));
  }
  output_of(sandbox, "diff m.lag sm-qcd.lag --gauge unitary");
  const std::string listing = output_of(sandbox, "m.lag --gauge unitary --lagrangian --variations");
  CHECK(contains(listing, "1/(2*xiA)*del[mu](A[mu])*del[nu](A[nu])"));
  CHECK(!contains(listing, "chi"));
  CHECK(!contains(listing, "xiW"));
}

TEST_CASE("both expanders, the stored tables and a table in an R_xi gauge give one unitary gauge") {
  const Sandbox sandbox;
  output_of(sandbox, "sm-nlg.lag --gauge unitary -o u.json");
  output_of(sandbox, "u.json -o u.vtx");
  output_of(sandbox, "sm-nlg.lag --gauge unitary --expander ginac --no-counterterms -o ginac.vtx");
  output_of(sandbox, "sm.lag -o rxi.vtx");
  output_of(sandbox, "rxi.vtx --gauge unitary -o limit.vtx");
  for (const std::string other : {"u.vtx", "ginac.vtx", "limit.vtx"}) {
    CHECK(contains(output_of(sandbox, "diff u.json " + other), "8 propagators, 26 vertices"));
  }
  CHECK(contains(output_of(sandbox, "u.vtx"), "-I/(p^2 - MZ^2)*(g[mu,nu] - p[mu]*p[nu]/MZ^2)"));
  // The vertices of the Feynman gauge are the same, and the propagators are not.
  std::string feynman = sandbox.read("u.vtx");
  feynman.erase(feynman.find("unitary, "), 9);
  sandbox.write("feynman.vtx", feynman);
  CHECK(contains(output_of(sandbox, "diff u.vtx feynman.vtx", 1), "p[mu]*p[nu]/MZ^2"));
}

TEST_CASE("a table of the background-field gauge keeps its fields to their lines") {
  const Sandbox sandbox;
  sandbox.write("m.lag", abelian_higgs);
  output_of(sandbox, "m.lag --gauge background -o b.json");
  output_of(sandbox, "b.json -o b.vtx");
  CHECK(contains(sandbox.read("b.vtx"), "only loop"));
  output_of(sandbox, "diff m.lag b.vtx --gauge background");
  CHECK(contains(output_of(sandbox, "b.vtx"), "Only in loops: "));
  CHECK(contains(output_of(sandbox, "b.vtx -o U --format ufo", 2), "UFO cannot keep a field"));
  CHECK(contains(output_of(sandbox, "b.vtx --gauge unitary", 2), "it has background fields"));
}

TEST_CASE("the Feynman and Landau gauges are those of --set") {
  const Sandbox sandbox;
  CHECK(output_of(sandbox, "sm-nlg.lag --gauge feynman") ==
        output_of(sandbox, "sm-nlg.lag --set xiA=1 --set xiZ=1 --set xiW=1"));
  CHECK(output_of(sandbox, "sm.lag --gauge landau") ==
        output_of(sandbox, "sm.lag --set xiA=0 --set xiZ=0 --set xiW=0"));
  sandbox.write("m.lag", "include \"sm.lag\"\nparameter x = 2, xiA = x, xiZ = x^2, xiW = xiZ");
  output_of(sandbox, "diff m.lag sm.lag --gauge feynman");
  output_of(sandbox, "diff m.lag sm.lag --gauge landau");
  CHECK(contains(output_of(sandbox, "qed.lag --gauge landau --lagrangian"), "constrained to be 0"));
}

TEST_CASE("a gauge that a model does not have is an error that says why") {
  const Sandbox sandbox;
  sandbox.write("fixed.lag", abelian_higgs + "gaugefix Z = rxi { xi 2 }");
  output_of(sandbox, "sm-nlg.lag --no-counterterms -o nlg.vtx");
  output_of(sandbox, "fixed.lag -o fixed.vtx");
  sandbox.write("bare.vtx", "parameter M = 1, xi = 1 { gauge }\nvector Z { mass M, xi xi }\n");
  sandbox.write("scalar.vtx", "parameter M = 1\nscalar S { mass M, unitary }\n");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"sm-nlg.lag --gauge landau", "the vertex Wp A A Wm has a term in 1/xi"},
      {"sm-nlg.lag --gauge landau --lagrangian", ": --set Galpha=0 --set Gbeta=0\n"},
      {"nlg.vtx --gauge landau --set Galpha=0", ": --set Gbeta=0\n"},
      {"fixed.lag --gauge feynman", "cannot make the xi of Z 1: it is 2"},
      {"sm.lag --gauge landau --set xiW=3", "cannot make the xi of Wm 0: it is 3"},
      {"nlg.vtx --gauge unitary", "the vertex Wp A A Wm depends on the gauge"},
      {"fixed.vtx --gauge unitary", "the xi of Z is not a free parameter"},
      {"bare.vtx --gauge unitary", "1 real components, and the Goldstone bosons 0"},
      {"nlg.vtx --gauge background", "needs a .lag file"},
      {"scalar.vtx", "S cannot be unitary"},
      {"sm.lag --gauge unitery", "did you mean 'unitary'?"},
      {"verify sm.lag --gauge unitary --loops 1 --process 'h -> A A'",
       "unitary propagator (Z, Wm)"}};
  for (const auto& [arguments, message] : cases) {
    CHECK_THAT(output_of(sandbox, arguments, 2), Catch::Contains(message));
  }
}

TEST_CASE("counterterms that need a Goldstone boson are left out of the unitary gauge") {
  const Sandbox sandbox;
  sandbox.write("m.lag", abelian_higgs + R"(parameter Ma = 20
scalar a { mass Ma }
term free = del[mu](a)^2/2 - Ma^2/2*a^2
scheme onshell
rescale (chi, a))");
  const std::string text = output_of(sandbox, "m.lag --gauge unitary --format vtx");
  CHECK(contains(text, "is defined by a self-energy of chi"));
  CHECK(contains(text, "\ncounterterms 0\n"));
}

TEST_CASE("verify compares a Lagrangian with its unitary gauge, also where xi is a number") {
  const Sandbox sandbox;
  const std::string fixed = abelian_higgs + "gaugefix Z = rxi { xi 1 }\n";
  sandbox.write("right.lag", abelian_higgs);
  sandbox.write("wrong.lag", fixed + "term extra = M*h*Z[mu]^2");
  CHECK(contains(output_of(sandbox, "verify right.lag"),
                 "processes have the same amplitude in the unitary gauge"));
  const std::string unitary = output_of(sandbox, "verify right.lag --gauge unitary");
  CHECK(contains(unitary, "3 processes have the same amplitude in the gauge of the file"));
  CHECK(contains(unitary, "not checked: the Ward identities of Z"));
  CHECK(contains(output_of(sandbox, "verify wrong.lag", 1),
                 "FAILED  Z Z -> h h has another amplitude in the unitary gauge"));
  CHECK(contains(output_of(sandbox, "verify wrong.lag --format json", 1),
                 R"("failures": ["Z Z -> h h"])"));
  // A member of a class has the name of this scalar.
  sandbox.write("s.lag", "include \"sm.lag\"\nscheme none\nscalar s { mass MH }\n"
                         "term singlet = del[mu](s)^2/2 - MH^2/2*s^2 + s^3");
  output_of(sandbox, "verify s.lag --max-legs 4");
}

TEST_CASE("a massive vector of no group is a Proca field") {
  const Sandbox sandbox;
  sandbox.write("m.lag", proca_field);
  const std::string listing = output_of(sandbox, "m.lag");
  CHECK(contains(listing, "-I/(p^2 - M^2)*(g[mu,nu] - p[mu]*p[nu]/M^2)"));
  CHECK(!contains(listing, "cV'"));
  CHECK(contains(output_of(sandbox, "verify m.lag --strict"), "Proca fields: V"));
  CHECK(contains(output_of(sandbox, "m.lag --set M=0", 2), "divides by its mass"));
  sandbox.write("higher.lag", proca_field + "term gauge = del[mu](V[mu])^2");
  CHECK(contains(output_of(sandbox, "higher.lag", 2), "kinetic term of 'V' is not canonical"));
  sandbox.write("ghost.lag", abelian_higgs + "parameter cZ = 1");
  CHECK(contains(output_of(sandbox, "ghost.lag", 2), "'cZ' is the name of the ghost of Z"));
}

TEST_CASE("a Proca field has the amplitudes of a gauge boson that has eaten its Goldstone boson") {
  const Sandbox sandbox;
  // The fermion has an axial charge, and its mass from the Higgs field. Without the Higgs boson's
  // own diagrams, which a large mass removes, that is the Proca model.
  sandbox.write("proca.lag", proca_field);
  sandbox.write("gauged.lag", abelian_higgs + R"(parameter m = 5
fermion f
multiplet fL = left(f) { U1 1/2 }
multiplet fR = right(f) { U1 -1/2 }
term kinetic = I*bar(fL)*gamma[mu]*D[mu](fL) + I*bar(fR)*gamma[mu]*D[mu](fR)
term yukawa = -sqrt(2)*m*g/M*bar(fL)*phi*fR + hc)");
  const std::string process = " 'f f~ -> f f~' --sqrt-s 200 --cos-theta 0.2 --set m=60";
  CHECK(squared_amplitude(sandbox, "proca.lag" + process) ==
        Approx(squared_amplitude(sandbox, "gauged.lag --set g=0.6 --set MH=1e8" + process))
            .epsilon(1e-8));
}

TEST_CASE("the closed form has the longitudinal part of the unitary propagator") {
  const Sandbox sandbox;
  const std::string process = "amplitude sm.lag 't t~ -> ta ta~' --formula --format latex";
  const std::string unitary = output_of(sandbox, process + " --gauge unitary");
  std::string rxi = output_of(sandbox, process);
  // The factor in front is written with MZ in one, and with MW = CW MZ in the other.
  const std::string factor = "c_W^{4} m_W^{4}";
  rxi.replace(rxi.find(factor), factor.size(), "c_W^{8} m_Z^{4}");
  CHECK(unitary == rxi);
}

TEST_CASE("the mediator has the widths of the Dark Matter Forum") {
  const Sandbox sandbox;
  const double mass = 1000;
  // arXiv:1507.00966, with z = m^2/M^2.
  const auto width = [&](double colours, double m, double vector, double axial) {
    const double z = m * m / (mass * mass);
    return colours * mass / (12 * std::numbers::pi) * std::sqrt(1 - 4 * z) *
           (vector * vector * (1 + 2 * z) + axial * axial * (1 - 4 * z));
  };
  const std::string model = "dm-vector-mediator.lag --set MXd=300 --set gAX=0.7 --set gAq=0.4 "
                            "--set gVl=0.1 --set gAl=-0.2 ";
  const auto expect = [&](const std::string& pair, double m, double expected) {
    CHECK(partial_width(sandbox, model + "'Y1 -> " + pair + "'", mass, m, m) ==
          Approx(expected).epsilon(1e-8));
  };
  expect("Xd Xd~", 300, width(1, 300, 1, 0.7));
  expect("t t~", 172.5, width(3, 172.5, 0.25, 0.4));
  expect("b b~", 4.18, width(3, 4.18, 0.25, 0.4));
  expect("ta ta~", 1.77686, width(1, 1.77686, 0.1, -0.2));
  expect("ve ve~", 0, width(1, 0, 0.15, -0.15));
}

TEST_CASE("the leptoquark has the widths of its paper, and at kappa = 0 the moments of a W") {
  const Sandbox sandbox;
  // As in the UFO model of arXiv:1901.10480: gU^2 |beta|^2 M/(48 pi) for each hand.
  const double mass = 3000;
  const double unit = 9 * mass / (48 * std::numbers::pi);
  const double x = std::pow(172.5 / mass, 2);
  const std::string model = "vector-leptoquark.lag --set MB=0 --set ML=0 ";
  CHECK(partial_width(sandbox, model + "'VLQ -> b ta~'", mass, 0, 0) ==
        Approx(2 * unit).epsilon(1e-8));
  CHECK(partial_width(sandbox, model + "'VLQ -> t vt~'", mass, 172.5, 0) ==
        Approx(unit * (1 - x) * (1 - x) * (1 + x / 2)).epsilon(1e-8));

  // MadGraph's Standard Model has 0.482980501591904 for A A -> Wp Wm.
  CHECK(squared_amplitude(sandbox, model + "'A A -> VLQ VLQ~' --set MVLQ=MW" + madgraph_point) ==
        Approx(3 * std::pow(2.0 / 3, 4) * 0.482980501591904).epsilon(1e-8));
  const auto growth = [&](const std::string& kappa) {
    const std::string process = model + "'G G -> VLQ VLQ~' --cos-theta 0.3 --set kappaU=" + kappa;
    return squared_amplitude(sandbox, process + " --sqrt-s 2e5") /
           squared_amplitude(sandbox, process + " --sqrt-s 1e5");
  };
  CHECK(growth("0") == Approx(1).epsilon(0.01));
  CHECK(growth("1") > 4);
}

TEST_CASE("a UFO model tells MadGraph which gauges it has") {
  const Sandbox sandbox;
  generate_ufo(sandbox, "sm-nlg.lag --gauge unitary");
  CHECK(contains(sandbox.read("UFO/__init__.py"), "\ngauge = [0]\n"));
  CHECK(!contains(sandbox.read("UFO/particles.py"), "goldstoneboson"));
  // In MadGraph's gauge 1 a massive vector has no p p term, unless the model gives it one.
  sandbox.write("linear.lag", "include \"dm-vector-mediator.lag\"\ngaugefix Wp = rxi, Z = rxi");
  generate_ufo(sandbox, "linear.lag");
  CHECK(contains(sandbox.read("UFO/__init__.py"), "\ngauge = [0, 1]\n"));
  CHECK(contains(sandbox.read("UFO/particles.py"), "{0: '', 1: Prop.Xi1}"));
  CHECK(contains(sandbox.read("UFO/propagators.py"),
                 "P(1,id)*P(2,id) - Metric(1,2)*Mass(id)*Mass(id)"));
}

} // namespace
} // namespace nlgf::test
