// Seeded families of graphs, made in parallel. A family, scale and seed give the same graph on any thread count.
#pragma once

#include <cstdint>
#include <pairup/graph.hpp>
#include <span>
#include <string_view>

namespace pairup::generate {

struct Recipe;

struct Family {
  std::string_view name;
  std::string_view summary;
  bool hard;  ///< Built to hurt an engine, where the others resemble real data.
  Graph (*make)(const Recipe&);
};

inline constexpr int least_scale = 1;
inline constexpr int greatest_scale = 32;

[[nodiscard]] std::span<const Family> families();

/// Throws an Error that lists the families if there is none of this name.
[[nodiscard]] const Family& family(std::string_view name);

/// A graph of about 8 * 2^scale edges, or half that in the thin families. It has 64-bit offsets, 32-bit targets and
/// positive double weights; rows are sorted by target, with no loop or repeat. `threads` as in Options.
///
/// Throws Error for an unknown family, or a scale out of range or with more nodes than a graph can have.
[[nodiscard]] Graph make(std::string_view name, int scale, std::uint64_t seed = 1, int threads = 0);

/// The same edges with whole costs from 1 to a million, the heaviest edge being the cheapest.
[[nodiscard]] Graph as_costs(const GraphView& graph);

}  // namespace pairup::generate
