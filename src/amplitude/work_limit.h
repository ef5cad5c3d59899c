#pragma once

#include <cstdint>
#include <exception>
#include <limits>

namespace nlgf::amplitudes {

struct OutOfWork : std::exception {};

/// Bounds a search by counting its steps. Unlike a clock, that gives the same report everywhere.
/// A step is about one product of four-vectors.
class WorkLimit {
public:
  /// Throws `OutOfWork` beyond the limit.
  void spend(std::uint64_t steps) {
    done_ += steps;
    if (done_ > limit_) {
      throw OutOfWork();
    }
  }

  [[nodiscard]] std::uint64_t done() const { return done_; }

  /// Runs `action`, and abandons it after `steps`. Returns whether it came to its end.
  template <class Action> bool within(std::uint64_t steps, const Action& action) {
    limit_ = done_ + steps;
    try {
      action();
    } catch (const OutOfWork&) {
      limit_ = unlimited;
      return false;
    } catch (...) {
      limit_ = unlimited;
      throw;
    }
    limit_ = unlimited;
    return true;
  }

private:
  static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

  std::uint64_t done_ = 0;
  std::uint64_t limit_ = unlimited;
};

} // namespace nlgf::amplitudes
