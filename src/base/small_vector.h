#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <iterator>
#include <new>
#include <type_traits>
#include <utility>

namespace nlgf {

/// A vector of plain values that allocates only beyond `Local` of them. Unlike those of a
/// `std::vector`, its iterators do not survive a move.
template <class T, std::uint32_t Local> class SmallVector {
  static_assert(std::is_trivially_copy_constructible_v<T> && std::is_trivially_destructible_v<T>);

public:
  using value_type = T;

  SmallVector() = default;
  SmallVector(std::initializer_list<T> values) : SmallVector(values.begin(), values.end()) {}
  template <std::contiguous_iterator Iterator> SmallVector(Iterator first, Iterator last) {
    insert(end(), first, last);
  }
  SmallVector(const SmallVector& other) : storage_(other.storage_), size_(other.size_) {
    if (!other.is_local()) {
      copy_values(other);
    }
  }
  SmallVector(SmallVector&& other) noexcept { take(other); }
  ~SmallVector() { release(); }

  SmallVector& operator=(const SmallVector& other) {
    if (this == &other) {
      return *this;
    }
    if (is_local() && other.is_local()) {
      storage_ = other.storage_;
      size_ = other.size_;
    } else {
      copy_values(other);
    }
    return *this;
  }
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (this != &other) {
      release();
      take(other);
    }
    return *this;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  T* data() { return is_local() ? reinterpret_cast<T*>(storage_.local.data()) : storage_.heap; }
  [[nodiscard]] const T* data() const { return const_cast<SmallVector*>(this)->data(); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + size_; }
  T& operator[](std::size_t position) { return data()[position]; }
  const T& operator[](std::size_t position) const { return data()[position]; }
  T& front() { return *data(); }
  [[nodiscard]] const T& front() const { return *data(); }
  [[nodiscard]] const T& back() const { return data()[size_ - 1]; }

  void reserve(std::size_t count) {
    if (count > capacity_) {
      grow(count);
    }
  }
  [[gnu::always_inline]] void push_back(T value) {
    reserve(size_ + 1U);
    new (data() + size_++) T(value);
  }
  template <class... Parts> void emplace_back(Parts&&... parts) {
    push_back(T(std::forward<Parts>(parts)...));
  }
  /// The values must not be its own.
  template <std::contiguous_iterator Iterator>
  void insert(const T* place, Iterator first, Iterator last) {
    T* gap = open_gap(place, static_cast<std::size_t>(last - first));
    for (; first != last; ++first) {
      new (gap++) T(*first);
    }
  }
  void insert(const T* place, T value) { new (open_gap(place, 1)) T(value); }
  void erase(T* first, T* last) { truncate(std::copy(last, end(), first)); }
  void erase(T* place) { erase(place, place + 1); }
  template <class Test> void erase_if(Test&& test) {
    truncate(std::remove_if(begin(), end(), test));
  }
  void truncate(const T* new_end) { size_ = static_cast<std::uint32_t>(new_end - begin()); }
  void clear() { size_ = 0; }

  friend bool operator==(const SmallVector& a, const SmallVector& b) {
    return a.size_ == b.size_ && std::equal(a.begin(), a.end(), b.begin());
  }
  friend std::strong_ordering operator<=>(const SmallVector& a, const SmallVector& b) {
    return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
  }

private:
  [[nodiscard]] bool is_local() const { return capacity_ == Local; }
  void release() {
    if (!is_local()) {
      ::operator delete(storage_.heap);
    }
  }
  void take(SmallVector& other) {
    storage_ = other.storage_;
    size_ = std::exchange(other.size_, 0);
    capacity_ = std::exchange(other.capacity_, Local);
  }
  [[gnu::noinline]] void copy_values(const SmallVector& other) {
    clear();
    insert(end(), other.begin(), other.end());
  }
  [[gnu::noinline]] void grow(std::size_t count) {
    const std::size_t capacity = std::max(count, 2 * std::size_t{capacity_});
    void* room = ::operator new(capacity * sizeof(T));
    std::memcpy(room, static_cast<const void*>(data()), size_ * sizeof(T));
    release();
    storage_.heap = static_cast<T*>(room);
    capacity_ = static_cast<std::uint32_t>(capacity);
  }
  T* open_gap(const T* place, std::size_t count) {
    const auto position = static_cast<std::size_t>(place - begin());
    reserve(size_ + count);
    T* gap = data() + position;
    if (position < size_) {
      std::memmove(static_cast<void*>(gap + count), static_cast<const void*>(gap),
                   (size_ - position) * sizeof(T));
    }
    size_ += static_cast<std::uint32_t>(count);
    return gap;
  }

  union Storage {
    T* heap = nullptr;
    alignas(T) std::array<std::byte, Local * sizeof(T)> local;
  } storage_;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = Local;
};

} // namespace nlgf
