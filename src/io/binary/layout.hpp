// The .pairup format, version 1. docs/formats.md describes it.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace pairup::io::binary {

inline constexpr std::string_view magic = "\x89PAIRUP\n";
inline constexpr std::uint32_t version = 1;

/// The body has one checksum for each so many bytes, so that a part of it can be checked alone.
inline constexpr std::uint64_t chunk_bytes = std::uint64_t{1} << 20;

enum Weights : std::uint32_t { no_weights, int64_weights, double_weights };
enum Flags : std::uint32_t { bipartite = 1, named = 2, numeric_order = 4, all_flags = 7 };

struct Header {
  std::array<char, 8> magic;
  std::uint32_t version;
  std::uint32_t weights;
  std::uint64_t nodes, arcs, left_count, name_bytes;
  std::uint32_t flags;
  std::uint32_t reserved;
  std::uint32_t checksums_checksum;
  std::uint32_t checksum;  // of the bytes before it
};
static_assert(sizeof(Header) == 64);

/// Where each part starts in the body, which follows the header. After the body come its checksums.
struct Sections {
  std::uint64_t offsets = 0, weights, name_starts, targets, name_bytes, end;

  explicit Sections(const Header& header)
      : weights(8 * (header.nodes + 1)),
        name_starts(weights + (header.weights == no_weights ? 0 : 8 * header.arcs)),
        targets(name_starts + ((header.flags & named) != 0 ? 8 * (header.nodes + 1) : 0)),
        name_bytes(targets + 4 * header.arcs),
        end(name_bytes + header.name_bytes) {}

  [[nodiscard]] std::uint64_t chunks() const { return (end + chunk_bytes - 1) / chunk_bytes; }
};

/// CRC-32 as in gzip, carried on from `before`.
[[nodiscard]] std::uint32_t checksum(std::string_view bytes, std::uint32_t before = 0);

/// Throws BadInput on a big-endian machine: the arrays are used as they lie.
void require_little_endian();

}  // namespace pairup::io::binary
