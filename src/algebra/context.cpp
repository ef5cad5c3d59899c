#include "algebra/context.h"

#include "algebra/store.h"

namespace nlgf {

Context::Context() : tables_(std::make_unique<store::Tables>()) {}
Context::~Context() = default;

std::unique_lock<std::recursive_mutex> lock_algebra() {
  Context& context = Context::current();
  return context.shared_ ? std::unique_lock(context.mutex_)
                         : std::unique_lock<std::recursive_mutex>();
}

std::unique_lock<std::recursive_mutex> lock_ginac() {
  static std::recursive_mutex mutex;
  return std::unique_lock(mutex);
}

} // namespace nlgf
