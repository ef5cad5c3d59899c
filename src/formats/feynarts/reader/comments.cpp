#include "formats/feynarts/reader/comments.h"

#include "base/version.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

/// The text of a line that is one comment; else nothing.
std::string_view comment_in(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
  return line.size() > 6 && line.starts_with("(* ") && line.ends_with(" *)")
             ? line.substr(3, line.size() - 6)
             : "";
}

} // namespace

void read_generated_comments(std::string_view text, VertexTable& table) {
  constexpr int title_line = 4;
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string_view comment = comment_in(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (number == 1 && !comment.starts_with(generated_mark)) {
      return;
    }
    // Without a title, the comment on the first switch may stand in its line.
    if (number == title_line && !text.starts_with("\n$")) {
      table.title = comment;
    }
    // "name: description" stands above the class.
    const std::size_t colon = comment.find(": ");
    const auto field =
        colon == std::string::npos ? std::nullopt : table.spectrum.find(comment.substr(0, colon));
    if (field && text.starts_with("  " + table.spectrum.feynarts_name(*field) + " == {")) {
      table.spectrum.particles[field->particle].description = comment.substr(colon + 2);
    }
  }
}

} // namespace nlgf::wolfram
