// Large arrays that are not initialised, so that each page is first touched by the thread that fills it.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

namespace pairup::runtime {

/// Aligned to a cache line; a large block is also offered huge pages. Throws std::bad_alloc.
struct Pages {
  struct Release {
    void* block;
    void operator()(void* /*aligned*/) const noexcept;
  };
  using Pointer = std::unique_ptr<void, Release>;
  static Pointer allocate(std::size_t count, std::size_t element_size);
};

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : pages_(Pages::allocate(size, sizeof(T))), size_(size) {}  // NOLINT(*sizeof*)

  [[nodiscard]] T* data() const { return static_cast<T*>(pages_.get()); }
  [[nodiscard]] std::size_t size() const { return pages_ ? size_ : 0; }
  [[nodiscard]] T* begin() const { return data(); }
  [[nodiscard]] T* end() const { return data() + size(); }
  [[nodiscard]] std::span<T> span() const { return {data(), size()}; }
  T& operator[](std::size_t index) const { return data()[index]; }

  [[nodiscard]] std::shared_ptr<const T> share() && {
    const T* const first = data();
    return {std::shared_ptr<void>(std::move(pages_)), first};
  }

 private:
  Pages::Pointer pages_;
  std::size_t size_ = 0;
};

}  // namespace pairup::runtime
