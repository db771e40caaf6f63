// A .pairup file in memory. Nothing in it is trusted until it has been checked.
#pragma once

#include <memory>
#include <pairup/io.hpp>
#include <span>
#include <string_view>

#include "graph/fingerprint.hpp"
#include "io/binary/layout.hpp"
#include "io/edges/edge_list.hpp"
#include "io/names/names.hpp"
#include "io/text/byte_stream.hpp"
#include "runtime/team.hpp"

namespace pairup::io::binary {

/// Aligned to eight bytes.
struct Bytes {
  std::string_view view;
  std::shared_ptr<const void> storage;
};

[[nodiscard]] Bytes map_file(const InputFile& file);
[[nodiscard]] Bytes copy_stream(ByteStream& stream);

/// The constructor and every check throw BadInput.
class Image {
 public:
  /// Checks the header and the size.
  explicit Image(Bytes bytes);

  [[nodiscard]] const Header& header() const { return header_; }
  [[nodiscard]] const Sections& sections() const { return sections_; }
  [[nodiscard]] const std::shared_ptr<const void>& storage() const { return bytes_.storage; }

  [[nodiscard]] std::span<const std::uint64_t> offsets() const;
  [[nodiscard]] std::span<const Node> targets() const;
  [[nodiscard]] std::span<const Word> weights() const;
  [[nodiscard]] detail::Element weight_element() const;
  [[nodiscard]] Names names() const;

  void check_chunk(std::uint64_t chunk) const;

  /// That these rows' offsets rise and are in range. Only then may check_rows() be called.
  void check_offsets(Node begin, Node end) const;

  /// That these rows are sorted, in range and finite, with no loops and no edges within a side.
  [[nodiscard]] graph::Fingerprint check_rows(Node begin, Node end) const;

  /// That a name lies within the file. Only then may it be read.
  void check_name_bounds(Node node) const;

  /// That these names are text, each after the one before it.
  void check_names(Node begin, Node end) const;

 private:
  template <class T>
  [[nodiscard]] std::span<const T> section(std::uint64_t begin, std::uint64_t end) const {
    return {reinterpret_cast<const T*>(bytes_.view.data() + sizeof(Header) + begin), (end - begin) / sizeof(T)};
  }

  Bytes bytes_;
  Header header_;
  Sections sections_;
};

/// Checks all of it.
[[nodiscard]] NamedGraph read_binary(Bytes bytes, const ReadOptions& options);

}  // namespace pairup::io::binary
