#include "support/catch.h"
#include "support/sandbox.h"

namespace nlgf::test {
namespace {

TEST_CASE("verify passes on the file that the program wrote, and fails once it is edited") {
  const Sandbox box;
  REQUIRE(box.run({"sm-nlg.lag", "-o", "SM.mod"}).exit_code == 0);
  const Outcome whole = box.run({"verify", "SM.mod"});
  CHECK(whole.exit_code == 0);
  CHECK(contains(whole.out, "226 with 4 legs"));
  CHECK(contains(whole.out, "65 of 65 vertices"));
  CHECK(contains(whole.out, "Gepsilon"));
  const Outcome loop =
      box.run({"verify", "SM.mod", "--process", "S[1] -> V[1] V[2]", "--loops", "1"});
  CHECK(loop.exit_code == 0);
  CHECK(contains(loop.out, "finite, gauge independent"));

  std::string text = box.read("SM.mod");
  const std::size_t place = text.find("Gdelta", text.find("M$CouplingMatrices ="));
  REQUIRE(place != std::string::npos);
  box.write("SM.mod", text.replace(place, 6, "Gkappa"));
  const Outcome edited = box.run({"verify", "SM.mod"});
  CHECK(edited.exit_code == 1);
  CHECK(contains(edited.out, "most likely at fault"));
}

TEST_CASE("verify reports in JSON, and is quiet on request") {
  const Sandbox box;
  const Outcome failed = box.run({"verify", "thesis-appendix-b.vtx", "--format", "json"});
  CHECK(failed.exit_code == 1);
  CHECK(contains(failed.out, R"("verdict": "failed")"));
  CHECK(contains(failed.out, R"("h h h")"));
  const Outcome quiet = box.run({"verify", "qed.lag", "--loops", "1", "--quiet"});
  CHECK(quiet.exit_code == 0);
  CHECK((quiet.out + quiet.err).empty());
}

TEST_CASE("The report of verify does not depend on the number of threads") {
  const Sandbox box;
  const auto report = [&](const char* threads) {
    return box.run({"verify", "qed.lag", "--loops", "1", "-v", "--threads", threads}).out;
  };
  const std::string alone = report("1");
  CHECK(contains(alone, "qed.lag: passed"));
  CHECK(alone == report("3"));
}

TEST_CASE("verify does not pass what it could not check") {
  const Outcome outcome = Sandbox().run({"verify", "qed.lag", "--loops", "1", "--no-counterterms"});
  CHECK(outcome.exit_code == 2);
  CHECK(contains(outcome.out, "not checked: the model has no counterterms"));
  CHECK(!contains(outcome.out, "passed"));
}

TEST_CASE("A process without an amplitude checks nothing") {
  const Outcome outcome = Sandbox().run({"verify", "qed.lag", "--process", "el el -> A A"});
  CHECK(outcome.exit_code == 2);
  CHECK(contains(outcome.out, "not checked: el el -> A A has no amplitude"));
}

TEST_CASE("A run in which nothing had to cancel says so, and does not pass with --strict") {
  const Sandbox box;
  box.write("scalar.vtx", "parameter m\nscalar s { mass m }\nvertex s s s = I*m\n");
  box.write("tied.lag", "include \"qed.lag\"\nparameter a, b\nrelation a = b\n");
  const auto [arguments, message] = GENERATE(table<std::vector<std::string>, std::string>({
      {{"thesis-appendix-b.vtx", "--max-legs", "3"}, "no process was found"},
      {{"thesis-appendix-b.vtx", "--process", "h -> b b~"}, "h -> b b~ has no part that depends"},
      {{"scalar.vtx"}, "no process was found"},
      {{"tied.lag"}, "tied.lag:3:1: "},
      {{"qed.lag", "--poles", "--no-counterterms"}, "the model has no counterterms"},
  }));
  for (const char* format : {"text", "json"}) {
    std::vector<std::string> command{"verify", "--format", format};
    command.insert(command.end(), arguments.begin(), arguments.end());
    const Outcome outcome = box.run(command);
    INFO(outcome.out << outcome.err);
    CHECK(outcome.exit_code == 0);
    CHECK(contains(outcome.out, message));
    command.emplace_back("--strict");
    CHECK(box.run(command).exit_code == 2);
  }
}

TEST_CASE("verify says which gauges it did not vary") {
  const Outcome outcome =
      Sandbox().run({"verify", "sm.lag", "--set", "xiW=1", "--gauge-parameters", "CW"});
  CHECK(contains(outcome.out, "not varied: xiW (--set), the xi of Wm, CW (not an input)"));
}

TEST_CASE("--max-legs leaves the poles as they are, and an unknown pole is not taken for zero") {
  const Sandbox box;
  CHECK(contains(box.run({"verify", "sm.lag", "--poles", "--max-legs", "3"}).out,
                 "dZe1 = 11*EL^2/(96*Pi^2)\n"));

  REQUIRE(box.run({"qed.lag", "-o", "qed.vtx"}).exit_code == 0);
  box.write("qed.vtx", box.read("qed.vtx") + "parameter dX { counterterm }\n");
  const Outcome outcome = box.run({"verify", "qed.vtx", "--poles", "--strict"});
  CHECK(outcome.exit_code == 2);
  CHECK(contains(outcome.out, "not checked: dX: it has no definition"));
}

TEST_CASE("A Goldstone boson is known by its propagator only where none is declared") {
  const Sandbox box;
  CHECK(
      box.run({"amplitude", "sm.lag", "h -> b b~", "--set", "MH=MZ", "--set", "xiZ=1"}).exit_code ==
      0);
  REQUIRE(box.run({"sm.lag", "--no-counterterms", "-o", "sm.vtx"}).exit_code == 0);
  std::string text = box.read("sm.vtx");
  const std::size_t place = text.find("of Z,", text.find("scalar chi3"));
  REQUIRE(place < text.find("ghost "));
  box.write("sm.vtx", text.erase(place, 5));
  CHECK(box.run({"verify", "sm.vtx"}).exit_code == 0);
}

TEST_CASE("amplitude prints no number that means nothing") {
  const Sandbox box;
  const Outcome high = box.run({"amplitude", "sm.lag", "Wp Wm -> Wp Wm", "--sqrt-s", "1e5",
                                "--cos-theta", "0.3", "--helicities", "0000"});
  // The Goldstone bosons give 0.08482.
  CHECK(contains(high.out, "M = 0.085 for"));
  CHECK(contains(high.out, "Rounding errors"));
  box.write("odd.vtx", "parameter m = 1\nscalar s { mass m }\nvertex s s s s = I*dot(p1, p2)\n");
  const auto error_of = [&](const char* model, const char* process, const char* cosine) {
    return box.run({"amplitude", model, process, "--sqrt-s", "10.3", "--cos-theta", cosine}).err;
  };
  CHECK(contains(error_of("odd.vtx", "s s -> s s", "0"), "s s s s is not symmetric"));
  CHECK(contains(error_of("sm.lag", "e mu -> mu e", "-1"), "on its pole"));
  box.write("tachyon.vtx", "scalar s { mass 4*I }\nvertex s s s s = I\n");
  CHECK(contains(error_of("tachyon.vtx", "s s -> s s", "0"), "the mass of s is not real"));
}

TEST_CASE("A gauge-fixing function with a vacuum expectation value is not called wrong") {
  const Sandbox box;
  const std::string boson = GENERATE("A", "Z");
  box.write("own.lag",
            "include \"sm-nlg.lag\"\nparameter x = 0\ngaugefix " + boson + " += x*h^2\n");
  const Outcome outcome = box.run({"verify", "own.lag", "--loops", "1"});
  CHECK(outcome.exit_code == 2);
  CHECK(contains(outcome.out, "processes are gauge independent"));
  CHECK(contains(outcome.out,
                 "not checked: the gauge-fixing function of " + boson + " has a vacuum"));
}

TEST_CASE("amplitude lists, evaluates and draws") {
  const Sandbox box;
  const Outcome listed =
      box.run({"amplitude", "sm-nlg.lag", "A A -> Wp Wm", "--set", "Galpha=1", "--sqrt-s", "500",
               "--cos-theta", "-0.3", "--helicities", "+-00"});
  CHECK(contains(listed.out, "3 tree diagrams"));
  CHECK(contains(listed.out, "Wm(1,3)"));
  CHECK(contains(listed.out, "for helicities +-00"));
  CHECK(contains(listed.out, "|M|^2 = 0.38448"));
  REQUIRE(box.run({"amplitude", "qed.lag", "el el~ -> el el~", "--loops", "1", "-o", "x.html"})
              .exit_code == 0);
  const std::string page = box.read("x.html");
  CHECK(contains(page, "6 counterterm diagrams"));
  CHECK(contains(page, "<svg"));
  CHECK(!contains(page, "nan"));
}

TEST_CASE("A bad process is refused with the reason") {
  const auto [arguments, message] = GENERATE(table<std::vector<std::string>, std::string>({
      {{"A A Wp Wm"}, "a process has one '->'"},
      {{"A A ->"}, "on both sides"},
      {{"-V[3] -> -V[3]"}, "3 to 12 particles"},
      {{"A A -> Wp Wx"}, "no particle 'Wx'"},
      {{"e+ e- -> A A"}, "the antiparticle of x is x~"},
      {{"l l~ -> A A"}, "name one of e mu ta"},
      {{"A A -> chip chim"}, "'chip' is not a physical particle"},
      {{"A A -> Wp Wm", "--sqrt-s", "100", "--cos-theta", "0"}, "not above the threshold"},
      {{"A A -> Wp Wm", "--sqrt-s", "500"}, "need both"},
      {{"A A -> Wp Wm", "--sqrt-s", "500", "--cos-theta", "2"}, "between -1 and 1"},
      {{"A A -> Wp Wm", "--sqrt-s", "500", "--cos-theta", "0", "--helicities", "0000"},
       "cannot have"},
      {{"A A -> Wp Wm", "-o", "x.pdf"}, "must end in .html"},
  }));
  std::vector<std::string> command{"amplitude", "sm-nlg.lag", "--no-counterterms"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  const Outcome outcome = Sandbox().run(command);
  INFO(outcome.err);
  CHECK(outcome.exit_code == 2);
  CHECK(contains(outcome.err, message));
}

} // namespace
} // namespace nlgf::test
