#include "print/page.h"

#include "base/version.h"

namespace nlgf {
namespace {

constexpr std::string_view shared_style = R"css(
:root { color-scheme: light dark; --ink: #1c2430; --faint: #5b6675; --paper: #f6f7f9; --card: #fff;
  --rule: #d9dee5; --accent: #1f5fbf; --gauge: #9a3c00; --gauge-ground: #ffefd9; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --faint: #9aa6b5; --paper: #14181e;
  --card: #1d232c; --rule: #333c49; --accent: #7db1ff; --gauge: #ffc27a; --gauge-ground: #43301a; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; padding: 1rem 1.5rem 3rem; max-width: 84rem; background: var(--paper);
  color: var(--ink); font: 15px/1.45 system-ui, sans-serif; }
h1 { font-size: 1.5rem; margin: .4rem 0; overflow-wrap: anywhere; }
h2 { font-size: 1.1rem; margin: 1.4rem 0 .5rem; }
h3 { font-size: 1rem; margin: 0; }
p { margin: .4rem 0; }
small, .faint { color: var(--faint); font-weight: normal; }
table { border-collapse: collapse; }
th, td { padding: .25rem .8rem .25rem 0; text-align: left; border-bottom: 1px solid var(--rule); }
.cards { display: grid; gap: .6rem; grid-template-columns: repeat(auto-fill, minmax(min(16rem, 100%), 1fr)); }
article { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; padding: .5rem .8rem;
  min-width: 0; break-inside: avoid; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; font-size: 1.15em;
  margin: .15em 0; }
.gaugeterm { color: var(--gauge); background: var(--gauge-ground); border-radius: 4px; padding: .1em; }
.mathbf, .boldsymbol, .mathbb { font-weight: bold; }
.mathsf { font-family: sans-serif; }
.slashed { background: linear-gradient(to bottom right, transparent 46%, currentColor 48% 52%, transparent 54%); }
svg { flex: none; overflow: visible; }
svg path { fill: none; stroke: currentColor; stroke-width: 1.3; stroke-linejoin: round; }
svg .dashed { stroke-dasharray: 5 3.5; }
svg .dotted { stroke-dasharray: 0 4; stroke-linecap: round; stroke-width: 2; }
svg polygon, svg circle, svg text { fill: currentColor; }
svg text { font: italic 15px "Latin Modern Roman", "Times New Roman", serif; text-anchor: middle; }
)css";

} // namespace

std::string html_escape(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
    case '&':
      escaped += "&amp;";
      break;
    case '<':
      escaped += "&lt;";
      break;
    case '>':
      escaped += "&gt;";
      break;
    case '"':
      escaped += "&quot;";
      break;
    case '\'':
      escaped += "&#39;";
      break;
    default:
      escaped += c;
    }
  }
  return escaped;
}

std::string html_page(const HtmlPage& page) {
  const std::string title = html_escape(page.title);
  return "<!DOCTYPE html>\n<!-- " + std::string(generated_mark) +
         ". -->\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>" +
         title + "</title>\n<style>" + std::string(shared_style) + page.style +
         "</style>\n</head>\n<body>\n<h1>" + title + "</h1>\n" + page.body +
         (page.script.empty() ? "" : "<script>" + page.script + "</script>\n") +
         "</body>\n</html>\n";
}

} // namespace nlgf
