#include "cli/verify_progress.h"

#include "cli/console.h"

#include <chrono>
#include <unistd.h>

namespace nlgf::cli {

Progress::Progress(bool wanted) {
  if (wanted) {
    thread_ = std::thread([this] { keep_showing(); });
  }
}

Progress::~Progress() {
  if (thread_.joinable()) {
    {
      const std::lock_guard lock(mutex_);
      finished_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }
}

void Progress::operator()(std::string_view stage, std::size_t done, std::size_t total) {
  const std::lock_guard lock(mutex_);
  stage_ = stage;
  done_ = done;
  total_ = total;
}

void Progress::keep_showing() {
  using std::chrono::milliseconds;
  constexpr std::size_t cells = 30;
  const bool terminal = isatty(STDERR_FILENO) != 0;
  std::unique_lock lock(mutex_);
  milliseconds pause(terminal ? 500 : 1500);
  while (!wake_.wait_for(lock, pause, [&] { return finished_; })) {
    std::string text = stage_;
    if (done_ + total_ > 0) {
      text += " " + std::to_string(done_) + (total_ > 0 ? "/" + std::to_string(total_) : "");
    }
    if (terminal) {
      const std::size_t full = total_ == 0 ? 0 : cells * done_ / total_;
      draw("[" + std::string(full, '#') + std::string(cells - full, '.') + "] " + text);
      pause = milliseconds(100);
    } else {
      print_message("verify: " + text + "\n");
    }
  }
  if (shown_ > 0) {
    draw("");
  }
}

void Progress::draw(const std::string& text) {
  print_message("\r" + std::string(shown_, ' ') + "\r" + text);
  shown_ = text.size();
}

} // namespace nlgf::cli
