#include "nlgf/algebra/number_libraries.h"

#ifdef __ELF__
using StaticConstructor = void (*)();
// Both are null unless the linker script defines them.
extern "C" [[gnu::weak]] const StaticConstructor nlgf_deferred_begin[];
extern "C" [[gnu::weak]] const StaticConstructor nlgf_deferred_end[];
#endif

namespace nlgf {

void start_number_libraries() {
#ifdef __ELF__
  [[maybe_unused]] static const bool started = [] {
    for (const StaticConstructor* next = nlgf_deferred_begin; next < +nlgf_deferred_end; ++next) {
      (*next)();
    }
    return true;
  }();
#endif
}

} // namespace nlgf
