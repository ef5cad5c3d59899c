#include "check/loop_check.h"
#include "verify/fixtures.h"

namespace nlgf::amplitudes {
namespace {

using test::bundled;

TEST_CASE("Processes of superpartners notice a wrong Goldstone coupling") {
  using Names = std::vector<std::string>;
  const auto [name, legs] = GENERATE(table<const char*, Names>({
      {"F[11,{1}] F[11,{2}] -> b b~", {"F[11]", "F[11]", "S[4]"}},
      {"F[11,{1}] F[12,{2}] -> e ve~", {"F[11]", "F[12]", "-S[6]"}},
      {"S[13,{1,3}] -S[14,{2,3}] -> u d~", {"S[13]", "-S[14]", "S[6]"}},
  }));
  const auto passes = [text = name](const VertexTable& rules) {
    const UnfoldedModel model(rules);
    return check_trees(model, {.processes = {parse_process(model, text)}, .stop_at_failure = true})
        .passed();
  };
  const VertexTable& rules = bundled("mssm-nlg.lag");
  CHECK(passes(rules));
  CHECK(!passes(test::with_sign_flipped(rules, test::vertex_of(rules, legs), 0)));
}

TEST_CASE("The singlet passes at one loop, but not with the symmetric counterterm of its angle") {
  VertexTable rules = bundled("singlet-nlg.lag");
  const auto check = [&](const char* name) {
    const UnfoldedModel model(rules);
    return check_loops(model, {.processes = {parse_process(model, name)}, .stop_at_failure = true});
  };
  for (const char* name : {"H -> h h", "H -> Z Z"}) {
    const LoopReport report = check(name);
    CHECK((report.complete() && !report.failed()));
  }
  rules.parameters.find("dalpha1")->definitions = {{{}, (symbol("dZhH1") - symbol("dZHh1")) / 4}};
  CHECK(check("H -> Z Z").failed());
}

} // namespace
} // namespace nlgf::amplitudes
