// The check of points on a line, where very many edges are all but tight.
#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <pairup/pairup.hpp>
#include <random>
#include <vector>

#include "graph/certificate.hpp"
#include "graph/cloud.hpp"
#include "solve/rules.hpp"
#include "verify/dyadic.hpp"
#include "verify/points/line_bound.hpp"
#include "verify/points/witnesses.hpp"

namespace pairup::testing {
namespace {

using detail::verify::Dyadic;
using graph::Wide;

std::vector<double> spread(std::size_t count, double from, double width, std::mt19937_64& random) {
  std::vector<double> values(count);
  for (double& value : values) value = from + width * static_cast<double>(random() >> 11) * 0x1p-53;
  return values;
}

TEST_CASE("the bound on a line is never above a price plus a distance") {
  runtime::Team team(1);
  std::mt19937_64 random(1);
  constexpr Node count = 24;
  int bounds = 0;
  for (int round = 0; round < 600; ++round) {
    // The smallest scales make the squares underflow, and the finest units show each rounding.
    const int scale = std::array{0, 40, -30, -490, -540}.at(random() % 5);
    const double from = std::ldexp(std::array{0.0, -0.5, 1000.0}.at(random() % 3), scale);
    const std::vector<double> values = spread(count, from, std::ldexp(1.0, scale), random);
    const Metric metric = random() % 2 == 0 ? Metric::euclidean : Metric::cityblock;
    const graph::Cloud cloud({.first = MatrixView(values, count, 1), .options = {.metric = metric}}, team);
    const detail::verify::Boxes boxes(cloud, cloud.set(0), team);

    graph::Optimality proof;
    proof.unit = scale - static_cast<int>(random() % 100);
    const double slope = std::array{-1.0, 0.0, 1.0}.at(random() % 3);
    proof.prices = runtime::Buffer<Wide>(count);
    for (Node node = 0; node < count; ++node)
      proof.prices[node] = static_cast<Wide>(std::ldexp(slope * values[node], -proof.unit));
    const auto bound = detail::verify::LineBound::of(cloud, boxes, proof);
    if (!bound) continue;
    ++bounds;

    bool holds = true;
    for (Node node = 0; node < count; ++node) {
      for (Node other = 0; other < count; ++other) {
        boxes.for_boxes_around(other, [&](std::size_t box) {
          const Dyadic least{bound->least_price_and_distance(node, box) - proof.prices[other], proof.unit};
          holds = holds && least.is_at_most(Dyadic::of(cloud.distance(node, other)));
        });
      }
    }
    CAPTURE(round);
    REQUIRE(holds);
  }
  CHECK(bounds > 300);
}

TEST_CASE("two sets that are shifted along a line are checked by a few edges for each point") {
  constexpr std::size_t count = 3000;
  std::mt19937_64 random(2);
  const std::vector<double> treated = spread(count, 0.5, 1, random), controls = spread(2 * count, 0, 1, random);
  const graph::PointSets sets{.first = MatrixView(treated, count, 1), .second = MatrixView(controls, 2 * count, 1)};
  const PointsView points(sets.first, *sets.second);
  runtime::Team team(1);
  const graph::Cloud cloud(sets, team);

  const Request plain{.method = Method::exact, .order = Order::lightest};
  Request with_minimums = plain;
  std::vector<int> capacities(3 * count, 1), minimums(3 * count, 0);
  std::fill_n(capacities.begin(), count, 3);
  std::fill_n(minimums.begin(), count, 1);
  with_minimums.capacity = capacities;
  with_minimums.at_least = minimums;

  for (const Request& request : {plain, with_minimums}) {
    const Solution best = solve(points, request);
    CHECK(check_pairs(points, best.pairs(), request, best.certificate()).optimal);
    const graph::PartnerLimits limits(request.capacity, request.at_least, cloud.node_count(), team);
    const std::optional<Certificate> certificate = best.certificate();
    const detail::verify::Claim claim{detail::solve::goal_of(request), 0, certificate};
    // Without the bound, a treated point would meet every control to which its edge is all but tight.
    CHECK(detail::verify::find_witnesses(cloud, best.pairs(), limits, request.capacity.has_value(), claim, team)
              .edges_met < 200 * count);
  }
}

}  // namespace
}  // namespace pairup::testing
