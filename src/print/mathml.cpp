#include "print/page.h"

#include "base/tex.h"

namespace nlgf {
namespace {

std::string mathml_of(const TexNode& node, bool upright);

std::string mathml_element(const std::string& name, const std::string& inside,
                           const std::string& attributes = {}) {
  return "<" + name + attributes + ">" + inside + "</" + name + ">";
}

/// Digits that follow each other are one number, and upright letters one word.
std::string mathml_row(const std::vector<TexNode>& nodes, bool upright) {
  std::string text;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    TexNode::Kind kind = nodes[k].kind;
    if (kind != TexNode::Kind::number && (kind != TexNode::Kind::letter || !upright)) {
      text += mathml_of(nodes[k], upright);
      continue;
    }
    TexNode run = nodes[k];
    while (k + 1 < nodes.size() && (nodes[k + 1].kind == kind || nodes[k + 1].text == ".")) {
      run.text += nodes[++k].text;
    }
    text += mathml_of(run, upright);
  }
  return text;
}

std::string mathml_scripts(const TexNode& node, bool upright) {
  const bool lower = !node.children[1].is_empty();
  const bool upper = !node.children[2].is_empty();
  std::string inside = mathml_of(node.children[0], upright);
  inside += lower ? mathml_of(node.children[1], upright) : "";
  inside += upper ? mathml_of(node.children[2], upright) : "";
  if (!lower && !upper) {
    return inside;
  }
  return mathml_element(lower && upper ? "msubsup" : lower ? "msub" : "msup", inside);
}

std::string mathml_command(const TexNode& node, bool upright) {
  const std::vector<TexNode>& arguments = node.children;
  if (node.text == "left") {
    return mathml_element("mrow", mathml_element("mo", arguments[0].text) +
                                      mathml_row(arguments[1].children, upright) +
                                      mathml_element("mo", arguments[2].text));
  }
  if (node.text == "Big") {
    return mathml_element("mo", arguments[0].text, R"( minsize="1.8em" maxsize="1.8em")");
  }
  if (node.text == "mathrm" || node.text == "text") {
    return mathml_element("mrow", mathml_of(arguments[0], true));
  }
  const std::string first = mathml_of(arguments[0], upright);
  if (node.text == "frac") {
    return mathml_element("mfrac", first + mathml_of(arguments[1], upright));
  }
  return node.text == "sqrt" ? mathml_element("msqrt", first)
                             : mathml_element("mrow", first, " class=\"" + node.text + "\"");
}

std::string mathml_of(const TexNode& node, bool upright) {
  switch (node.kind) {
  case TexNode::Kind::letter:
    return mathml_element("mi", node.text, upright ? R"( mathvariant="normal")" : "");
  case TexNode::Kind::number:
    return mathml_element("mn", node.text);
  case TexNode::Kind::sign:
    return mathml_element("mo", node.text,
                          node.text.find_first_of("()[]|") == 0 ? R"( stretchy="false")" : "");
  case TexNode::Kind::space:
    return R"(<mspace width="0.2em"></mspace>)";
  case TexNode::Kind::scripts:
    return mathml_scripts(node, upright);
  case TexNode::Kind::accent:
    return mathml_element("mover",
                          mathml_of(node.children[0], upright) +
                              mathml_element("mo", node.text, R"( stretchy="false")"),
                          R"( accent="true")");
  case TexNode::Kind::command:
    return mathml_command(node, upright);
  case TexNode::Kind::group:
    break;
  }
  const std::string row = mathml_row(node.children, upright);
  return node.children.size() == 1 ? row : mathml_element("mrow", row);
}

} // namespace

std::string mathml(std::string_view tex) {
  std::string text;
  std::vector<TexNode> piece;
  const auto finish_piece = [&] {
    // After an empty element a sign is spaced as one between terms.
    text += R"(<math displaystyle="true">)" + std::string(text.empty() ? "" : "<mi></mi>") +
            mathml_row(piece, false) + "</math>";
    piece.clear();
  };
  int depth = 0;
  TexNode formula = parse_tex(tex);
  for (TexNode& node : formula.children) {
    const TexNode& base = node.kind == TexNode::Kind::scripts ? node.children[0] : node;
    depth += base.text == "(" ? 1 : base.text == ")" ? -1 : 0;
    const bool starts_sum =
        piece.empty() || (piece.back().text == "Big" && piece.back().children[0].text == "[");
    if ((node.text == "+" || node.text == "−") && depth <= 0 && !starts_sum) {
      finish_piece();
    }
    piece.push_back(std::move(node));
  }
  finish_piece();
  return text;
}

} // namespace nlgf
