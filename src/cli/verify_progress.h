#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace nlgf::cli {

/// Tells standard error what a long run is doing: a bar on a terminal, and else a line every second
/// and a half. It has a thread of its own, so that no long step can keep it silent.
class Progress {
public:
  explicit Progress(bool wanted);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// A `total` of 0 is not known.
  void operator()(std::string_view stage, std::size_t done = 0, std::size_t total = 0);

private:
  void keep_showing();
  void draw(const std::string& text);

  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::string stage_;
  std::size_t done_ = 0;
  std::size_t total_ = 0;
  /// The length of the bar on the terminal.
  std::size_t shown_ = 0;
  std::thread thread_;
};

} // namespace nlgf::cli
