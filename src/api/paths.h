#pragma once

#include <optional>
#include <string>

namespace nlgf {

struct OutputFile {
  std::string path;
  std::string bytes;
};

/// Whether the file has `generated_mark` near its top.
bool is_generated(const std::string& path);

/// Throws for a file that is read-only, or that this program did not write.
void require_replaceable(const std::string& path);

/// The first `most` bytes of a regular file, or nothing if there is none.
std::optional<std::string> existing_bytes(const std::string& path,
                                          std::size_t most = std::string::npos);

/// Whether both paths name one existing file.
bool same_file(const std::string& a, const std::string& b);

/// ".mod" for "dir/SM.mod", in lower case; empty if there is none.
std::string extension_of(const std::string& path);

} // namespace nlgf
