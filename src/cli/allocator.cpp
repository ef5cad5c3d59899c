// The program's operator new. A run is over in milliseconds and makes mostly small blocks, for
// which malloc and its page faults cost too much. The library leaves the choice to its user.

#ifndef __SANITIZE_ADDRESS__

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <sys/mman.h>

namespace {

constexpr std::size_t granule = 16;
/// Block sizes go in granules up to here, and then in powers of two.
constexpr std::size_t largest_fine_block = 512;
constexpr std::size_t largest_block = std::size_t{64} << 10U;
constexpr std::size_t fine_classes = largest_fine_block / granule;
constexpr std::size_t page_bytes = 2048;
constexpr std::size_t huge_page_bytes = std::size_t{2} << 20U;
constexpr std::size_t arena_bytes = std::size_t{256} << 20U;

constexpr std::size_t class_of(std::size_t bytes) {
  return bytes <= largest_fine_block
             ? (bytes + granule - 1) / granule
             : fine_classes +
                   static_cast<std::size_t>(std::bit_width((bytes - 1) / largest_fine_block));
}

constexpr std::size_t bytes_of(std::size_t size_class) {
  return size_class <= fine_classes ? size_class * granule
                                    : largest_fine_block << (size_class - fine_classes);
}

struct FreeBlock {
  FreeBlock* next;
};

/// The class of the blocks that start in each page of the arena.
std::array<std::uint8_t, arena_bytes / page_bytes> page_classes;
std::atomic<std::size_t> arena_used = 0;
thread_local std::array<FreeBlock*, class_of(largest_block) + 1> free_blocks;
/// Set by the first allocation, which comes before any second thread. Null if there is no room.
char* arena = nullptr;

void reserve_arena() {
  std::size_t room = arena_bytes + huge_page_bytes;
  void* region = mmap(nullptr, room, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (region != MAP_FAILED) {
    arena = static_cast<char*>(std::align(huge_page_bytes, arena_bytes, region, room));
#ifdef MADV_HUGEPAGE
    madvise(arena, arena_bytes, MADV_HUGEPAGE); // One page fault in place of 500.
#endif
  }
}

/// Cuts fresh pages into blocks. Null once the arena is full.
[[gnu::noinline]] FreeBlock* new_blocks(std::size_t size_class) {
  const std::size_t block_bytes = bytes_of(size_class);
  const std::size_t taken = std::max(block_bytes, page_bytes);
  const std::size_t offset = arena_used.fetch_add(taken);
  if (offset == 0) {
    reserve_arena();
  }
  if (arena == nullptr || offset + taken > arena_bytes) {
    return nullptr;
  }
  page_classes[offset / page_bytes] = static_cast<std::uint8_t>(size_class);
  FreeBlock* first = nullptr;
  for (std::size_t k = taken / block_bytes; k-- > 0;) {
    first = new (arena + offset + k * block_bytes) FreeBlock{first};
  }
  return first;
}

} // namespace

void* operator new(std::size_t bytes) {
  if (bytes - 1 < largest_block) {
    FreeBlock*& first = free_blocks[class_of(bytes)];
    if (FreeBlock* block = first != nullptr ? first : new_blocks(class_of(bytes))) {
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
  FreeBlock*& first = free_blocks[page_classes[offset / page_bytes]];
  first = new (block) FreeBlock{first};
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }

#endif
