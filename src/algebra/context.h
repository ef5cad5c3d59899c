#pragma once

#include "base/error.h"

#include <memory>
#include <mutex>
#include <utility>

namespace nlgf {

namespace store {
struct Tables;
}

/// Owns the atoms, monomials and long numbers of one model, and frees them with it. An `Expr` or a
/// `Rational` has a meaning only within the context that was current when it was made.
///
/// Threads with different contexts share nothing. Threads with the same one hold `lock_algebra`.
class Context {
public:
  Context();
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  /// Makes a context the current one of this thread, for its own lifetime.
  class Scope {
  public:
    explicit Scope(Context& context) : outer_(std::exchange(current_, &context)) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { current_ = outer_; }

  private:
    Context* outer_;
  };

  static Context& current() {
    ensure(current_ != nullptr, "expressions are used within a context");
    return *current_;
  }

  /// Call this before other threads are started on the context. Until then it needs no lock.
  void share() { shared_ = true; }

  store::Tables& tables() { return *tables_; }

private:
  friend std::unique_lock<std::recursive_mutex> lock_algebra();

  static inline thread_local Context* current_ = nullptr;
  std::unique_ptr<store::Tables> tables_;
  std::recursive_mutex mutex_;
  bool shared_ = false;
};

/// For the expressions and points of the current context, while several threads work on it.
[[nodiscard]] std::unique_lock<std::recursive_mutex> lock_algebra();

/// GiNaC and CLN share constants among all threads, and count references without atomics. A thread
/// holds this while it has a `GiNaC::ex`, or calls a function of CLN that keeps a cache.
[[nodiscard]] std::unique_lock<std::recursive_mutex> lock_ginac();

} // namespace nlgf
