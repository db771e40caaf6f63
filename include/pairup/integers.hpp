// A number for each node.
#pragma once

#include <concepts>
#include <cstddef>
#include <pairup/detail/array.hpp>

namespace pairup {

/// The caller's contiguous integers of any width, not copied: they must outlive the call that reads them.
class Integers {
 public:
  /// None are given.
  Integers() = default;

  template <detail::Contiguous Range, class Value = std::ranges::range_value_t<Range>>
  requires std::integral<Value> &&(sizeof(Value) <= 8) Integers(const Range& values)
      : data_(std::ranges::data(values)),
        size_(std::ranges::size(values)),
        width_(sizeof(Value)),
        signed_(std::is_signed_v<Value>) {}

 private:
  friend struct detail::Access;

  const void* data_ = nullptr;
  std::size_t size_ = 0, width_ = 0;
  bool signed_ = false;
};

}  // namespace pairup
