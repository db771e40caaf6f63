#include "runtime/concatenate.hpp"

#include <catch2/catch.hpp>
#include <pairup/error.hpp>
#include <string>

#include "stress/disturber.hpp"

namespace pairup::testing {
namespace {

constexpr int lanes = 4;

/// Item k gives k % 5 copies of itself. Those from `first_bad` on are refused.
std::vector<std::size_t> repeated(runtime::Team& team, std::size_t count, std::size_t block, std::size_t first_bad) {
  using Piece = std::vector<std::size_t>;
  Piece whole(5 * count);
  whole.resize(runtime::concatenate<Piece>(
      team, count, block,
      [&](std::size_t begin, std::size_t end, int, Piece& piece) {
        piece.clear();
        for (std::size_t item = begin; item < end; ++item) {
          if (item >= first_bad) throw Error(std::to_string(item));
          piece.insert(piece.end(), item % 5, item);
        }
        return piece.size();
      },
      [&](std::size_t, std::size_t, const Piece& piece, runtime::Extent to) {
        std::copy_n(piece.data(), to.size, whole.data() + to.start);
      }));
  return whole;
}

TEST_CASE("Pieces are laid end to end, and the first fault is reported, however the lanes overtake each other",
          "[mishap]") {
  const std::size_t count = GENERATE(0, 1, 100), block = GENERATE(1, 3);
  std::vector<std::size_t> expected;
  for (std::size_t item = 0; item < count; ++item) expected.insert(expected.end(), item % 5, item);
  stress::Disturber disturber(lanes);
  runtime::Team team(lanes, disturber);
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    disturber.plan({.seed = seed, .in_turns = true, .odds = 2 + seed * seed / 8});
    REQUIRE(repeated(team, count, block, count) == expected);
    if (count > seed) REQUIRE_THROWS_WITH(repeated(team, count, block, seed), std::to_string(seed));
  }
}

}  // namespace
}  // namespace pairup::testing
