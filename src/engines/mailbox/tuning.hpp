// The thresholds and choices of the mailbox engine. Any values give the same pairs; tests vary them to reach every
// path.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace pairup::engines::mailbox {

/// How the nodes start. plan.cpp chooses, and run.cpp has the reasons.
enum class Plan {
  regions,      ///< Neighbours are near in memory: each lane settles stretches of nodes alone.
  turns,        ///< Near, and tied: the nodes post in order.
  waves,        ///< Far apart: all ask, and then all that were dropped.
  heavy_first,  ///< Far apart, in long rows: the dropped ask again by the weight of their first request.
  top_class,    ///< Most rows tie for one greatest weight. Tried before one of the others; see top_class.hpp.
};

/// Every count may be as low as 1.
struct Tuning {
  std::uint32_t block = 16384;          ///< Nodes that start before any of them asks again.
  std::uint32_t batch = 512;            ///< Nodes whose requests are chosen together, and that a lane keeps to itself.
  std::uint32_t regions_per_lane = 16;  ///< A lane's share of the nodes, over the smallest region.
  std::uint32_t long_row = 64;         ///< A row of this many arcs gets a shortlist once it has been scanned too often.
  std::uint8_t patience = 4;           ///< That often; under 255.
  std::uint32_t shortlist = 16;        ///< The length of a first shortlist.
  std::optional<Plan> plan{};          ///< By default, chosen from a sample of the rows.
  std::string_view instruction_set{};  ///< One of instruction_sets(); by default the fastest.
};

}  // namespace pairup::engines::mailbox
