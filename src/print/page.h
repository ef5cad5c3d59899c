#pragma once

#include <string>
#include <string_view>

namespace nlgf {

/// `text` as it may stand in an HTML element or a quoted attribute.
std::string html_escape(std::string_view text);

struct HtmlPage {
  /// Plain text. It is also the heading.
  std::string title;
  std::string body;
  std::string style;
  std::string script;
};

/// A whole page that needs no other file, and holds `generated_mark`. Its style sheet knows tables,
/// the pictures of svg.h, and "cards": a grid of <article> elements.
std::string html_page(const HtmlPage& page);

/// A formula from `TexTypography` in MathML. It is cut before signs, so that lines can break.
std::string mathml(std::string_view tex);

} // namespace nlgf
