#pragma once

#include <optional>
#include <string>
#include <vector>

namespace nlgf::cli {

struct OutputFile {
  std::string path;
  std::string bytes;
};

/// Writes all of the files or none, each whole. The path "-" is standard output.
/// Without `force` it refuses to replace a file that lacks `generated_mark`.
void write_files(const std::vector<OutputFile>& files, bool force);

/// Replaces the directory `path` by one with `files`, whole or not at all. What a user added to a
/// generated directory is kept. `force` replaces a foreign directory, if it has most of `files`.
/// Returns notes on the user's files that were kept in place of generated ones.
std::vector<std::string> write_directory(const std::string& path,
                                         const std::vector<OutputFile>& files, bool force);

/// Whether the file has `generated_mark` near its top.
bool is_generated(const std::string& path);

/// Throws for a file that is read-only, or that this program did not write.
void require_replaceable(const std::string& path);

/// The bytes of a regular file, or nothing if there is none.
std::optional<std::string> existing_bytes(const std::string& path);

/// Whether both paths name one existing file.
bool same_file(const std::string& a, const std::string& b);

/// ".mod" for "dir/SM.mod", in lower case; empty if there is none.
std::string extension_of(const std::string& path);

} // namespace nlgf::cli
