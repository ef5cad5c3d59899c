// The commands on a .mod file that FeynArts would not use as its couplings are written.
#include "feynarts/files.h"
#include "support/sandbox.h"

using nlgf::test::contains;
using nlgf::test::replaced;
namespace test = nlgf::test;

namespace {

const char* const scalar_qed = R"(parameter EL = 0.3, MP = 1, xiA = 1 { feynarts GaugeXi[A] }
vector A
scalar phi { complex, mass MP }
group U1 = U(1) { coupling EL, field A }
multiplet Phi = phi { U1 1 }
term all = -1/4*F[mu,nu](U1)^2 + |D[mu](Phi)|^2 - MP^2*|Phi|^2
gaugefix A = del[mu](A[mu]) { xi xiA }
)";

/// Writes X.mod and X.gen for `model`, and replaces `part` in one of them; if empty, its end.
void write_edited(const test::Sandbox& box, const std::string& model, const std::string& file,
                  const std::string& part, const std::string& change) {
  box.write("sqed.lag", scalar_qed);
  REQUIRE(box.run({model, "-o", "X.mod"}).exit_code == 0);
  box.write(file,
            part.empty() ? box.read(file) + change + "\n" : replaced(box.read(file), part, change));
}

} // namespace

TEST_CASE("diff, verify and --check fail for files that FeynArts would get wrong") {
  const auto [model, file, part, change, text] =
      GENERATE(table<std::string, std::string, std::string, std::string, std::string>({
          {"sqed.lag", "X.gen", "G[-1][s1 S[j1], s2 S[j2], s3 V", "G[1][s1 S[j1], s2 S[j2], s3 V",
           "which needs G[-1]"},
          {"sqed.lag", "X.gen", "[External][ s1 S[j1, mom] ] == 1",
           "[External][ s1 S[j1, mom] ] == 2", "the wave function 2"},
          {"qed.lag", "X.gen", "ChiralityProjector[-hand]", "ChiralityProjector[hand]",
           "M$FlippingRules"},
      }));
  const test::Sandbox box;
  write_edited(box, model, file, part, change);
  for (const std::vector<std::string>& arguments :
       {std::vector<std::string>{"diff", model, "X.mod"},
        {"diff", model, "X.mod", "--format", "json"},
        {"verify", "X.mod"},
        {model, "-o", "X.mod", "--check"}}) {
    const test::Outcome outcome = box.run(arguments);
    CAPTURE(arguments, outcome.out, outcome.err);
    CHECK(outcome.exit_code == 1);
    CHECK(contains(outcome.out, text));
    CHECK_FALSE(contains(outcome.out, "No differences"));
    CHECK_FALSE(contains(outcome.out, "\"equal\": true"));
    CHECK_FALSE(contains(outcome.err, text));
  }
  const test::Outcome itself = box.run({"diff", "X.mod", "X.mod"});
  CHECK(itself.exit_code == 0);
  CHECK(contains(itself.out, text));
  CHECK(contains(box.run({"X.mod", "-o", "X.vtx"}).err, text));
  CHECK(box.run({"X.mod", "-o", "X.vtx", "--strict"}).exit_code == 2);
}

TEST_CASE("a scalar that InsertOnly keeps off tree lines breaks scalar QED") {
  const test::Sandbox box;
  write_edited(box, "sqed.lag", "X.mod", "Mass -> MP,",
               "Mass -> MP, InsertOnly -> {External, Loop},");
  CHECK(box.run({"verify", "X.mod"}).exit_code == 1);
  const test::Outcome outcome = box.run({"diff", "sqed.lag", "X.mod"});
  CHECK(outcome.exit_code == 1);
  CHECK(contains(outcome.out, "but only in loops (InsertOnly)"));
  CHECK(contains(box.run({"X.mod", "-o", "X.json"}).err, "InsertOnly keeps S[1] off some lines"));
  CHECK(box.run({"X.mod", "-o", "Y.mod", "--strict"}).exit_code == 0);
  CHECK(box.run({"diff", "X.mod", "Y.mod"}).exit_code == 0);
}

TEST_CASE("a class that runs in loops only is not exchanged at tree level") {
  const test::Sandbox box;
  write_edited(box, "sqed.lag", "X.mod", "", R"(M$ClassesDescription = {
  S[1] == {SelfConjugate -> True, Mass -> 10, InsertOnly -> {Internal, External}},
  S[2] == {SelfConjugate -> True, Mass -> 10, InsertOnly -> Loop},
  S[3] == {Mass -> 1}, S[4] == {Mass -> 2} }
M$CouplingMatrices = Flatten[Table[C[S[i], S[j], -S[j]] == {{I}}, {i, 2}, {j, 3, 4}]]
NLGF$Names = {})");
  // One exchange gives -1/(s - m^2) = -1/300.
  const test::Outcome outcome = box.run({"amplitude", "X.mod", "S[3] -S[3] -> S[4] -S[4]",
                                         "--sqrt-s", "20", "--cos-theta", "0.1", "--strict"});
  CAPTURE(outcome.out, outcome.err);
  CHECK(outcome.exit_code == 0);
  CHECK(contains(outcome.out, "-0.00333333"));
}

TEST_CASE("what is not modelled is named, and --strict does not allow it") {
  const test::Sandbox box;
  write_edited(box, "sqed.lag", "X.mod", "", "M$LastModelRules = {EL^4 -> 0}");
  const test::Outcome outcome = box.run({"diff", "sqed.lag", "X.mod", "--quiet"});
  CHECK(outcome.exit_code == 0);
  CHECK(contains(outcome.out, "Not modelled: X.mod:"));
  CHECK(box.run({"diff", "sqed.lag", "X.mod", "--strict"}).exit_code == 2);
  CHECK(box.run({"verify", "X.mod"}).exit_code == 0);
  CHECK(box.run({"verify", "X.mod", "--strict"}).exit_code == 2);
}

TEST_CASE("verify fails for the Standard Model with the sign of RenConst[dSW1] flipped") {
  const test::Sandbox box;
  write_edited(box, "sm.lag", "X.mod", "RenConst[ dSW1 ] :=", "RenConst[ dSW1 ] := -1 *");
  const std::vector<std::string> verify{"verify",    "X.mod", "--loops",   "1",
                                        "--threads", "1",     "--process", "Z -> ve~ ve"};
  const test::Outcome flipped = box.run(verify);
  CHECK(flipped.exit_code == 1);
  CHECK(contains(flipped.out, "NLGF$Relations disagree"));
  // With the annotation changed alike, the amplitude has a pole.
  box.write("X.mod", replaced(box.read("X.mod"), "dSW1 ->", "dSW1 -> -1 *"));
  const test::Outcome both = box.run(verify);
  CHECK(both.exit_code == 1);
  CHECK_FALSE(contains(both.out, "disagree"));
}

TEST_CASE("files that are patched for FeynCalc read back") {
  const test::Sandbox box;
  REQUIRE(box.run({"sm-nlg-qcd.lag", "-o", "X.mod", "--feyncalc"}).exit_code == 0);
  REQUIRE(contains(box.read("X.mod"), "FCGV[\"EL\"]"));
  CHECK(box.run({"diff", "sm-nlg-qcd.lag", "X.mod", "--with", "CKM", "--strict"}).exit_code == 0);
}

TEST_CASE("diff sees an edit of a RenConst in the Standard Model") {
  const test::Sandbox box;
  REQUIRE(box.run({"sm.lag", "-o", "SM.mod"}).exit_code == 0);
  const std::string written = box.read("SM.mod");
  const auto with_sign_flipped = [&](const std::string& constant) {
    const std::string start = "RenConst[ " + constant + " ] :=";
    box.write("SM.mod", replaced(written, start, start + " -1 *"));
    return box.run({"diff", "sm.lag", "SM.mod"});
  };
  CHECK_FALSE(contains(box.run({"diff", "sm.lag", "SM.mod"}).out, "Not counted"));
  const test::Outcome relation = with_sign_flipped("dSW1");
  CHECK(relation.exit_code == 1);
  CHECK(contains(relation.out, "changed relation dSW1"));
  CHECK(contains(relation.out, "the RenConst of dSW1 and its entry in NLGF$Relations disagree"));
  const test::Outcome scheme = with_sign_flipped("dMWsq1");
  CHECK(scheme.exit_code == 0);
  CHECK(contains(scheme.out, "define these renormalisation constants differently: dMWsq1.\n"));
}

TEST_CASE("diff says that a switch was off") {
  const test::Sandbox box;
  REQUIRE(box.run({"sm.lag", "-o", "On.mod", "--with", "CKM"}).exit_code == 0);
  const test::Outcome outcome = box.run({"diff", "sm.lag", "On.mod"});
  CHECK(outcome.exit_code == 1);
  CHECK(contains(outcome.out, "The switch CKM was off in sm.lag; --with CKM turns it on.\n"));
  REQUIRE(box.run({"sm.lag", "-o", "Off.mod"}).exit_code == 0);
  CHECK(contains(box.run({"diff", "On.mod", "Off.mod"}).out, "CKM was off in Off.mod; --with CKM"));
  const test::Outcome both_on = box.run({"diff", "sm.lag", "On.mod", "--with", "CKM"});
  CHECK(both_on.exit_code == 0);
  CHECK_FALSE(contains(both_on.out, "switch"));
}
