// What the readers refuse to go past. Each is far above real use.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pairup::io::limits {

/// Of a line, or of a row with line ends in quotes.
inline constexpr std::size_t line_bytes = std::size_t{16} << 20;

/// A METIS line lists all of a node's edges.
inline constexpr std::size_t metis_line_bytes = std::size_t{1} << 30;

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::uint64_t free_nodes = 1 << 10;  // or a fuzzer would spend its time on empty rows
#else
inline constexpr std::uint64_t free_nodes = 1 << 25;
#endif

/// A node with no edge takes memory but no room in the file, so a header alone may claim only so many.
constexpr std::uint64_t declared_nodes(std::uint64_t entries) { return free_nodes + 16 * entries; }

/// Edge lists pack by a factor of 3 to 20; a bomb by 1,000.
constexpr std::uint64_t unpacked_bytes(std::uint64_t packed) { return (std::uint64_t{256} << 20) + 100 * packed; }

}  // namespace pairup::io::limits
