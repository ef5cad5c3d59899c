#pragma once

#include "base/error.h"

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <type_traits>

namespace nlgf {

/// A vector of at most `Capacity` plain values that never allocates.
template <class T, std::size_t Capacity> class InlineVector {
public:
  using value_type = T;

  InlineVector() = default;
  InlineVector(std::initializer_list<T> values) {
    for (const T& value : values) {
      push_back(value);
    }
  }

  void push_back(const T& value) {
    if (size_ == Capacity) {
      refuse_more();
    }
    items_[size_++] = value;
  }
  void erase(std::size_t position) {
    for (std::size_t k = position + 1; k < std::min<std::size_t>(size_, Capacity); ++k) {
      items_[k - 1] = items_[k];
    }
    items_[--size_] = {};
  }
  void clear() { *this = {}; }
  /// Insertion sort: the fastest for a handful of values.
  void sort() {
    for (std::size_t k = 1; k < std::min<std::size_t>(size_, Capacity); ++k) {
      for (std::size_t j = k; j > 0 && items_[j] < items_[j - 1]; --j) {
        std::swap(items_[j], items_[j - 1]);
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  T* begin() { return items_.data(); }
  T* end() { return items_.data() + size_; }
  [[nodiscard]] const T* begin() const { return items_.data(); }
  [[nodiscard]] const T* end() const { return items_.data() + size_; }
  T& operator[](std::size_t position) { return items_[position]; }
  const T& operator[](std::size_t position) const { return items_[position]; }
  [[nodiscard]] const T& back() const { return items_[size_ - 1U]; }

  friend bool operator==(const InlineVector& a, const InlineVector& b) {
    static_assert(std::has_unique_object_representations_v<T>);
    return a.size_ == b.size_ && std::memcmp(a.begin(), b.begin(), sizeof(a.items_)) == 0;
  }
  friend std::strong_ordering operator<=>(const InlineVector& a, const InlineVector& b) {
    return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
  }

private:
  [[noreturn, gnu::noinline]] static void refuse_more() {
    throw Error("more than " + std::to_string(Capacity) +
                " indices, derivatives or gamma matrices in one factor");
  }

  /// Those beyond the size are zero, so that equal vectors have equal bytes.
  std::array<T, Capacity> items_{};
  std::uint8_t size_ = 0;
};

} // namespace nlgf
