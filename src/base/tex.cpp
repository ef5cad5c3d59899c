#include "base/tex.h"

#include "base/error.h"
#include "base/limits.h"

#include <algorithm>
#include <span>

namespace nlgf {
namespace {

using TexKind = TexNode::Kind;

struct TexEntry {
  std::string_view command;
  std::string_view text;
};

// clang-format off
constexpr TexEntry tex_letters[] = {
    {"alpha", "α"}, {"beta", "β"}, {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ϵ"},
    {"varepsilon", "ε"}, {"zeta", "ζ"}, {"eta", "η"}, {"theta", "θ"}, {"vartheta", "ϑ"},
    {"iota", "ι"}, {"kappa", "κ"}, {"lambda", "λ"}, {"mu", "μ"}, {"nu", "ν"}, {"xi", "ξ"},
    {"pi", "π"}, {"varpi", "ϖ"}, {"rho", "ρ"}, {"varrho", "ϱ"}, {"sigma", "σ"}, {"varsigma", "ς"},
    {"tau", "τ"}, {"upsilon", "υ"}, {"phi", "ϕ"}, {"varphi", "φ"}, {"chi", "χ"}, {"psi", "ψ"},
    {"omega", "ω"}, {"Gamma", "Γ"}, {"Delta", "Δ"}, {"Theta", "Θ"}, {"Lambda", "Λ"}, {"Xi", "Ξ"},
    {"Pi", "Π"}, {"Sigma", "Σ"}, {"Upsilon", "Υ"}, {"Phi", "Φ"}, {"Psi", "Ψ"}, {"Omega", "Ω"},
    {"ell", "ℓ"}, {"hbar", "ℏ"}, {"partial", "∂"}, {"nabla", "∇"}, {"infty", "∞"}, {"_", "_"},
    {"sin", "sin"}, {"cos", "cos"}, {"tan", "tan"}, {"cot", "cot"}, {"arcsin", "arcsin"},
    {"arccos", "arccos"}, {"arctan", "arctan"}, {"exp", "exp"}, {"log", "log"}, {"ln", "ln"}};
constexpr TexEntry tex_signs[] = {
    {"pm", "±"}, {"mp", "∓"}, {"cdot", "⋅"}, {"times", "×"}, {"ast", "∗"}, {"star", "⋆"},
    {"dagger", "†"}, {"prime", "′"}, {"circ", "∘"}, {"perp", "⊥"}, {"parallel", "∥"},
    {"langle", "⟨"}, {"rangle", "⟩"}, {"sum", "∑"}, {"to", "→"}};
constexpr TexEntry tex_accents[] = {
    {"bar", "¯"}, {"overline", "¯"}, {"tilde", "˜"}, {"widetilde", "˜"}, {"hat", "ˆ"},
    {"widehat", "ˆ"}, {"check", "ˇ"}, {"dot", "˙"}, {"ddot", "¨"}, {"vec", "→"}};
constexpr std::string_view tex_unary_commands[] = {
    "mathrm", "mathit", "mathbf", "mathsf", "mathcal", "mathbb", "mathfrak", "boldsymbol", "sqrt",
    "slashed", "gaugeterm"};
// clang-format on

std::string_view tex_lookup(std::span<const TexEntry> table, std::string_view command) {
  const auto entry = std::ranges::find(table, command, &TexEntry::command);
  return entry == table.end() ? std::string_view() : entry->text;
}

bool is_tex_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

class TexParser {
public:
  explicit TexParser(std::string_view text) : text_(text) {}

  TexNode whole() {
    // TeX reads ^^5c as a backslash.
    if (text_.find("^^") != std::string_view::npos) {
      refuse("'^^'");
    }
    TexNode node = row();
    if (at_ < text_.size()) {
      refuse("a closing brace or bracket without its opening one");
    }
    return node;
  }

private:
  [[noreturn]] static void refuse(const std::string& what) {
    throw Error("a TeX name cannot hold " + what, {},
                "use letters, digits, signs, ^, _, braces, Greek letters, accents and math fonts");
  }

  char peek() {
    while (at_ < text_.size() && text_[at_] == ' ') {
      ++at_;
    }
    return at_ < text_.size() ? text_[at_] : '}';
  }

  TexNode row() {
    TexNode group;
    while (peek() != '}' && !at_right()) {
      group.children.push_back(with_scripts(peek() == '^' || peek() == '_' ? TexNode() : item()));
    }
    return group;
  }

  TexNode with_scripts(TexNode base) {
    if (peek() != '^' && peek() != '_' && peek() != '\'') {
      return base;
    }
    TexNode node{TexKind::scripts, "", std::vector<TexNode>(3)};
    node.children[0] = std::move(base);
    bool has_lower = false;
    bool has_upper = false;
    while (peek() == '^' || peek() == '_' || peek() == '\'') {
      const bool lower = peek() == '_';
      bool& taken = lower ? has_lower : has_upper;
      if (taken) {
        refuse("two subscripts or superscripts on one symbol");
      }
      taken = true;
      std::vector<TexNode>& script = node.children[lower ? 1 : 2].children;
      for (; at_ < text_.size() && text_[at_] == '\''; ++at_) {
        script.push_back({TexKind::sign, "′"});
      }
      if (script.empty() || (at_ < text_.size() && text_[at_] == '^')) {
        ++at_;
        script.push_back(argument());
      }
    }
    return node;
  }

  TexNode argument(bool needs_braces = false) {
    const bool braced = peek() == '{';
    if (peek() == '}') {
      refuse("a command or script without its argument");
    }
    TexNode node = item();
    const bool operator_name = node.text == "∑" || (node.text.size() > 1 && is_plain(node));
    const bool single = node.kind == TexKind::letter || node.kind == TexKind::number ||
                        node.kind == TexKind::sign || node.text.starts_with("math") ||
                        node.text == "text";
    if (!braced && (needs_braces || operator_name || !single)) {
      refuse("this argument without braces");
    }
    return node;
  }

  static bool is_plain(const TexNode& node) {
    return node.kind == TexKind::number ||
           (node.kind == TexKind::letter && is_tex_letter(node.text.front()));
  }

  TexNode parenthesis() {
    if (peek() != '(' && peek() != ')' && peek() != '[' && peek() != ']') {
      refuse("a size without a bracket");
    }
    return token();
  }

  TexNode fenced() {
    TexNode node{TexKind::command, "left", {parenthesis(), row()}};
    if (!at_right()) {
      refuse("\\left without \\right");
    }
    at_ += right.size();
    node.children.push_back(parenthesis());
    return node;
  }

  [[nodiscard]] bool at_right() const { return text_.substr(at_).starts_with(right); }

  TexNode item() {
    if (++depth_ > limits::nesting * 4) {
      refuse("so many nested groups");
    }
    TexNode node = token();
    --depth_;
    return node;
  }

  TexNode token() {
    const char c = text_[at_++];
    if (c == '{') {
      TexNode group = row();
      if (at_ == text_.size() || text_[at_++] != '}') {
        refuse("a '{' without its '}'");
      }
      return group;
    }
    if (c == '\\') {
      return command();
    }
    if (is_tex_letter(c) || (c >= '0' && c <= '9')) {
      return {is_tex_letter(c) ? TexKind::letter : TexKind::number, std::string(1, c)};
    }
    if (std::string_view("+-*/=()[]|,.;:!").find(c) == std::string_view::npos) {
      refuse(c > ' ' && c <= '~' ? "'" + std::string(1, c) + "'" : "characters beyond ASCII");
    }
    return {TexKind::sign, c == '-' ? "−" : c == '*' ? "∗" : std::string(1, c)};
  }

  TexNode command() {
    const std::size_t start = at_;
    while (at_ < text_.size() && is_tex_letter(text_[at_])) {
      ++at_;
    }
    at_ = std::min(text_.size(), std::max(at_, start + 1));
    const std::string name(text_.substr(start, at_ - start));
    if (const auto letter = tex_lookup(tex_letters, name); !letter.empty()) {
      return {TexKind::letter, std::string(letter)};
    }
    if (const auto sign = tex_lookup(tex_signs, name); !sign.empty()) {
      return {TexKind::sign, std::string(sign)};
    }
    if (const auto accent = tex_lookup(tex_accents, name); !accent.empty()) {
      return {TexKind::accent, std::string(accent), {argument()}};
    }
    if (name == "," || name == ";" || name == " ") {
      return {TexKind::space};
    }
    if (name == "frac") {
      return {TexKind::command, name, {argument(), argument()}};
    }
    if (name == "left") {
      return fenced();
    }
    if (name == "Bigl" || name == "Bigr") {
      return {TexKind::command, "Big", {parenthesis()}};
    }
    if (name == "text") {
      TexNode word = argument(true);
      if (!std::ranges::all_of(word.children, is_plain)) {
        refuse("more than letters and digits in \\text");
      }
      return {TexKind::command, name, {std::move(word)}};
    }
    if (std::ranges::count(tex_unary_commands, name) != 0) {
      return {TexKind::command, name, {argument(name == "sqrt")}};
    }
    refuse("the command \\" + name);
  }

  static constexpr std::string_view right = "\\right";

  std::string_view text_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

} // namespace

TexNode parse_tex(std::string_view text) { return TexParser(text).whole(); }

std::string_view tex_symbol(std::string_view command) { return tex_lookup(tex_letters, command); }

std::string_view tex_command(std::string_view character) {
  const auto* entry = std::ranges::find(tex_letters, character, &TexEntry::text);
  return entry == std::end(tex_letters) ? std::string_view() : entry->command;
}

} // namespace nlgf
