#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/paths.h"

namespace nlgf::cli {

/// Writes all of the files or none, each whole. The path "-" is standard output.
/// Without `force` it refuses to replace a file that lacks `generated_mark`.
void write_files(const std::vector<OutputFile>& files, bool force);

/// Replaces the directory `path` by one with `files`, whole or not at all. What a user added to a
/// generated directory is kept. `force` replaces a foreign directory, if it has most of `files`.
/// Returns notes on the user's files that were kept in place of generated ones.
std::vector<std::string> write_directory(const std::string& path,
                                         const std::vector<OutputFile>& files, bool force);

} // namespace nlgf::cli
