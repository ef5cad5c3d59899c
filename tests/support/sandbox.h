#pragma once

#include <string>
#include <vector>

namespace nlgf::test {

struct Outcome {
  int exit_code = 0;
  std::string out;
  std::string err;
};

/// An empty directory to run the program in, removed afterwards.
class Sandbox {
public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  [[nodiscard]] std::string path(const std::string& name) const { return directory_ + "/" + name; }
  void write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] bool exists(const std::string& name) const;
  /// Runs nlgf-rules with these arguments.
  [[nodiscard]] Outcome run(const std::vector<std::string>& arguments) const;
  /// Runs a shell command, with nlgf-rules on the PATH.
  [[nodiscard]] Outcome shell(const std::string& command) const;

private:
  std::string root_;
  std::string directory_;
};

std::string read_file(const std::string& path);

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

} // namespace nlgf::test
