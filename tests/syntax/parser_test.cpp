#include "support/catch.h"

#include "base/source.h"
#include "language/parser.h"

#include <array>

using namespace nlgf;

namespace {

/// The tree in prefix form.
std::string tree_text(const Node& node) {
  const auto list = [](const std::vector<Node>& nodes, std::size_t split = 0) {
    std::string text;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      text += (k == 0 ? "" : k == split ? "; " : " ") + tree_text(nodes[k]);
    }
    return text;
  };
  constexpr std::array heads{"", "", "", "+", "*", "neg", "inv", "^", "abs", "tuple", "..", ":"};
  if (node.kind == Node::Kind::number || node.kind == Node::Kind::string) {
    return node.kind == Node::Kind::number ? node.number.to_string() : "<" + node.text + ">";
  }
  return node.text + heads.at(static_cast<std::size_t>(node.kind)) +
         (node.indices.empty() ? "" : "[" + list(node.indices, node.split) + "]") +
         (node.children.empty() ? "" : "(" + list(node.children) + ")");
}

std::vector<Statement> statements_of(const std::string& text) {
  return parse_statements(make_source("m.lag", text), {"parameter", "term", "vector"});
}

std::string complaint(const std::string& text) {
  try {
    statements_of(text);
  } catch (const Error& error) {
    return error.place().to_string() + ": " + error.what() + "; " + error.hint();
  }
  return "no error";
}

} // namespace

TEST_CASE("formulas group as in mathematics") {
  const auto [text, tree] = GENERATE(table<std::string, std::string>({
      {"a - b*c/d + e", "+(a neg(*(b c inv(d))) e)"},
      {"-x^2", "neg(^(x 2))"},
      {"a^b**c", "^(a ^(b c))"},
      {"x^-2*y", "*(^(x neg(2)) y)"},
      {"x^(1/2)", "^(x *(1 inv(2)))"},
      {"F[mu,nu](G)^2", "^(F[mu nu](G) 2)"},
      {"USf[t,g][s,u]", "USf[t g; s u]"},
      {"X[i: Type]", "X[i:(Type)]"},
      {"1..3", "..(1 3)"},
      {"((a, b), (c,))", "tuple(tuple(a b) tuple(c))"},
      {"||x|^2 - |y||*|z|", "*(abs(+(^(abs(x) 2) neg(abs(y)))) abs(z))"},
      {"l~[i]", "l~[i]"},
      {R"("\nu # ""x"" \")", R"(<\nu # "x" \>)"},
      {"(1e-3, 1d-3, 2.5E+2, .5, 5., 1e−2)", "tuple(1/1000 1/1000 250 1/2 5 1/100)"},
      {"123456789012345678901234567890", "123456789012345678901234567890"},
      {"α×β·γ −\u00A0Δ_1", "+(*(α β γ) neg(Δ_1))"},
  }));
  CHECK(tree_text(parse_expression(make_source("f", text))) == tree);
}

TEST_CASE("a keyword starts a statement at the start of a line, outside brackets") {
  const std::vector<Statement> all = statements_of("parameter a = 1 { tex \"a\", real }, # term\n"
                                                   "  b[N] = (2,\nterm) { U1Y -1/2, U1Y 1, }\n"
                                                   "  term t += a\n  * vector\n"
                                                   "vector Wm/Wp");
  REQUIRE(all.size() == 4);
  CHECK(all[0].attributes.size() == 2);
  CHECK_FALSE(all[0].attributes[1].value);
  CHECK(all[1].keyword == "parameter");
  CHECK(all[1].place.to_string() == "m.lag:2:3");
  CHECK(tree_text(*all[1].value) == "tuple(2 term)");
  CHECK(tree_text(*all[1].attributes[0].value) == "neg(*(1 inv(2)))");
  CHECK(all[2].adds);
  CHECK(tree_text(*all[2].value) == "*(a vector)");
  CHECK(tree_text(*all[3].head) == "*(Wm inv(Wp))");
  CHECK(statements_of("# nothing\n").empty());
}

TEST_CASE("a slip gets its place and its cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"term t = (a + b\nterm u = c", "1:10: this '(' is not closed"},
      {"term t = a*(b +\nterm u = c", "1:12: this '(' is not closed"},
      {"vector A { mass m\nvector Z { mass n }", "1:10: this '{' is not closed"},
      {"term t = f[a)", "1:11: this '[' is not closed"},
      {"term t = |a", "1:10: this '|' is not closed"},
      {"term t = a)", "1:11: this ')' closes no bracket"},
      {"term t = a +\nterm u = b", "1:12: expected a value after '+'"},
      {"paramter a = 1", "1:1: unknown statement 'paramter'; did you mean 'parameter'?"},
      {"term t = a\n  vectr A", "2:3: unknown statement 'vectr'; did you mean 'vector'?"},
      {"term t = a term u = b", "1:12: a statement must start on a line of its own"},
      {"parameter MW = 80,379", "1:18: a number has a decimal comma"},
      {"vector Z { width 2,5 }", "1:19: a number has a decimal comma"},
      {"parameter a = 1,\nterm t = a", "1:16: expected a name after the comma"},
      {"term t = Sqrt[2]", "1:10: Sqrt[...] has Mathematica's square brackets; write sqrt(x)"},
      {"term α = 2 x", "1:12: a * is missing before 'x'"},
      {"term t = 2x", "1:11: a * is missing"},
      {"term t = (a)(b)", "1:13: a * is missing"},
      {"term t = x²", "1:11: unexpected character '²'; write a power with ^"},
      {"term t = 1.5*^-3", "write 1.5e-3"},
      {"vector A { mass = m }", "1:17: an attribute takes its value without '='"},
      {"vector A { tex \"a }\n", "1:16: this text has no closing"},
      {"term t = 1e999999999999999999999", "an exponent is at most 1000"},
      {"term t = " + std::string(2000, '7'), "at most 1000 digits"},
      {"term t = " + std::string(100000, '('), "1:210: this is nested more than 200 deep"},
      {"term t = " + std::string(100000, '-'), "nested more than 200 deep"},
  }));
  CHECK_THAT(complaint(text), Catch::Matchers::Contains(message));
}
