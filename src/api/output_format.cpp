#include "api/output_format.h"

#include "api/paths.h"
#include "base/error.h"

#include <algorithm>
#include <array>

namespace nlgf {
namespace {

struct FormatEntry {
  std::string_view name;
  std::string_view extension;
};

constexpr std::array<FormatEntry, 7> output_formats{{{"text", ".txt"},
                                                     {"feynarts", ".mod"},
                                                     {"vtx", ".vtx"},
                                                     {"json", ".json"},
                                                     {"latex", ".tex"},
                                                     {"html", ".html"},
                                                     {"ufo", ""}}};

} // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  names.reserve(output_formats.size());
  for (const FormatEntry& format : output_formats) {
    names.emplace_back(format.name);
  }
  return names;
}

OutputFormat output_format(const std::string& name, const std::string& path) {
  if (name.empty() && (path == "-" || path.starts_with("/dev/"))) {
    return OutputFormat::text;
  }
  const std::string extension = extension_of(path);
  const auto* found = std::ranges::find_if(output_formats, [&](const FormatEntry& format) {
    return name.empty() ? !extension.empty() && format.extension == extension : format.name == name;
  });
  if (found == output_formats.end()) {
    throw Error("cannot tell the format of '" + path + "' from its name", {},
                "end it in .mod, .txt, .vtx, .json, .tex or .html, or give --format, such as ufo");
  }
  return static_cast<OutputFormat>(found - output_formats.begin());
}

std::string usual_extension(OutputFormat format) {
  return std::string(output_formats.at(static_cast<std::size_t>(format)).extension);
}

} // namespace nlgf
