#include "cli/files.h"

#include "api/model_directory.h"
#include "base/error.h"
#include "cli/console.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <list>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace nlgf::cli {
namespace {

namespace fs = std::filesystem;

constexpr int most_symbolic_links = 40;

[[noreturn]] void cannot_write(const std::string& path) {
  const int cause = errno;
  throw Error("cannot write '" + path + "': " + std::strerror(cause), {},
              cause == ENOENT ? "create its directory first" : "");
}

class Descriptor {
public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }
  /// A network file system may report a full disk only now.
  bool close() { return !is_open() || ::close(std::exchange(number_, -1)) == 0; }

private:
  int number_;
};

/// Holds back Ctrl-C and its like until the files are in place or cleared away.
class HeldSignals {
public:
  HeldSignals() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
      sigaddset(&held, signal);
    }
    sigprocmask(SIG_BLOCK, &held, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { sigprocmask(SIG_SETMASK, &before_, nullptr); }

private:
  sigset_t before_{};
};

/// Where a chain of symbolic links ends, whether or not a file is there.
fs::path link_target(fs::path path) {
  std::error_code error;
  for (int hops = 0; hops < most_symbolic_links && fs::is_symlink(path, error); ++hops) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

/// Writes a file that gets its name only when it is whole, so that even SIGKILL leaves no part.
bool create_unnamed_first([[maybe_unused]] const fs::path& path,
                          [[maybe_unused]] std::string_view bytes) {
#ifdef O_TMPFILE
  const fs::path directory = path.has_parent_path() ? path.parent_path() : ".";
  const Descriptor file(open(directory.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
  const std::string handle = "/proc/self/fd/" + std::to_string(file.number());
  return file.is_open() && write_all(file.number(), bytes) &&
         linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
#else
  return false;
#endif
}

bool write_in_place(const fs::path& path, std::string_view bytes, int flags) {
  Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666));
  return file.is_open() && write_all(file.number(), bytes) && file.close();
}

bool create(const fs::path& path, std::string_view bytes) {
  return create_unnamed_first(path, bytes) || write_in_place(path, bytes, O_CREAT | O_EXCL);
}

/// Swaps two names: in one step where the file system can.
bool swap_names(const fs::path& a, const fs::path& b) {
#ifdef RENAME_EXCHANGE
  if (renameat2(AT_FDCWD, a.c_str(), AT_FDCWD, b.c_str(), RENAME_EXCHANGE) == 0) {
    return true;
  }
#endif
  const std::string aside = a.string() + ".old";
  const bool linked = link(b.c_str(), aside.c_str()) == 0;
  if (!linked && std::rename(b.c_str(), aside.c_str()) != 0) {
    return false;
  }
  if (std::rename(a.c_str(), b.c_str()) != 0) {
    const int cause = errno;
    static_cast<void>(linked ? unlink(aside.c_str()) : std::rename(aside.c_str(), b.c_str()));
    errno = cause;
    return false;
  }
  return std::rename(aside.c_str(), a.c_str()) == 0;
}

/// A hidden name beside a file or directory, under which its successor is prepared.
class Replacement {
public:
  Replacement(std::string shown, fs::path target, std::size_t number)
      : shown_(std::move(shown)), target_(std::move(target)),
        draft_(target_.parent_path() /
               (".nlgf-rules." + std::to_string(getpid()) + "." + std::to_string(number))) {
    discard();
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() { discard(); }

  [[nodiscard]] const fs::path& draft() const { return draft_; }

  void install() {
    struct stat old {};
    replaces_ = stat(target_.c_str(), &old) == 0;
    if (replaces_) {
      chmod(draft_.c_str(), old.st_mode & 07777U);
    }
    installed_ =
        replaces_ ? swap_names(draft_, target_) : std::rename(draft_.c_str(), target_.c_str()) == 0;
    if (!installed_) {
      cannot_write(shown_);
    }
  }

  void undo() {
    if (installed_ && replaces_) {
      swap_names(draft_, target_);
    } else if (installed_) {
      unlink(target_.c_str());
    }
  }

private:
  void discard() {
    std::error_code ignored;
    fs::remove_all(draft_, ignored);
  }

  std::string shown_;
  fs::path target_;
  fs::path draft_;
  bool replaces_ = false;
  bool installed_ = false;
};

/// Standard output, a device or a pipe, which can only be written to.
bool is_stream(const std::string& path) {
  std::error_code missing;
  return path == "-" || path == "/dev/stdout" || fs::is_other(path, missing);
}

void replace_files(const std::vector<OutputFile>& files) {
  const HeldSignals held;
  std::list<Replacement> replacements;
  for (const OutputFile& file : files) {
    if (is_stream(file.path)) {
      continue;
    }
    replacements.emplace_back(file.path, link_target(file.path), replacements.size());
    if (!create(replacements.back().draft(), file.bytes)) {
      cannot_write(file.path);
    }
  }
  try {
    std::ranges::for_each(replacements, &Replacement::install);
  } catch (const Error&) {
    std::ranges::for_each(replacements, &Replacement::undo);
    throw;
  }
}

} // namespace

void write_files(const std::vector<OutputFile>& files, bool force) {
  for (const OutputFile& file : files) {
    std::error_code missing;
    if (fs::is_directory(file.path, missing)) {
      throw Error("cannot write '" + file.path + "': it is a directory");
    }
    if (!force && !is_stream(file.path)) {
      require_replaceable(file.path);
    }
  }
  replace_files(files);
  for (const OutputFile& file : files) {
    if (file.path == "-" || file.path == "/dev/stdout") {
      print(file.bytes);
    } else if (is_stream(file.path) && !write_in_place(file.path, file.bytes, 0)) {
      cannot_write(file.path);
    }
  }
}

std::vector<std::string> write_directory(const std::string& path,
                                         const std::vector<OutputFile>& files, bool force) {
  try {
    const DirectoryPlan plan = plan_model_directory(path, files, force);
    fs::path target = fs::weakly_canonical(path);
    if (!target.has_filename()) {
      target = target.parent_path();
    }
    const HeldSignals held;
    Replacement replacement(path, target, 0);
    if (mkdir(replacement.draft().c_str(), 0777) != 0) {
      cannot_write(path);
    }
    for (const OutputFile* file : plan.written) {
      if (!create(replacement.draft() / file->path, file->bytes)) {
        cannot_write(path + "/" + file->path);
      }
    }
    for (const fs::path& entry : plan.kept) {
      fs::copy(entry, replacement.draft() / entry.filename(),
               fs::copy_options::recursive | fs::copy_options::copy_symlinks);
    }
    replacement.install();
    return plan.notes;
  } catch (const fs::filesystem_error& error) {
    throw Error("cannot write '" + path + "': " + error.code().message());
  }
}

} // namespace nlgf::cli
