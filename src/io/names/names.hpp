// The names of a graph's nodes, in node order.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <pairup/io.hpp>
#include <span>
#include <string>
#include <string_view>

namespace pairup::detail {

struct Names {
  Node count = 0;
  std::optional<Node> left_count{};
  /// Where each name starts in `bytes`, and one more. Empty if each side is simply numbered from 1.
  std::span<const std::uint64_t> starts{};
  const char* bytes = nullptr;
  /// Whether the order is by value rather than by bytes.
  bool numeric = true;
  std::shared_ptr<const void> storage{};

  [[nodiscard]] bool numbered() const { return starts.empty(); }

  /// Unless numbered().
  [[nodiscard]] std::string_view text(Node node) const { return {bytes + starts[node], bytes + starts[node + 1]}; }

  void append(std::string& out, Node node) const;

  /// By binary search. `right` picks the side of a bipartite graph, and is otherwise ignored.
  [[nodiscard]] std::optional<Node> find(std::string_view name, bool right) const;

  /// Throws Error if the file's graph was replaced by one of another size.
  [[nodiscard]] static const Names& of(const NamedGraph& file);
  void give_to(NamedGraph& file) const { file.names_ = std::make_shared<const Names>(*this); }
};

}  // namespace pairup::detail

namespace pairup::io {

using detail::Names;

/// The node order, for two names of one side.
[[nodiscard]] bool name_goes_before(std::string_view a, std::string_view b, bool numeric);

}  // namespace pairup::io
