#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

namespace nlgf::test {
namespace {

/// A bundled model with all its electroweak gauge-fixing functions replaced.
std::string with_fixing(const std::string& model, const std::string& function) {
  std::string text = "include \"" + model + "\"\n";
  for (const char* vector : {"A", "Z", "Wp"}) {
    text += std::string("gaugefix ") + vector + " = " + function + "\n";
  }
  return text;
}

TEST_CASE("rxi gives the functions that the bundled models have written out") {
  const std::string model = GENERATE("sm-qcd.lag", "thdm.lag", "mssm.lag");
  const Sandbox sandbox;
  sandbox.write("m.lag", with_fixing(model, "rxi"));
  const Outcome outcome = sandbox.run({"diff", "m.lag", model});
  INFO(outcome.out << outcome.err);
  CHECK(outcome.exit_code == 0);
  CHECK(sandbox.run({"diff", "m.lag", model, "--set", "xiZ=1"}).exit_code == 0);
}

TEST_CASE("nonlinear has the five terms of arXiv:0710.1999 in the Standard Model") {
  const Sandbox sandbox;
  sandbox.write("m.lag", with_fixing("sm.lag", "nonlinear"));
  const auto agrees = [&](const std::string& alpha) {
    const Outcome outcome =
        sandbox.run({"diff", "m.lag", "sm-nlg.lag", "--set", "nlWpWpA=" + alpha, "--set",
                     "nlWpWpZ=Gbeta", "--set", "nlWpchiph=Gdelta", "--set", "nlWpchipchi3=Gkappa",
                     "--set", "nlZhchi3=Gepsilon"});
    UNSCOPED_INFO(outcome.out << outcome.err);
    return outcome.exit_code;
  };
  CHECK(agrees("Galpha") == 0);
  CHECK(agrees("-Galpha") == 1);
}

TEST_CASE("a model passes verify in its general non-linear gauge") {
  const Sandbox sandbox;
  sandbox.write("m.lag",
                with_fixing(GENERATE("sm.lag", "thdm.lag", "singlet-nlg.lag"), "nonlinear"));
  const Outcome outcome = sandbox.run({"verify", "m.lag", "--max-legs", "4"});
  INFO(outcome.out << outcome.err);
  CHECK(outcome.exit_code == 0);
  CHECK(contains(outcome.out, "nlWpWpA"));
}

TEST_CASE("a gauge field without gaugefix gets rxi, with a xi of its own") {
  const std::string higgs = R"(parameter g = 0.5, v = 10, lambda = 0.1, a = 1
parameter M = g*v
vector X { mass M }
scalar h
scalar chi
group U1 = U(1) { coupling g, field X }
multiplet phi = (v + h + I*chi)/sqrt(2) { U1 1 }
term all = -F[mu,nu](U1)^2/4 + |D[mu](phi)|^2 - lambda*(|phi|^2 - v^2/2)^2
)";
  const Sandbox sandbox;
  const auto compare = [&](const std::string& derived, const std::string& written) {
    sandbox.write("derived.lag", higgs + derived);
    sandbox.write("written.lag", higgs + "parameter xiX = 1\ngaugefix X = del[mu](X[mu]) " +
                                     written + " { xi xiX }\n");
    return sandbox.run({"diff", "derived.lag", "written.lag"});
  };
  // |D phi|^2 contains -M X.del(chi).
  CHECK(compare("", "+ xiX*M*chi").exit_code == 0);
  CHECK(compare("gaugefix X = rxi\ngaugefix X += a*h*chi\n", "+ xiX*M*chi + a*h*chi").exit_code ==
        0);
  CHECK(compare("gaugefix X = rxi\n", "+ xiX*M*chi + a*h*chi").exit_code == 1);
  SECTION("a model's own name keeps its meaning") {
    CHECK(compare("parameter xiX = 1\nlet rxi = del[mu](X[mu]) + xiX*M*chi + a*h*chi\ngaugefix X = "
                  "rxi { xi xiX }\n",
                  "+ xiX*M*chi + a*h*chi")
              .exit_code == 0);
  }
  SECTION("mistakes") {
    CHECK(contains(compare("gaugefix X = rxi + a*h*chi\n", "").err, "add other terms with '+='"));
    CHECK(contains(compare("gaugefix X = rxi\ngaugefix X += nonlinear\n", "").err,
                   "is a whole function"));
    CHECK(contains(compare("let xiX = 2\n", "").err, "needs the name 'xiX'"));
  }
}

} // namespace

} // namespace nlgf::test
