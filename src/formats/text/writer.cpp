#include "formats/text/writer.h"

#include "base/strings.h"
#include "base/version.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr std::size_t text_width = 100;
/// Longer heads stand on a line of their own.
constexpr std::size_t widest_head = 34;

std::size_t characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(
      text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }));
}

class TextWriter {
public:
  explicit TextWriter(const TextOptions& options) : options_(options) {}

  std::string write(const Listing& listing) {
    if (options_.headings) {
      text_ += std::string(generated_mark) + ".\n" + styled("1", listing.title) + "\n";
      text_ += joined(listing.remarks, "\n") + (listing.remarks.empty() ? "" : "\n");
    }
    for (const ListingSection& section : listing.sections) {
      write(section);
    }
    return std::move(text_);
  }

private:
  [[nodiscard]] std::string styled(const std::string& code, std::string_view text) const {
    return options_.colour ? "\033[" + code + "m" + on_one_line(text) + "\033[0m"
                           : on_one_line(text);
  }

  void write(const ListingSection& section) {
    if (options_.headings) {
      const bool counted = section.kind == ListingSection::Kind::vertices;
      const std::string count = " (" + std::to_string(section.entries.size()) + ")";
      text_ += "\n" + styled("1", section.title) + (counted ? count : "") + "\n";
    }
    std::size_t head_width = 0;
    for (const ListingEntry& entry : section.entries) {
      head_width = std::max(head_width, characters(entry.head));
      for (const ListingRow& row : entry.rows) {
        head_width = std::max(head_width, row.order == 0 ? 0 : order_label(row.order).size() + 2);
      }
    }
    for (const ListingEntry& entry : section.entries) {
      write(entry, head_width > widest_head ? order_label(1).size() + 2 : head_width,
            section.kind == ListingSection::Kind::equations ? " = "
            : head_width == 0                               ? ""
                                                            : "  ");
    }
  }

  void write(const ListingEntry& entry, std::size_t head_width, const std::string& separator) {
    const std::string margin = options_.headings ? "  " : "";
    const bool own_line = characters(entry.head) > head_width || entry.rows[0].order != 0;
    if (own_line) {
      text_ += margin + styled("36", entry.head) + "\n";
    }
    const std::size_t column = margin.size() + head_width + separator.size();
    for (const ListingRow& row : entry.rows) {
      const std::string head = row.order != 0 ? "  " + order_label(row.order)
                               : own_line     ? ""
                                              : entry.head;
      const std::vector<std::string> lines =
          broken_at_signs(on_one_line(row.formula), text_width - column - 2);
      text_ += margin + styled(row.order == 0 ? "36" : "2", head);
      text_.append(head_width - std::min(head_width, characters(head)), ' ');
      text_ += separator + joined(lines, "\n" + std::string(column + 2, ' '));
      text_ += (entry.description.empty() ? "" : "   " + styled("2", "# " + entry.description));
      text_ += '\n';
    }
  }

  TextOptions options_;
  std::string text_;
};

} // namespace

std::string write_text(const Listing& listing, const TextOptions& options) {
  return TextWriter(options).write(listing);
}

} // namespace nlgf
