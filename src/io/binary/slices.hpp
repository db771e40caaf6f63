// Reads part of a .pairup file, checking only the chunks that it touches.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <pairup/graph.hpp>
#include <span>
#include <string>

namespace pairup::io {

/// Consecutive rows, valid while their file is open. They are sorted, in range and finite, with no loops or repeats.
struct RowSlice {
  /// One for each row and one more, counted from the file's first arc: subtract offsets[0] to index the two below.
  std::span<const std::uint64_t> offsets;
  std::span<const Node> targets;
  /// int64, float64 or none. Signs are as stored, so match in the order that is wanted.
  detail::Array weights;
};

/// Every call throws Error if what it reads is damaged. For one thread at a time.
class BinarySlices {
 public:
  /// Whether this is a regular file that starts as a .pairup file does.
  [[nodiscard]] static bool recognises(const std::filesystem::path& path);

  explicit BinarySlices(const std::filesystem::path& path);
  ~BinarySlices();
  BinarySlices(const BinarySlices&) = delete;
  BinarySlices& operator=(const BinarySlices&) = delete;

  [[nodiscard]] Node node_count() const;
  [[nodiscard]] std::uint64_t arc_count() const;
  [[nodiscard]] std::optional<Node> left_count() const;

  /// The arcs before a node's row, for cutting the rows into even shares. `node` may be node_count().
  [[nodiscard]] std::uint64_t offset(Node node);
  [[nodiscard]] RowSlice rows(Node begin, Node end);
  [[nodiscard]] std::string name(Node node);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pairup::io
