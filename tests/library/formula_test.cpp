#include "nlgf/model.h"
#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include <ginac/ginac.h>

namespace nlgf::test {
namespace {

using GiNaC::ex;
using GiNaC::pow;

Model bundled(const std::string& name, const std::vector<std::string>& settings = {},
              const std::vector<std::string>& switches = {}) {
  return Model(source_path("models/" + name),
               {.set = settings, .with = switches, .counterterms = false});
}

/// The difference, with u eliminated.
ex excess(const Model& model, const std::string& process, const ex& expected,
          const ex& masses_squared) {
  const ex u = masses_squared - model.symbol("s") - model.symbol("t");
  return (model.squared_amplitude(process) - expected).subs(model.symbol("u") == u).normal();
}

/// At the defaults, for two particles going to two or one to two. The legs have these `masses`.
double value_of(const Model& model, const ex& formula, const std::vector<std::string>& masses,
                double sqrt_s, double cos_theta) {
  GiNaC::exmap values;
  for (const Model::Parameter& parameter : model.parameters()) {
    if (parameter.value) {
      values[parameter.symbol] = parameter.value->real() + GiNaC::I * parameter.value->imag();
    }
  }
  const auto number = [&](const ex& e) {
    return GiNaC::ex_to<GiNaC::numeric>(e.subs(values).evalf()).real().to_double();
  };
  if (masses.size() == 4) {
    std::vector<double> m2;
    m2.reserve(masses.size());
    for (const std::string& mass : masses) {
      m2.push_back(mass.empty() ? 0 : number(pow(model.symbol(mass), 2)));
    }
    const double s = sqrt_s * sqrt_s;
    const double e1 = (s + m2[0] - m2[1]) / (2 * sqrt_s);
    const double e3 = (s + m2[2] - m2[3]) / (2 * sqrt_s);
    const double t = m2[0] + m2[2] - 2 * e1 * e3 +
                     2 * std::sqrt((e1 * e1 - m2[0]) * (e3 * e3 - m2[2])) * cos_theta;
    values[model.symbol("s")] = s;
    values[model.symbol("t")] = t;
    values[model.symbol("u")] = m2[0] + m2[1] + m2[2] + m2[3] - s - t;
  }
  return number(formula);
}

TEST_CASE("closed forms equal the textbook's") {
  SECTION("Bhabha scattering: Peskin and Schroeder, problem 5.2") {
    const Model qed = bundled("qed.lag", {"ME=0"});
    const ex s = qed.symbol("s");
    const ex t = qed.symbol("t");
    const ex u = qed.symbol("u");
    const auto with_interference = [&](int sign) {
      return 2 * pow(qed.symbol("EL"), 4) *
             ((s * s + u * u) / (t * t) + sign * 2 * u * u / (s * t) + (u * u + t * t) / (s * s));
    };
    CHECK(excess(qed, "el el~ -> el el~", with_interference(1), 0) == 0);
    CHECK(excess(qed, "el el~ -> el el~", with_interference(-1), 0) != 0);
  }
  SECTION("Compton scattering: Peskin and Schroeder, (5.87)") {
    const Model qed = bundled("qed.lag");
    const ex m2 = pow(qed.symbol("ME"), 2);
    const ex pk = (qed.symbol("s") - m2) / 2;
    const ex pk2 = (m2 - qed.symbol("u")) / 2;
    const ex difference = 1 / pk - 1 / pk2;
    const ex expected = 2 * pow(qed.symbol("EL"), 4) *
                        (pk2 / pk + pk / pk2 + 2 * m2 * difference + pow(m2 * difference, 2));
    CHECK(excess(qed, "el A -> el A", expected, 2 * m2) == 0);
  }
  SECTION("g g -> g g: Ellis, Stirling and Webber, table 7.1") {
    const Model qcd = bundled("sm-qcd.lag");
    const ex s = qcd.symbol("s");
    const ex t = qcd.symbol("t");
    const ex u = qcd.symbol("u");
    const ex expected = 9 * pow(qcd.symbol("GS"), 4) / 2 *
                        (3 - t * u / (s * s) - s * u / (t * t) - s * t / (u * u));
    CHECK(excess(qcd, "G G -> G G", expected, 0) == 0);
  }
  const Model sm = bundled("sm-nlg.lag");
  const ex w = pow(sm.symbol("MW"), 2);
  SECTION("h -> W W: Gunion et al., The Higgs Hunter's Guide") {
    const ex h = pow(sm.symbol("MH"), 2);
    const ex x = 4 * w / h;
    const ex g = sm.symbol("EL") / sm.symbol("SW");
    CHECK(excess(sm, "h -> Wp Wm", g * g * h * h / (4 * w) * (1 - x + 3 * x * x / 4), 0) == 0);
  }
  SECTION("e e -> Z h is written without the ratio CW = MW/MZ, which hides a factor") {
    const Model massless = bundled("sm.lag", {"ME=0"});
    CHECK(!massless.squared_amplitude("e~ e -> Z h").has(massless.symbol("CW")));
  }
  SECTION("A A -> W W: the square of the final amplitude of arXiv:0710.1999") {
    const ex s = sm.symbol("s");
    const ex d = (w - sm.symbol("t")) * (w - sm.symbol("u"));
    const ex expected =
        6 * pow(sm.symbol("EL"), 4) *
        (1 - 2 * s * (2 * s + 3 * w) / (3 * d) + 2 * s * s * (s * s + 3 * w * w) / (3 * d * d));
    CHECK(excess(sm, "A A -> Wp Wm", expected, 2 * w) == 0);
  }
}

TEST_CASE("closed forms equal the sums over helicities and colours") {
  struct Case {
    std::string model;
    std::string process;
    std::vector<std::string> masses;
  };
  const auto [name, process, masses] =
      GENERATE(Case{"sm-nlg.lag", "ta~ ta -> b~ b", {"ML", "ML", "MB", "MB"}},
               Case{"sm-nlg.lag", "t t -> t t", {"MT", "MT", "MT", "MT"}},
               Case{"sm-nlg.lag", "ta~ ta -> Wp Wm", {"ML", "ML", "MW", "MW"}},
               Case{"sm-nlg.lag", "Wp Z -> Wp h", {"MW", "MZ", "MW", "MH"}},
               Case{"sm-nlg-qcd.lag", "G b -> t Wm", {"", "MB", "MT", "MW"}},
               Case{"sm-nlg-qcd.lag", "G G -> t t~", {"", "", "MT", "MT"}},
               Case{"sm-nlg.lag", "t -> b Wp", {}});
  CAPTURE(process);
  const Model model = bundled(name);
  const double sqrt_s = masses.empty() ? 0 : 700;
  CHECK(value_of(model, model.squared_amplitude(process), masses, sqrt_s, 0.3) ==
        Approx(model.squared_amplitude(process, sqrt_s, 0.3)).epsilon(1e-8));
}

TEST_CASE("--formula names the gauge parameters that cancel, and those that do not") {
  const Sandbox sandbox;
  const Outcome right = sandbox.run({"amplitude", "sm-nlg.lag", "A A -> Wp Wm", "--formula"});
  CHECK(contains(right.out, "|M|^2 = 2*EL^4/((t - MW^2)^2*(u - MW^2)^2)*("));
  CHECK(contains(right.out, "Gauge parameters that cancel: Galpha xiW\n"));
  CHECK(!contains(right.out, "REMAIN"));
  sandbox.write(
      "wrong.lag",
      "include \"sm-nlg.lag\"\nscheme none\n"
      "term wrong = EL^2*A[mu]*A[mu]*Wp[nu]*Wm[nu] + I*EL*MW*A[mu]*(Wp[mu]*chim - Wm[mu]*chip)\n");
  const Outcome wrong =
      sandbox.run({"amplitude", "wrong.lag", "A A -> Wp Wm", "--formula", "--no-symmetry-checks"});
  CHECK(contains(wrong.out, "Gauge parameters that REMAIN: Galpha xiW\n"));
  CHECK(sandbox.run({"amplitude", "sm-nlg.lag", "h -> Wp Wm", "--formula", "--format", "latex"})
            .out.starts_with("\\overline{|\\mathcal{M}|^2} = \\frac{e^{2}"));
  sandbox.write("tachyon.lag", "parameter a = 1\nscalar x\nscalar y\nterm all = del[mu](x)^2/2 + "
                               "del[mu](y)^2/2 + a*x^2 + x*y^2\n");
  CHECK(contains(sandbox.run({"amplitude", "tachyon.lag", "x -> y y", "--formula"}).err,
                 "the mass of x is not real"));
  for (const auto& [process, option, message] :
       {std::tuple("A A -> Wp Wm h", "-q", "two or three particles, or for 2 -> 2"),
        std::tuple("A -> e e~", "-q", "a massless particle cannot decay"),
        std::tuple("h -> A A", "--loops=1", "--formula is for the tree level")}) {
    const Outcome refused = sandbox.run({"amplitude", "sm-nlg.lag", process, "--formula", option});
    CHECK(refused.exit_code == 2);
    CHECK(contains(refused.err, message));
  }
}

} // namespace

} // namespace nlgf::test
