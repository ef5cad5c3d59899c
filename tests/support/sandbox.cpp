#include "support/sandbox.h"

#include "support/paths.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <sys/wait.h>

namespace nlgf::test {
namespace fs = std::filesystem;
namespace {

std::string shell_word(const std::string& word) {
  std::string result = "'";
  for (const char c : word) {
    result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  }
  return result + "'";
}

} // namespace

Sandbox::Sandbox() : root_((fs::temp_directory_path() / "nlgf-test-XXXXXX").string()) {
  if (mkdtemp(root_.data()) == nullptr) {
    throw std::runtime_error("cannot create " + root_);
  }
  directory_ = root_ + "/work";
  fs::create_directory(directory_);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

void Sandbox::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories(fs::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string Sandbox::read(const std::string& name) const { return read_file(path(name)); }

bool Sandbox::exists(const std::string& name) const { return fs::exists(path(name)); }

Outcome Sandbox::run(const std::vector<std::string>& arguments) const {
  std::string command = "nlgf-rules";
  for (const std::string& argument : arguments) {
    command += " " + shell_word(argument);
  }
  return shell(command);
}

Outcome Sandbox::shell(const std::string& command) const {
  const std::string script =
      "cd " + shell_word(directory_) +
      " && PATH=" + shell_word(fs::path(program_path()).parent_path().string()) + ":$PATH && (" +
      command + "\n) </dev/null >../out 2>../err";
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(root_ + "/out"),
          read_file(root_ + "/err")};
}

std::string read_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::runtime_error("cannot read " + path);
  }
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

} // namespace nlgf::test
