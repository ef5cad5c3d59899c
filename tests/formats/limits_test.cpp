// Files as people save them, and input past the limits, for every reader.
#include "support/catch.h"
#include "support/sandbox.h"

#include <array>

using namespace nlgf;

namespace {

std::string repeated(const std::string& part, std::size_t count) {
  std::string text;
  while (count-- > 0) {
    text += part;
  }
  return text;
}

std::string with_each(std::string text, const std::string& part, const std::string& replacement) {
  for (std::size_t k = 0; (k = text.find(part, k)) != std::string::npos; k += replacement.size()) {
    text.replace(k, part.size(), replacement);
  }
  return text;
}

std::string as_utf16(const std::string& ascii, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii) {
    bytes += {big_endian ? '\0' : c, big_endian ? c : '\0'};
  }
  return bytes;
}

/// x0 is x1 squared plus one, and so on: short to write, and without end to multiply out.
std::string tower(const std::string& before, const std::string& between) {
  std::string text;
  for (int k = 40; k > 0; --k) {
    const std::string next = "x" + std::to_string(k);
    text += before + "x" + std::to_string(k - 1) + between + next + "*" + next + " + 1\n";
  }
  return text;
}

const std::string scalar_lag =
    "parameter a = 1, b = 1, c = 1, x40 = 1\nscalar h\nterm kinetic = 1/2*del[mu](h)^2\n";
const std::string scalar_vtx = "parameter a, b, c\nscalar h\n";

std::string scalar_mod(const std::string& coupling) {
  return "M$ClassesDescription = {S[1] == {SelfConjugate -> True, Mass -> 0}}\n"
         "M$CouplingMatrices = {C[S[1], S[1], S[1]] == {{" +
         coupling + "}}}\n";
}

std::string scalar_json(const std::string& coefficient) {
  return R"({"format": "nlgf-rules vertex table", "version": 1, "parameters": [{"name": "a"}, {"name": "b"}, {"name": "c"}],
    "particles": [{"name": "h", "kind": "scalar", "self_conjugate": true}],
    "vertices": [{"legs": ["h", "h", "h"], "terms": [{"coefficient": ")" +
         coefficient + "\"}]}]}";
}

} // namespace

TEST_CASE("every format reads the same however it was saved") {
  const test::Sandbox box;
  const std::string extension = GENERATE(".lag", ".vtx", ".json", ".mod");
  const std::string file = "mé dels/a b" + extension;
  REQUIRE(box.shell("mkdir 'mé dels'").exit_code == 0);
  box.write("m.lag",
            "parameter e0 = 0.3, m = 1, xi = 1\nvector A\nfermion f { mass m }\n"
            "group Q = U(1) { coupling e0, field A }\nmultiplet psi = f { Q -1 }\n"
            "term qed = -1/4*F[mu,nu](Q)^2 + I*bar(psi)*gamma[mu]*D[mu](psi) - m*bar(psi)*psi\n"
            "gaugefix A = del[mu](A[mu]) { xi xi }\n");
  REQUIRE(box.shell((extension == ".lag" ? "cp m.lag '" : "nlgf-rules m.lag -o '") + file + "'")
              .exit_code == 0);
  const std::string clean = box.read(file);
  const std::string rules = box.run({file}).out;
  REQUIRE(test::contains(rules, "gamma"));

  const std::string latin1 = extension == ".json" ? with_each(clean, "Generated", "G\xE9n\xE9r\xE9")
                             : extension == ".mod" ? "(* caf\xE9 *)\n" + clean
                                                   : "# caf\xE9\n" + clean;
  const std::string pasted = extension == ".mod"
                                 ? with_each(with_each(clean, " *\n", " ×\n"), "-I", "−I")
                                 : with_each(with_each(clean, "*", "·"), "-I", "−I");
  int variant = 0;
  for (const std::string& saved :
       {"\xEF\xBB\xBF" + clean, with_each(clean, "\n", "\r\n"), as_utf16(clean, true),
        as_utf16(with_each(clean, "\n", "\r\n"), false), latin1, pasted,
        with_each(clean, extension == ".json" ? "  " : " ", "\t"),
        with_each(clean, extension == ".json" ? ": " : " ",
                  extension == ".json" ? ":\u00A0" : "\u00A0"),
        clean.substr(0, clean.size() - 1)}) {
    CAPTURE(extension, variant++);
    box.write(file, saved);
    const test::Outcome outcome = box.run({file});
    CHECK(outcome.err.empty());
    CHECK(outcome.out == rules);
  }
}

TEST_CASE("input past a limit is refused with its place") {
  const std::string brackets = repeated("(", 100000);
  const std::vector<std::array<std::string, 3>> cases{
      {"m.lag", "include \"sm.lag\"\nterm t = (h + chi3 + chip)^10000", "1000"},
      {"m.lag", "include \"sm.lag\"\nterm t = (h + chi3 + chip)^1000", ""},
      {"m.lag", scalar_lag + "term t = 2^(10^9)*h^3", "1000"},
      {"m.lag", scalar_lag + "term t = ((2^1000)^1000)^1000*h^3", "bits"},
      {"m.lag", scalar_lag + "term t = (a + b + c + x40)^1000*h^3", "terms"},
      {"m.lag", scalar_lag + "term t = " + brackets, "nested"},
      {"m.lag", scalar_lag + "let y = y + 1\nterm t = y*h^3", ""},
      {"m.lag", scalar_lag + "parameter p = q, q = p\nterm t = p*h^3", ""},
      {"m.lag", scalar_lag + tower("let ", " = ") + "term t = x0*h^3", ""},
      {"m.lag", scalar_lag + "index Many = 1..100000", "255"},
      {"m.lag", "include \"./m.lag\"", "include"},
      {"m.vtx", scalar_vtx + "vertex h h h = 2^(10^9)", "1000"},
      {"m.vtx", scalar_vtx + "vertex h h h = ((2^1000)^1000)^1000", "bits"},
      {"m.vtx", scalar_vtx + "vertex h h h = (a + b + c + 1)^1000", "terms"},
      {"m.vtx", scalar_vtx + "vertex h h h = " + brackets, "nested"},
      {"m.vtx", scalar_vtx + "parameter p = q, q = p", "refers to itself"},
      {"m.vtx", scalar_vtx + "index Many = 1..100000", "255"},
      {"m.vtx", scalar_vtx + "vertex" + repeated(" h", 17) + " = 1", "16 legs"},
      {"m.vtx",
       scalar_vtx + "vertex" + repeated(" h", 16) + " = dot(p1 + p2 + p3 + p4, p5 + p6 + p7)^32",
       "structures"},
      {"m.json", scalar_json("2^(10^9)"), "1000"},
      {"m.json", scalar_json("(a + b + c + 1)^1000"), "terms"},
      {"m.json", scalar_json(brackets), "nested"},
      {"m.json", repeated("[", 100000), "nested"},
      {"m.mod", scalar_mod("2^(10^9)"), "1000"},
      {"m.mod", scalar_mod("((2^1000)^1000)^1000"), "bits"},
      {"m.mod", scalar_mod("(a + b + c + 1)^1000"), "terms"},
      {"m.mod", scalar_mod(brackets), "nested"},
      {"m.mod", "a = a + 1\n" + scalar_mod("a"), "refer to itself"},
      {"m.mod", "f[n_] := f[n + 1]\n" + scalar_mod("f[1]"), "refer to itself"},
      {"m.mod", "f[0] = 1; f[n_] := f[n - 1] + f[n - 1]\n" + scalar_mod("f[60]"), "too many steps"},
      {"m.mod", tower("", " = ") + scalar_mod("x0"), ""},
      {"m.mod", scalar_mod("Length[Range[10^9]]"), "too many steps"},
      {"m.mod", "LoadModel[\"m\"]", "load itself"},
  };
  const test::Sandbox box;
  box.write("m.gen", "M$GenericPropagators = {}\nM$GenericCouplings = {AnalyticalCoupling[s1 S[i, "
                     "p], s2 S[j, q], s3 S[k, r]] ==\n"
                     "G[1][s1 S[i], s2 S[j], s3 S[k]] . {1}}");
  for (const auto& [file, text, message] : cases) {
    box.write(file, text);
    const test::Outcome outcome = box.run({file});
    CAPTURE(text.substr(0, 300));
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.err,
               Catch::Matchers::StartsWith(file + ":") && Catch::Matchers::Contains(message));
  }
  box.write("m.lag", std::string(17 << 20, ' '));
  CHECK_THAT(box.run({"m.lag"}).err, Catch::Matchers::Contains("larger than 16 MB"));
}
