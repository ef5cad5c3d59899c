#include "base/strings.h"

namespace nlgf {

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (k != 0) {
      text += separator;
    }
    text += parts[k];
  }
  return text;
}

std::string on_one_line(std::string_view text) {
  std::string line(text);
  for (char& c : line) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') {
      c = ' ';
    }
  }
  return line;
}

std::vector<std::string> broken_at_signs(std::string_view formula, std::size_t width) {
  std::vector<std::string> lines;
  while (formula.size() > width) {
    std::size_t best = 0;
    int least_badness = 0;
    int depth = 0;
    for (std::size_t k = 1; k + 2 < formula.size() && (k <= width || best == 0); ++k) {
      depth += formula[k - 1] == '(' ? 1 : formula[k - 1] == ')' ? -1 : 0;
      const std::string_view here = formula.substr(k, 3);
      const bool sign = here == " + " || here == " - ";
      // Best between terms or two brackets, and not just before a bracket closes.
      const bool closes_soon = formula.substr(k, 8).find(')') != std::string_view::npos;
      const int badness = 2 * depth + (sign                    ? (closes_soon ? 2 : 0)
                                       : formula[k - 1] == ')' ? 1
                                                               : 3);
      if ((sign || here.starts_with("*(")) && (best < width / 3 || badness <= least_badness)) {
        best = k;
        least_badness = badness;
      }
    }
    if (best == 0) {
      break;
    }
    lines.emplace_back(formula.substr(0, best));
    formula.remove_prefix(best + (formula[best] == ' ' ? 1 : 0));
  }
  lines.emplace_back(formula);
  return lines;
}

} // namespace nlgf
