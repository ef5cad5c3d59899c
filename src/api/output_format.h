#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace nlgf {

enum class OutputFormat : std::uint8_t { text, feynarts, vtx, json, latex, html, ufo };

/// The names that --format takes, in the order of the enumerators.
std::vector<std::string> format_names();

/// By `name` if that is given, else by the extension of `path`. Standard output gets text.
OutputFormat output_format(const std::string& name, const std::string& path);

/// ".mod" and the like; empty for a directory.
std::string usual_extension(OutputFormat format);

} // namespace nlgf
