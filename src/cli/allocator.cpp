// The program's operator new. A run is over in milliseconds and makes mostly small blocks, for
// which malloc took a quarter of the time. The library leaves the choice to its user.

#ifndef __SANITIZE_ADDRESS__

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <sys/mman.h>

namespace {

constexpr std::size_t granule = 16;
constexpr std::size_t largest_small_block = 512;
constexpr std::size_t page_bytes = 2048;
constexpr std::size_t arena_bytes = std::size_t{256} << 20U;
/// Memory is asked of the system in such steps: one call is cheaper than a fault for each page.
constexpr std::size_t step_bytes = std::size_t{128} << 10U;

struct FreeBlock {
  FreeBlock* next;
};

/// Each page of the arena holds blocks of one size, noted here in granules.
std::array<std::uint8_t, arena_bytes / page_bytes> page_granules;
std::atomic<std::size_t> arena_used = 0;
thread_local std::array<FreeBlock*, largest_small_block / granule + 1> free_blocks;
/// Set by the first allocation, which comes before any second thread. Null if there is no room.
char* arena = nullptr;

/// Cuts a fresh page into blocks. Null once the arena is full.
[[gnu::noinline]] FreeBlock* new_blocks(std::size_t granules) {
  const std::size_t offset = arena_used.fetch_add(page_bytes);
  if (offset == 0) {
    void* region = mmap(nullptr, arena_bytes, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    arena = region == MAP_FAILED ? nullptr : static_cast<char*>(region);
  }
  if (arena == nullptr || offset >= arena_bytes) {
    return nullptr;
  }
#ifdef MADV_POPULATE_WRITE
  if (offset % step_bytes == 0) {
    madvise(arena + offset, step_bytes, MADV_POPULATE_WRITE);
  }
#endif
  page_granules[offset / page_bytes] = static_cast<std::uint8_t>(granules);
  FreeBlock* first = nullptr;
  for (std::size_t k = page_bytes / (granules * granule); k-- > 0;) {
    first = new (arena + offset + k * granules * granule) FreeBlock{first};
  }
  return first;
}

} // namespace

void* operator new(std::size_t bytes) {
  if (bytes - 1 < largest_small_block) {
    const std::size_t granules = (bytes + granule - 1) / granule;
    FreeBlock*& first = free_blocks[granules];
    if (FreeBlock* block = first != nullptr ? first : new_blocks(granules)) {
      first = block->next;
      return block;
    }
  }
  if (void* block = std::malloc(bytes == 0 ? 1 : bytes)) {
    return block;
  }
  throw std::bad_alloc();
}

void operator delete(void* block) noexcept {
  const std::uintptr_t offset =
      reinterpret_cast<std::uintptr_t>(block) - reinterpret_cast<std::uintptr_t>(arena);
  if (arena == nullptr || offset >= arena_bytes) {
    std::free(block);
    return;
  }
  FreeBlock*& first = free_blocks[page_granules[offset / page_bytes]];
  first = new (block) FreeBlock{first};
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }

#endif
