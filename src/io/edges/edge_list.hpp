// Edges as a file lists them, in blocks that lanes add side by side.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <pairup/graph.hpp>
#include <span>
#include <vector>

#include "runtime/buffer.hpp"

namespace pairup::io {

struct Ends {
  Node source, target;
};

/// The bits of a double or an int64_t, whichever the list holds.
using Word = std::uint64_t;

inline Word to_word(double weight) { return std::bit_cast<Word>(weight); }
inline Word to_word(std::int64_t weight) { return std::bit_cast<Word>(weight); }

/// Memory that is handed out piece by piece, to any thread, and freed all at once. Large slabs get huge pages.
class Slabs {
 public:
  template <class T>
  std::span<T> take(std::size_t count) {
    return {static_cast<T*>(take_bytes(count * sizeof(T))), count};
  }

  void clear();

 private:
  void* take_bytes(std::size_t bytes);

  std::mutex mutex_;
  std::vector<runtime::Buffer<std::byte>> slabs_;
  std::size_t used_ = 0;  // of the last slab
  std::size_t total_ = 0;
};

/// One lane's edges on their way into a list. `weights` stays empty if there are none.
struct EdgeDraft {
  std::vector<Ends> ends;
  std::vector<Word> weights;
};

struct EdgeBlock {
  std::span<Ends> ends;
  std::span<Word> weights;
};

class EdgeList {
 public:
  /// Copies the draft and empties it. From any thread; `place` is the block's place among the others.
  void add(std::size_t place, EdgeDraft& draft);

  [[nodiscard]] std::span<EdgeBlock> blocks() { return blocks_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  void clear();

  /// There must be one.
  void drop_first();

  /// none, int64 or float64.
  detail::Element weight = detail::Element::none;

 private:
  Slabs slabs_;
  std::mutex mutex_;
  std::vector<EdgeBlock> blocks_;
  std::uint64_t size_ = 0;
};

}  // namespace pairup::io
