#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include "algebra/formula.h"
#include "base/source.h"
#include "check/diff/compare.h"
#include "formats/feynarts/reader/reader.h"
#include "formats/vtx/reader.h"
#include "wolfram/interpreter.h"
#include "wolfram/parser.h"

using namespace nlgf;
using test::contains;

namespace {

/// Runs all statements but the last, and prints the value of that.
std::string value_of(const std::string& program) {
  wolfram::Interpreter interpreter;
  const wolfram::Values statements =
      wolfram::parse(interpreter.heap, make_source("test.m", program));
  for (std::size_t k = 0; k + 1 < statements.size(); ++k) {
    interpreter.execute(statements[k]);
  }
  return wolfram::to_text(interpreter.evaluate(statements.back()), 1000);
}

const std::string& toy_text() {
  static const std::string text = test::read_file(test::source_path("tests/fuzz/seeds/toy.mod"));
  return text;
}
std::string toy_classes() { return toy_text().substr(0, toy_text().find("(*gen*)")); }
std::string toy_generic() { return toy_text().substr(toy_text().find("(*gen*)")); }

/// Reads `model` in a directory that also holds `files`, the toy model and its Lorentz.gen.
FeynArtsModel read_mod(const std::string& model, std::map<std::string, std::string> files = {},
                       ModelFileOptions options = {}) {
  files.insert({{"toy.mod", toy_classes()}, {"Lorentz.gen", toy_generic()}, {"X.mod", model}});
  options.open = [&](const std::string& name) {
    return files.contains(name) ? make_source(name, files.at(name)) : nullptr;
  };
  return read_model_file(make_source("X.mod", model), options);
}

const std::string load_toy = "LoadModel[\"toy\"]\n";

/// "file:line:column: message; hint"
std::string mod_error(const std::string& model,
                      const std::map<std::string, std::string>& files = {}) {
  try {
    read_mod(model, files);
  } catch (const Error& error) {
    return error.place().to_string() + ": " + error.what() + "; " + error.hint();
  }
  return "no error";
}

Comparison with_typed_toy(const FeynArtsModel& file) {
  return compare({read_vtx(read_source(test::source_path("tests/fuzz/seeds/toy.vtx")))},
                 {file.table, false});
}

std::string with_part_replaced(std::string text, const std::string& part,
                               const std::string& replacement) {
  return text.replace(text.find(part), part.size(), replacement);
}

} // namespace

TEST_CASE("the interpreter follows the rules of the Wolfram Language") {
  const auto [program, expected] = GENERATE(table<std::string, std::string>({
      {"{-2^2, 2^-1, 12/2 3, 12/2/3, 2^3^2, 1 - 2 - 3, 1.5*^-1, .5}",
       "{-4, 1/2, 18, 2, 512, -4, 3/20, 1/2}"},
      {"x = 1 +\n2\nx", "3"},
      {"x = (1\n+ 2); x (* a (* nested *) comment *)", "3"},
      {"{a + b === b + a, a b/a, x - x, I^2, Sqrt[2] Sqrt[2], (2 a)^2/a^2}",
       "{True, b, 0, -1, 2, 4}"},
      {"2 {1, {2, 3}} + {1, 1}", "{3, {5, 7}}"},
      {"f[_] = any; f[_Integer] = whole; f[1] = one; f /@ {x, 2, 1}", "{any, whole, one}"},
      {"f[x__] := many; f[x_] := one; {f[1], f[1, 2], f[]}", "{one, many, f[]}"},
      {"f[n_] := n f[n - 1] /; n > 0; f[0] = 1; {f[5], f[-1]}", "{120, f[-1]}"},
      {"f[t:1|2, x_:7] := {t, x}; {f[2], f[1, 0], f[3]}", "{{2, 7}, {1, 0}, f[3]}"},
      {"f[x_, x_] = same; {f[a, a], f[a, b]}", "{same, f[a, b]}"},
      {"a = 1; x = a; y := a; a = 2; {x, y}", "{1, 2}"},
      {"{-F[1], F[2], G[3]} /. s_. F[n_] :> s n", "{-1, 2, G[3]}"},
      {"(a b c /. a c -> x) === b x", "True"},
      {"{a, b} /. {a -> b, b -> a}", "{b, a}"},
      {"f[f[f[a]]] //. f[x_] -> x", "a"},
      {"{-F[1], G[2]} /. _. x:F[_] :> x", "{F[1], G[2]}"},
      {"{-(a - b) === b - a, 2 (a + b) === 2 a + 2 b}", "{True, False}"},
      {"{1, o, 2} /. o -> Sequence[]", "{1, 2}"},
      {"Conjugate[x] ^:= x; Conjugate[{x, y}]", "{x, Conjugate[y]}"},
      {"v /: -v[p_] := v[-p]; -v[2]", "v[-2]"},
      {"x = 1; {Block[{x = 2}, x], Module[{x = 3}, x], With[{x = 4}, x], x}", "{2, 3, 4, 1}"},
      {"Table[10 i + j, {i, 2}, {j, i}]", "{{11}, {21, 22}}"},
      {"Sum[i^2, {i, 2, 6, 2}]", "56"},
      {"l = {1}; AppendTo[l, {2, {3}}]; {Flatten[l], l[[-1, 1]], Plus @@ Range[4]}",
       "{{1, 2, 3}, 2, 10}"},
      {"{Select[Range[4], EvenQ], Cases[{1, a}, _Symbol], DeleteCases[{1, a}, 1]}",
       "{{2, 4}, {a}, {a}}"},
      {"{#2, ##}& @@@ {{1, 2}}", "{{2, 1, 2}}"},
      {"{Which[1 > 2, a, True, b], Switch[3, 1, a, _, b], If[x, 1, 2, 3], !FreeQ[f[x], x]}",
       "{b, b, 3, True}"},
      {R"(StringReplace["SM" <> "QCD", "QCD" -> "!"])", "\"SM!\""},
      {"3 − 2 × 4", "-5"},
      {"f[t:1|2] := old; f[u:1|2] := new; f[1]", "new"},
      {"f[n_?OddQ] := old; f[n_?OddQ] := new; f[1]", "new"},
      {"f[n_] := old /; n > 0; f[k_] := new /; k > 0; f[1]", "new"},
      {"f[n_] := a /; n > 0; f[n_] := b /; n < 0; {f[1], f[-1], f[x]}", "{a, b, f[x]}"},
      {"f[_, _] = any; f[1, n_] /; n > 0 := special; {f[1, 1], f[1, 0]}", "{special, any}"},
      {"Select[Range[5], 2 <= # < 4 &]", "{2, 3}"},
      {"good[1] = True; Select[{1, 2}, good]", "{1}"},
      {"NumberQ /@ {2 I, 1 + I, I x}", "{True, True, False}"},
      {"x = 1; y = f[x]\nIf[True, x = 2; y = g[x]]\ny", "g[2]"},
      {R"(\[Alpha]\[CapitalGamma])", "AlphaCapitalGamma"},
  }));
  CAPTURE(program);
  CHECK(value_of(program) == expected);
}

TEST_CASE("a hand-written model gives the rules that were worked out from its text") {
  const FeynArtsModel file = read_mod(toy_classes());
  const Comparison comparison = with_typed_toy(file);
  CHECK(comparison.agree());
  CHECK(comparison.compared == std::vector<std::size_t>{5, 3});

  const Spectrum& spectrum = file.table.spectrum;
  CHECK(spectrum[*spectrum.find("S[8]")].gauge_boson == "V7");
  CHECK(spectrum[*spectrum.find("U[7]")].gauge_boson == "V7");
  CHECK(spectrum[*spectrum.find("S[7]")].is_physical());
  CHECK(spectrum[*spectrum.find("F[7]")].charge == Rational(2, 3));
  const ParameterTable& parameters = file.table.parameters;
  CHECK(parameters.find("xiB")->gauge);
  CHECK(parameters.find("dZ1")->complex);
  CHECK(parameters.find("dm1")->role == ParameterRole::counterterm);
  CHECK(parameters.find("dm1")->definitions.at(0).value == condition("mass", {"V7"}));
  const Indices values{Index::value(2), Index::value(1)};
  CHECK(parameters.definition_of(atom(*symbol("dZ1", values).to_atom())) ==
        condition("field_left", {"F7", "F7"}, values));
}

TEST_CASE("switches and presets act before the model is read") {
  CHECK(read_mod(load_toy).table.parameters.find("CKM") == nullptr);
  CHECK(read_mod(load_toy, {}, {.switches = {"CKM"}}).table.parameters.find("CKM")->ranges ==
        std::vector{2, 2});
  CHECK(read_mod(load_toy, {}, {.all_switches = true}).table.parameters.find("CKM")->switch_name ==
        "CKM");
  const Comparison flipped = with_typed_toy(read_mod(load_toy, {}, {.presets = {"$Sign = -1"}}));
  REQUIRE(flipped.vertices.size() == 2);
  CHECK(flipped.vertices[0].ratio == Expr(-1));
}

TEST_CASE("the ghost propagator of FeynArts 3.2 is taken into account") {
  const std::string old_generic =
      with_part_replaced(toy_generic(), "== I Prop", "== I Sqrt[GaugeXi[U[i]]] Prop");
  const std::string old_model =
      load_toy + "ReplaceCouplings[C[-U[7], U[7], S[7]] /= Sqrt[GaugeXi[B]]]";
  CHECK(with_typed_toy(read_mod(old_model, {{"X.gen", old_generic}})).agree());
  CHECK_FALSE(with_typed_toy(read_mod(old_model)).agree());
  CHECK(contains(mod_error(load_toy, {{"X.gen", with_part_replaced(toy_generic(), "== I Prop",
                                                                   "== -I Prop")}}),
                 "X.gen:3:3: this propagator is not the usual one"));
}

TEST_CASE("the first generic model file that fits is taken") {
  const std::string narrow = with_part_replaced(toy_generic(), ", FourVector[-p - r, mu]", "");
  CHECK(with_typed_toy(
            read_mod(load_toy, {{"Lorentz.gen", narrow}, {"Lorentzbgf.gen", toy_generic()}}))
            .agree());
  CHECK(contains(mod_error(load_toy, {{"Lorentz.gen", narrow}}),
                 "has 2 rows, but its kinematic vector in Lorentz.gen has 1"));
}

TEST_CASE("entries in the same order add up, and stock relations are assumed and named") {
  const FeynArtsModel file = read_mod(
      load_toy + "AppendTo[M$CouplingMatrices, C[S[7], S[7], S[7]] == {{SW^2 + CW^2 - 1}}]");
  CHECK(with_typed_toy(file).agree());
  CHECK(file.assumed_relations == std::vector<std::string>{"CW", "SW"});
  CHECK_FALSE(
      with_typed_toy(read_mod(load_toy + "NLGF$Relations = {}\nAppendTo[M$CouplingMatrices, "
                                         "C[S[7], S[7], S[7]] == {{SW^2 + CW^2 - 1}}]"))
          .agree());
}

TEST_CASE("what a model file says after the toy model counts as it does in FeynArts") {
  const std::string add = "AppendTo[M$CouplingMatrices, C[S[7], S[7], S[7]] == ";
  // The addition to the file, and the same change to the typed table.
  const auto [text, part,
              replacement] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"M$LastModelRules = {m2 -> 0}", "(m1, m2)", "(m1, 0)"},
      {"mq[2] =.; M$LastModelRules = {mq[2] -> k}", "(m1, m2)", "(m1, k)"},
      {"M$LastModelRules = {MZ -> MW/CW}; " + add + "{{MW - CW MZ, CW - MW/MZ + SW^2 + CW^2 - 1}}]",
       "k", "k"},
      {"TheMass[S[7]] = k", "mass mh", "mass mh"},
      {"Conjugate[k] ^= k; " + add + "{{Conjugate[2 k]}}]", "H H H = -", "H H H = 2*k - "},
      {add + "{{Conjugate[Sqrt[-2]]}}]", "H H H = -", "H H H = -I*sqrt(2) - "},
      {"NLGF$Relations = {z -> I k}; " + add + "{{Conjugate[z]}}]", "H H H = -", "H H H = -I*k - "},
      {"NLGF$Relations = {z -> k, z -> q}; " + add + "{{z}}]", "H H H = -", "H H H = k - "},
      {"NLGF$Relations = {z[_] -> k, z[1] -> q}; " + add + "{{z[1]}}]", "H H H = -",
       "H H H = k - "},
  }));
  CAPTURE(text);
  const std::string typed = test::read_file(test::source_path("tests/fuzz/seeds/toy.vtx"));
  const FeynArtsModel file = read_mod(load_toy + text);
  const Comparison comparison =
      compare({read_vtx(make_source("t.vtx", with_part_replaced(typed, part, replacement)))},
              {file.table, file.states_relations});
  CHECK(comparison.agree());
  CHECK(comparison.related_by_one[0].empty());
  CHECK(with_typed_toy(file).agree() == (part == replacement));
}

TEST_CASE("a member may have a mass of its own") {
  const FeynArtsModel file = read_mod(load_toy + "TheMass[F[7, {2, ___}]] = k");
  const std::string typed = with_part_replaced(
      with_part_replaced(test::read_file(test::source_path("tests/fuzz/seeds/toy.vtx")), "mass mq",
                         "mass m1*delta[i1,1] + k*delta[i1,2]"),
      "sum[n: 2](dZ1[n,n]*mq[n])", "dZ1[1,1]*m1 + dZ1[2,2]*k");
  CHECK(compare({read_vtx(make_source("t.vtx", typed))}, {file.table, false}).agree());
  CHECK(with_typed_toy(file).propagators.size() == 1);
}

TEST_CASE("a member may have a gauge parameter of its own") {
  const FeynArtsModel file = read_mod(load_toy + R"(GaugeXi[S[10, {2}]] = GaugeXi[B]
AppendTo[M$ClassesDescription, S[10] == {Indices -> {Index[Flavour]}, Mass -> 0}]
M$CouplingMatrices = {C[S[7], S[7], S[10, {j}]] == {{GaugeXi[S[10, {j}]]}}})");
  const auto xi_of = [](std::size_t leg) {
    const Index j = Index::leg(leg, 0, 2);
    return delta(j, Index::value(1)) + delta(j, Index::value(2)) * symbol("xiB");
  };
  CHECK(file.table.spectrum.particles.back().xi == xi_of(0));
  CHECK(file.table.vertices.at(0).order(0).at({}) == xi_of(2));
}

TEST_CASE("members are named by their indices, in whichever order they are listed") {
  const Spectrum spectrum =
      read_mod(load_toy + R"(NLGF$Names = {F[7, {2}] -> "b", F[7, {1}] -> "a"})").table.spectrum;
  CHECK(spectrum.particles[0].members == std::vector<Member>{{"a", "q_{1}"}, {"b"}});
}

TEST_CASE("a generic coupling must pass its fields on in their order") {
  const std::string swapped =
      with_part_replaced(toy_generic(), "G[1][s1 U[i], s2 U[j]", "G[1][s2 U[j], s1 U[i]");
  CHECK(contains(mod_error(load_toy, {{"X.gen", swapped}}), "X.gen:9:3: G[...][...] must have"));
}

TEST_CASE("restrictions are kept, and what a table has no room for is named") {
  std::string notes;
  const VertexTable table =
      read_mod(load_toy + R"(
Few = {ExcludeParticles -> {F[_, {2}], S[7 | 8 | 9], SV},
  ExcludeFieldPoints -> FieldPoint[_][-F[7, {_, 1, ___}], F[7], V]}
TreeOnly = ExcludeFieldPoints -> FieldPoint[0][S, S, S]
RenConst[dUnused1] := 0
AppendTo[M$ClassesDescription, S[10] == {Mass -> 0, QuantumNumbers -> q Charge}])",
               {}, {.all_switches = true, .note = [&](const std::string& text) { notes += text; }})
          .table;
  const auto field = [&](const char* name) { return table.spectrum.find(name); };
  using enum ParticleKind;
  CHECK(table.restrictions ==
        std::vector<Restriction>{
            {"Few",
             {{fermion, {}, {2}}, {scalar, field("S[7]")}, {scalar, field("S[8]")}},
             {{{fermion, field("-F[7]"), {0, 1}}, {fermion, field("F[7]")}, {vector}}}}});
  for (const char* part :
       {"not kept from X.mod", "TreeOnly", "dUnused1", "labels", "QuantumNumbers"}) {
    CHECK_THAT(notes, Catch::Matchers::Contains(part));
  }
}

TEST_CASE("a generated .mod is written again with all that it says") {
  const test::Sandbox box;
  box.write("m.lag", R"(include "qed.lag"
title "Two: leptons"
parameter Wmu = 0.25, Mmu = 0.1
index Pair = 1..2
fermion f[Pair] { mass Mmu, width (0, Wmu), members (a, b), membertex ("\alpha_1", "\beta"), description "a pair" }
term pair = I*bar(f[i])*gamma[mu]*del[mu](f[i]) - Mmu*bar(f[i])*f[i]
restriction NoB { particles f[2], vertex (el~, el, vector) }
)");
  REQUIRE(box.run({"m.lag", "-o", "X.mod", "--no-counterterms"}).exit_code == 0);
  const test::Outcome outcome = box.run({"X.mod", "-o", "Y.mod"});
  CHECK(outcome.err.empty());
  for (const char* part :
       {"(* Two: leptons *)", "(* f: a pair *)", "Wmu -> 0.25", R"(ComposedChar["\\alpha", "1"])",
        "NoB = {ExcludeParticles -> {F[2, {2, ___}]}", "FieldPoint[_][-F[1], F[1], V]"}) {
    CHECK_THAT(box.read("Y.mod"), Catch::Matchers::Contains(part));
  }
}

TEST_CASE("a switch or a variable that has no effect is pointed out") {
  const auto notes_for = [](const std::string& model, ModelFileOptions options) {
    std::string notes;
    options.note = [&](const std::string& text) {
      notes += text.find('$') == std::string::npos ? "" : text;
    };
    read_mod(model, {}, options);
    return notes;
  };
  CHECK(notes_for(load_toy, {.switches = {"CKM"}, .presets = {"$Sign = -1"}}).empty());
  CHECK(contains(notes_for(load_toy, {.presets = {"$Sig = -1"}}), "has no variable $Sig"));
  CHECK(contains(notes_for("$CKM = False\n" + load_toy, {.switches = {"CKM"}}),
                 "sets $CKM itself, to False"));
  CHECK(read_mod(load_toy + "(* $CK *)", {}, {.switches = {"CK"}}).switches.empty());
}

TEST_CASE("what is not understood in a model file is an error with its place") {
  const std::string add = "AppendTo[M$CouplingMatrices, C[S[7], S[7], S[7]] == ";
  const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
      {"Run[\"touch x\"]", "X.mod:2:1: the function Run is not supported"},
      {"<< other.m", "X.mod:2:1: reading a model runs nothing"},
      {"Tidy[x = 1]", "X.mod:2:1: this statement is not understood"},
      {"x = 1; Tidy[]; y = 2", "X.mod:2:8: this statement is not understood"},
      {"x = a\n  + b c", "X.mod:3:3: this statement is not understood"},
      {"If[undecided, x = 1]", "X.mod:2:1: the condition of this If"},
      {"x = 1; Tidy[]", "X.mod:2:1: this statement is not understood"},
      {"Do[Tidy[k], {k, 2}]", "this statement is not understood"},
      {"x = 1; If[undecided, x = 2]", "the condition of this If"},
      {"x = Select[{1}, Positive]", "this test is not understood: Positive[1]"},
      {"x = 1 /. n_?NumericQ :> 2", "this test is not understood"},
      {"x = 1 /. n_ /; n > 0 && PrimeQ[n] :> 2", "this test is not understood"},
      {"x = TrueQ[Sqrt[2] > 1]", "this test is not understood"},
      {"x = 2 I /. I -> -I", "a rule for I"},
      {"x = 2 I /. Complex[a_, b_] :> Complex[a, -b]", "Complex is not supported"},
      {"x = 0.5 /. _Real -> 1", "_Real is not supported"},
      {"f[n_] := 1; f[n_] := 2 /; n > 0", "put the one with the condition first"},
      {"x = #10 &", "at most 9"},
      {R"(x = a\[Times]b)", "X.mod:2:6: the character"},
      {add + "{{Binomial[4, 2]}}]", "Binomial is not supported"},
      {add + "{{y[1][2] - y[1, 2]}}]", "other brackets"},
      {"NLGF$ParameterNames = {k -> \"q\"}", "would both be called q"},
      {"$GenericMixing = True; AppendTo[M$ClassesDescription, Mix[S, V][1] == {}]",
       "mixed propagators"},
      {"x = 1e-3", "write 1*^-3"},
      {"x = a**2", "write ^"},
      {"x = (0,5)", "decimal point"},
      {"x = {1, 2", "X.mod:2:5: this bracket is never closed"},
      {"(* open", "X.mod:2:1: this comment is never closed"},
      {"LoadModel[\"absent\"]", "cannot find the model file \"absent.mod\""},
      {add + "{{helper[q]}}]", "X.mod:2:62: q stands as an index"},
      {add + "{{If[q > 0, 1, 2]}}]", "not understood as a number"},
      {add + "{{1/0}}]", "division by zero"},
      {add + "{1}]", "is not a matrix"},
      {"AppendTo[M$CouplingMatrices, C[S[9], S[7], S[7]] == {{1}}]", "no class for S[9]"},
      {"AppendTo[M$CouplingMatrices, C[S[8], S[7], V[7]] == {{1}, {1}}]", "in another order"},
      {"ReplaceCouplings[C[S[7], S[7], S[7]] += {{1}}]", "lists of lengths"},
      {"AppendTo[M$ClassesDescription, S[9] == {Mixture -> S[7]}]", "not supported: Rule[Mixture"},
  }));
  CHECK_THAT(mod_error(load_toy + text), Catch::Matchers::Contains(message));
}

TEST_CASE("a model file cannot take unbounded time or memory") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"LoadModel[\"X\"]", "does a file load itself?"},
      {"q = q + 1", "refer to itself"},
      {"f[n_] := f[n + 1]; x = f[0]", "refer to itself"},
      {"x = a //. {a -> b, b -> a}", "too many steps"},
      {"x = Range[10^9]", "too many steps"},
      {"x = {1, 1}; Do[x = {x, x}, {99}]", "parts"},
      {"x = \"ab\"; Do[x = x <> x, {99}]", "too many steps"},
      {"x = 2^(10^9)", "exponent"},
      {"x = " + std::string(100000, '('), "nested"},
      {"x = " + std::string(100000, '!') + "a", "nested"},
      {"NLGF$Relations = {q -> k, k -> q}", "refers to itself"},
  }));
  CAPTURE(text.substr(0, 60));
  CHECK_THAT(mod_error(load_toy + text), Catch::Matchers::Contains(message));
}
