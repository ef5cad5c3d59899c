#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include "nlgf/algebra/formula.h"
#include "nlgf/compare/compare.h"
#include "nlgf/formats/vtx/reader.h"
#include "nlgf/formats/wolfram/evaluator.h"
#include "nlgf/formats/wolfram/parser.h"
#include "nlgf/formats/wolfram/reader.h"
#include "nlgf/syntax/source.h"

using namespace nlgf;
using test::contains;

namespace {

/// Runs all statements but the last, and prints the value of that.
std::string value_of(const std::string& program) {
  wolfram::Evaluator evaluator;
  const wolfram::Values statements = wolfram::parse(evaluator.heap, make_source("test.m", program));
  for (std::size_t k = 0; k + 1 < statements.size(); ++k) {
    evaluator.execute(statements[k]);
  }
  return wolfram::to_text(evaluator.evaluate(statements.back()), 1000);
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

TEST_CASE("the evaluator follows the rules of the Wolfram Language") {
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

TEST_CASE("what is not understood in a model file is an error with its place") {
  const std::string add = "AppendTo[M$CouplingMatrices, C[S[7], S[7], S[7]] == ";
  const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
      {"Run[\"touch x\"]", "X.mod:2:1: the function Run is not supported"},
      {"<< other.m", "X.mod:2:1: reading a model runs nothing"},
      {"Tidy[x = 1]", "X.mod:2:1: this statement is not understood"},
      {"x = 1; Tidy[]; y = 2", "X.mod:2:8: this statement is not understood"},
      {"x = a\n  + b c", "X.mod:3:3: this statement is not understood"},
      {"If[undecided, x = 1]", "X.mod:2:1: the condition of this If"},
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
