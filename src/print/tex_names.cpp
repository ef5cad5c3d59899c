#include "print/tex_names.h"

#include "base/source.h"
#include "base/tex.h"

#include <algorithm>

namespace nlgf {
namespace {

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

bool starts_with_accent(const TexNode& node) {
  const bool holds = node.kind == TexNode::Kind::group || node.kind == TexNode::Kind::scripts;
  return node.kind == TexNode::Kind::accent ||
         (holds && !node.children.empty() && starts_with_accent(node.children[0]));
}

/// TeX would see through braces that hold nothing but an accent with its scripts.
std::string as_one_symbol(const std::string& tex) {
  const bool accent = tex.find('\\') != std::string::npos && starts_with_accent(parse_tex(tex));
  return (accent ? "{{}" : "{") + tex + "}";
}

/// Whether TeX would find one of these scripts taken.
bool has_script(const std::string& tex, std::string_view marks) {
  if (is_whole_bracket(tex)) {
    return false;
  }
  return find_outside_braces(tex, marks) != std::string::npos ||
         (tex.starts_with('{') && tex.find_first_of(marks) != std::string::npos &&
          starts_with_accent(parse_tex(tex)));
}

bool is_harmless_tex(const std::string& tex) {
  try {
    return !parse_tex(tex).is_empty();
  } catch (const Error&) {
    return false;
  }
}

std::string tex_or_name(const std::string& tex, const std::string& name) {
  if (!is_harmless_tex(tex)) {
    return tex_from_name(name);
  }
  // A leading script would join the symbol before it.
  return tex.find_first_of("^_") == tex.find_first_not_of(' ') ? "{}" + tex : tex;
}

} // namespace

bool is_tex_bracket(const std::string& tex) {
  return tex.starts_with("\\left(") || tex.starts_with("\\Bigl[") || tex.starts_with("(");
}

bool is_whole_bracket(const std::string& tex) {
  if (!is_tex_bracket(tex)) {
    return false;
  }
  int depth = 0;
  for (std::size_t k = 0; k < tex.size(); ++k) {
    depth += tex[k] == '(' || tex[k] == '[' ? 1 : 0;
    if ((tex[k] == ')' || tex[k] == ']') && --depth == 0) {
      return k + 1 == tex.size();
    }
  }
  return false;
}

bool is_compound(const std::string& tex) {
  int depth = 0;
  return std::ranges::any_of(parse_tex(tex).children, [&](const TexNode& node) {
    const std::string& text = (node.kind == TexNode::Kind::scripts ? node.children[0] : node).text;
    depth += text == "(" || text == "[" ? 1 : text == ")" || text == "]" ? -1 : 0;
    return depth == 0 && (text == "+" || text == "−" || text == "±" || text == "∓" || text == "/");
  });
}

bool has_superscript(const std::string& tex) { return has_script(tex, "^'"); }

std::string with_subscript(const std::string& base, const std::string& script) {
  return script.empty()
             ? base
             : (has_script(base, "_") ? as_one_symbol(base) : base) + "_{" + script + "}";
}

std::string with_superscript(const std::string& base, const std::string& script) {
  return (has_superscript(base) ? as_one_symbol(base) : base) + "^{" + script + "}";
}

std::string with_bar(const std::string& tex) {
  // The bar ends before the scripts, unless they stand within a bracket.
  const std::size_t script = std::min(tex.size(), find_outside_braces(tex, "^_'"));
  const std::size_t end = find_outside_braces(tex, "([") < script ? tex.size() : script;
  const bool word = tex.starts_with("\\mathrm");
  return (word ? "\\overline{" : "\\bar{") + tex.substr(0, end) + "}" + tex.substr(end);
}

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

} // namespace nlgf
