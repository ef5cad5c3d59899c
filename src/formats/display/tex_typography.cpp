#include "nlgf/formats/display/tex_typography.h"

#include "nlgf/formats/display/strings.h"
#include "nlgf/syntax/source.h"
#include "nlgf/syntax/tex.h"

#include <algorithm>

namespace nlgf {
namespace {

/// A bracket with more TeX than this may be broken across lines.
constexpr std::size_t longest_unbroken_bracket = 120;

constexpr std::size_t longest_numerator = 120;

/// Where the first of `marks` stands outside all braces.
std::size_t find_outside_braces(std::string_view tex, std::string_view marks) {
  int depth = 0;
  for (std::size_t k = 0; k < tex.size(); ++k) {
    if (depth == 0 && marks.find(tex[k]) != std::string_view::npos) {
      return k;
    }
    depth += tex[k] == '{' ? 1 : tex[k] == '}' ? -1 : 0;
    k += tex[k] == '\\' ? 1U : 0U;
  }
  return std::string::npos;
}

bool is_tex_bracket(const std::string& tex) {
  return tex.starts_with("\\left(") || tex.starts_with("\\Bigl[") || tex.starts_with("(");
}

bool has_superscript(const std::string& tex) {
  return !is_tex_bracket(tex) && find_outside_braces(tex, "^'") != std::string::npos;
}

/// TeX would see through braces that hold nothing but an accent with its scripts.
std::string as_one_symbol(const std::string& tex) {
  const bool accent = tex.starts_with('\\') && tex.find('{') < tex.find_first_of("^_") &&
                      !tex.starts_with("\\mathrm");
  return (accent ? "{{}" : "{") + tex + "}";
}

std::string with_subscript(const std::string& base, const std::string& script) {
  const bool taken = !is_tex_bracket(base) && find_outside_braces(base, "_") != std::string::npos;
  return script.empty() ? base : (taken ? as_one_symbol(base) : base) + "_{" + script + "}";
}

std::string with_superscript(const std::string& base, const std::string& script) {
  return (has_superscript(base) ? as_one_symbol(base) : base) + "^{" + script + "}";
}

std::string with_bar(const std::string& tex) {
  const std::size_t end = std::min(tex.size(), find_outside_braces(tex, "^_'"));
  const bool word = tex.starts_with("\\mathrm");
  return (word ? "\\overline{" : "\\bar{") + tex.substr(0, end) + "}" + tex.substr(end);
}

/// "chi3" becomes \chi_{3}, and "MW" \mathrm{MW}.
std::string tex_from_name(const std::string& name) {
  const std::string ascii = ascii_name(name);
  const std::size_t digits = ascii.find_last_not_of("0123456789") + 1;
  std::string stem;
  for (const char c : ascii.substr(0, digits)) {
    const bool kept = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                      std::string_view("[](),").find(c) != std::string_view::npos;
    stem += kept ? std::string(1, c) : "\\_";
  }
  if (stem.size() == 1 || !tex_symbol(stem).empty()) {
    return with_subscript(stem.size() == 1 ? stem : "\\" + stem, ascii.substr(digits));
  }
  return "\\mathrm{" + stem + ascii.substr(digits) + "}";
}

bool is_harmless_tex(const std::string& tex) {
  try {
    return !parse_tex(tex).is_empty();
  } catch (const Error&) {
    return false;
  }
}

std::string tex_or_name(const std::string& tex, const std::string& name) {
  return is_harmless_tex(tex) ? tex : tex_from_name(name);
}

} // namespace

std::string tex_name(Field field, const Spectrum& spectrum) {
  const Particle& particle = spectrum[field];
  if (!field.anti) {
    return tex_or_name(particle.tex, particle.name);
  }
  if (is_harmless_tex(particle.anti_tex) || !particle.anti_name.empty()) {
    return tex_or_name(particle.anti_tex, particle.anti_name);
  }
  return with_bar(tex_or_name(particle.tex, particle.name));
}

std::string tex_name(const Parameter& parameter) {
  return tex_or_name(parameter.tex, parameter.name);
}

std::string TexTypography::lorentz(LorentzIndex index) {
  return tex_from_name(lorentz_name(index));
}

std::string TexTypography::index(Index index) const {
  const std::string name = Notation::index(index);
  return index.is_value() ? name : tex_from_name(name);
}

std::string TexTypography::index_list(const Indices& indices) const {
  std::vector<std::string> names;
  for (const Index label : indices) {
    names.push_back(index(label));
  }
  const auto is_long = [](Index label) { return label.is_value() && label.id > 9; };
  return joined(names, std::ranges::any_of(indices, is_long) ? "," : " ");
}

std::string TexTypography::parameter(const Atom& atom) const {
  const Parameter* declared = parameters().find(atom.name);
  std::string& name = parameter_names_[atom.name];
  if (name.empty()) {
    name = declared != nullptr ? tex_name(*declared)
                               : tex_from_name(atom.name == "Pi" ? "pi" : atom.name);
  }
  std::string text = with_subscript(name, index_list(atom.indices));
  if (atom.conjugated) {
    text = with_superscript(text, "*");
  }
  if (declared != nullptr && declared->gauge) {
    gauge_factors_.insert(text);
  }
  return text;
}

std::string TexTypography::function(const Atom& atom) const {
  const std::string argument = print(atom.argument);
  if (atom.name == "sqrt") {
    return "\\sqrt{" + argument + "}";
  }
  if (atom.name == "sum") {
    return bracket(argument);
  }
  const bool inverse = atom.name == "asin" || atom.name == "acos" || atom.name == "atan";
  return tex_from_name(inverse ? "arc" + atom.name.substr(1) : atom.name) + bracket(argument);
}

std::string TexTypography::atom(const Atom& atom) const {
  switch (atom.kind) {
  case AtomKind::imaginary_unit:
    return "i";
  case AtomKind::root:
    return "\\sqrt{" + std::to_string(atom.number) + "}";
  case AtomKind::parameter:
    return parameter(atom);
  case AtomKind::function:
    return function(atom);
  case AtomKind::generator:
    return "T^{" + index(atom.indices[0]) + "}_{" + index_list({atom.indices[1], atom.indices[2]}) +
           "}";
  case AtomKind::structure_constant:
    return "f^{" + index_list(atom.indices) + "}";
  case AtomKind::delta:
    return "\\delta_{" + index_list(atom.indices) + "}";
  case AtomKind::condition:
    break;
  }
  std::vector<std::string> names;
  for (const std::string& name : atom.particles) {
    const std::optional<Field> found = spectrum().find(name);
    names.push_back(found ? tex_name(*found, spectrum()) : tex_from_name(name));
  }
  return with_subscript(tex_from_name(atom.name), index_list(atom.indices)) +
         bracket(joined(names, ", "));
}

std::string TexTypography::bracket(const std::string& inside) const {
  if (inside.size() > longest_unbroken_bracket) {
    return "\\Bigl[" + inside + "\\Bigr]";
  }
  return inside.find("\\frac") == std::string::npos ? "(" + inside + ")"
                                                    : "\\left(" + inside + "\\right)";
}

std::string TexTypography::power(const std::string& base, int exponent) const {
  const bool ambiguous = has_superscript(base) || (!is_tex_bracket(base) && base.ends_with(')'));
  std::string text = (ambiguous ? bracket(base) : base) + "^{" + std::to_string(exponent) + "}";
  if (gauge_factors_.contains(base)) {
    gauge_factors_.insert(text);
  }
  return text;
}

std::string TexTypography::fraction(const std::vector<std::string>& numerator,
                                    const std::vector<std::string>& denominator) const {
  std::vector<std::string> above;
  std::vector<std::string> after;
  std::size_t length = 0;
  for (const std::string& factor : numerator) {
    const bool is_long = is_tex_bracket(factor) || factor.starts_with("\\sum") ||
                         (length > longest_numerator && !gauge_factors_.contains(factor));
    (is_long ? after : above).push_back(factor);
    length += factor.size();
  }
  std::vector<std::string> below = denominator;
  if (below.size() == 1 && below[0].starts_with('(') && below[0].ends_with(')')) {
    below[0] = below[0].substr(1, below[0].size() - 2);
  }
  if (!above.empty() || !below.empty()) {
    const auto is_gauge = [&](const std::string& factor) {
      return gauge_factors_.contains(factor);
    };
    const std::string front =
        below.empty() ? times(above) : "\\frac{" + times(above) + "}{" + times(below) + "}";
    const bool gauge = std::ranges::any_of(above, is_gauge) || std::ranges::any_of(below, is_gauge);
    after.insert(after.begin(), gauge ? "\\gaugeterm{" + front + "}" : front);
  }
  return times(after);
}

std::string TexTypography::index_sum(const Formula& body, const std::vector<Index>& indices) const {
  std::vector<std::string> names;
  names.reserve(indices.size());
  for (const Index label : indices) {
    names.push_back(index(label));
  }
  return "\\sum_{" + joined(names, " ") + "}" + bracket(print(body));
}

std::string TexTypography::times(const std::vector<std::string>& factors) const {
  // Names of several letters need space around them.
  const auto is_word = [](const std::string& tex) { return tex.starts_with("\\mathrm"); };
  std::string text = factors.empty() ? "1" : factors[0];
  for (std::size_t k = 1; k < factors.size(); ++k) {
    text += (is_word(factors[k - 1]) || is_word(factors[k]) ? "\\," : " ") + factors[k];
  }
  return text;
}

std::string TexTypography::beside(const std::vector<std::string>& legs) const {
  return joined(legs, "\\; ");
}

std::string TexTypography::marked(std::string name, const FieldMarks& marks) const {
  std::string lower = index_list(marks.indices);
  if (marks.lorentz && marks.lorentz->upper) {
    name = with_superscript(name, lorentz(*marks.lorentz));
  } else if (marks.lorentz) {
    lower = lorentz(*marks.lorentz) + (lower.empty() ? "" : " " + lower);
  }
  return with_subscript(name, lower);
}

std::string TexTypography::field(Field field, const FieldMarks& marks) const {
  return marked(tex_name(field, spectrum()), marks);
}

std::string TexTypography::spinor(Field field, const FieldMarks& marks, bool bra) const {
  std::string name = tex_name({field.particle, false}, spectrum());
  if (field.anti != bra && !spectrum()[field].self_conjugate) {
    name = with_superscript(name, "c");
  }
  return marked(bra ? with_bar(name) : name, marks);
}

std::string TexTypography::derivative(LorentzIndex index, const std::string& of) const {
  const std::string rest = of.starts_with("(\\partial") ? of.substr(1, of.size() - 2) : of;
  return "(" + component("\\partial", index) + " " + rest + ")";
}

std::string TexTypography::variation(const std::string& of) const { return "\\delta " + of; }

std::string TexTypography::momentum(std::optional<std::size_t> leg) const {
  return tex_from_name(Typography::momentum(leg));
}

std::string TexTypography::component(const std::string& vector, LorentzIndex index) const {
  return index.upper ? with_superscript(vector, lorentz(index))
                     : with_subscript(vector, lorentz(index));
}

std::string TexTypography::dot(const std::string& a, const std::string& b) const {
  return a == b ? power(a, 2) : bracket(a + "\\cdot " + b);
}

std::string TexTypography::metric(LorentzIndex a, LorentzIndex b) const {
  return "g^{" + lorentz(a) + lorentz(b) + "}";
}

std::string TexTypography::gamma(LorentzIndex index) const { return component("\\gamma", index); }

std::string TexTypography::gamma5() const { return "\\gamma_{5}"; }

std::string TexTypography::slash(const std::string& vector) const {
  std::string text;
  for (std::size_t k = 0; k < vector.size(); ++k) {
    text += vector[k] == 'p' ? "\\slashed{p}" : vector.substr(k, 1);
  }
  return text;
}

std::string TexTypography::projector(Chirality chirality) const {
  return chirality == Chirality::left ? "P_{L}" : "P_{R}";
}

} // namespace nlgf
