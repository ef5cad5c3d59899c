#include "cli/console.h"

#include "base/error.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <unistd.h>

namespace nlgf::cli {

bool use_colour(Stream stream) {
  const char* forbidden = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return (forbidden == nullptr || *forbidden == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb") &&
         isatty(static_cast<int>(stream)) != 0;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void print(std::string_view text) {
  // A reader that has gone, such as head(1), has all it wants.
  if (!write_all(STDOUT_FILENO, text) && errno != EPIPE) {
    throw Error(std::string("cannot write to standard output: ") + std::strerror(errno));
  }
}

void print_message(std::string_view text) { write_all(STDERR_FILENO, text); }

void print_note(const std::string& text) {
  print_message((use_colour(Stream::err) ? "\033[1;36mnote:\033[0m " : "note: ") + text + "\n");
}

} // namespace nlgf::cli
