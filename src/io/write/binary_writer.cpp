#include <algorithm>
#include <array>

#include "io/binary/layout.hpp"
#include "io/write/writers.hpp"

namespace pairup::io {
namespace {

template <class T>
std::string_view bytes_of(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

using Body = std::array<std::string_view, 5>;

/// Calls take(bytes) on each section's share of a chunk.
template <class Take>
void for_each_piece(const Body& body, std::uint64_t chunk, Take take) {
  std::uint64_t skip = chunk * binary::chunk_bytes, wanted = binary::chunk_bytes;
  for (const std::string_view section : body) {
    const std::string_view piece = section.substr(std::min<std::uint64_t>(skip, section.size()), wanted);
    skip -= std::min<std::uint64_t>(skip, section.size());
    wanted -= piece.size();
    take(piece);
  }
}

}  // namespace

void write_binary(const Stored& stored, Sink& sink, runtime::Team& team) {
  using namespace binary;
  require_little_endian();
  const Names& names = stored.names;
  Header header{};
  std::ranges::copy(magic, header.magic.begin());
  header.version = version;
  header.weights = stored.weight == detail::Element::none    ? no_weights
                   : stored.weight == detail::Element::int64 ? int64_weights
                                                             : double_weights;
  header.nodes = names.count;
  header.arcs = stored.targets.size();
  header.left_count = names.left_count.value_or(0);
  header.name_bytes = names.numbered() ? 0 : names.starts.back();
  header.flags =
      (names.left_count ? bipartite : 0U) | (names.numbered() ? 0U : named) | (names.numeric ? numeric_order : 0U);

  const Body body{bytes_of(stored.offsets), bytes_of(stored.weights), bytes_of(names.starts), bytes_of(stored.targets),
                  std::string_view(names.bytes, header.name_bytes)};
  std::vector<std::uint32_t> checksums(Sections(header).chunks());
  team.for_blocks(checksums.size(), 1, [&](std::size_t chunk, std::size_t, int) {
    for_each_piece(body, chunk, [&](std::string_view piece) { checksums[chunk] = checksum(piece, checksums[chunk]); });
  });
  const std::string_view header_bytes = bytes_of<Header>({&header, 1}), trailer = bytes_of<std::uint32_t>(checksums);
  header.checksums_checksum = checksum(trailer);
  header.checksum = checksum(header_bytes.substr(0, offsetof(Header, checksum)));

  sink.write(header_bytes);
  for (std::size_t chunk = 0; chunk < checksums.size(); ++chunk) {
    for_each_piece(body, chunk, [&sink](std::string_view piece) { sink.write(piece); });
    sink.report(chunk + 1, checksums.size());
  }
  sink.write(trailer);
}

}  // namespace pairup::io
