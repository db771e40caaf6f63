// What released MPI programs rely on. Add to this file, but never change a line of it to make a build pass.
#include <pairup/mpi.h>

#include <catch2/catch.hpp>
#include <concepts>
#include <cstddef>
#include <pairup/mpi.hpp>
#include <vector>

#include "support/signature.hpp"

namespace pairup::mpi {
namespace {

using testing::is;

template <class Element>
using LevelArray = std::span<const Element> (Level::*)() const;
using Ids = const std::vector<std::int64_t>&;

static_assert(std::same_as<Node, std::uint64_t> && unmatched == UINT64_MAX);
static_assert(std::default_initializable<Rows> && std::constructible_from<Rows, Ids, Ids> &&
              std::constructible_from<Rows, Ids, Ids, const std::vector<float>&>);
static_assert(is<Matching (*)(MPI_Comm, const Rows&, const Options&)>(match));
static_assert(is<Level (*)(MPI_Comm, const Rows&, const CoarsenOptions&)>(coarsen));
static_assert(is<void (*)(MPI_Comm, const Rows&)>(validate));

static_assert(is<Node (Matching::*)() const>(&Matching::first_node));
static_assert(is<std::span<const Node> (Matching::*)() const>(&Matching::mates));
static_assert(is<std::uint64_t (Matching::*)() const>(&Matching::size));
static_assert(is<double (Matching::*)() const>(&Matching::weight));
static_assert(is<const Stats& (Matching::*)() const>(&Matching::stats));

static_assert(is<Node (Level::*)() const>(&Level::first_node) && is<Node (Level::*)() const>(&Level::node_count));
static_assert(is<const Rows& (Level::*)() const>(&Level::rows) && is<LevelArray<Node>>(&Level::map));
static_assert(is<LevelArray<std::uint64_t>>(&Level::offsets) && is<LevelArray<Node>>(&Level::targets));
static_assert(is<LevelArray<std::int64_t>>(&Level::integer_weights) && is<LevelArray<double>>(&Level::float_weights));
static_assert(is<LevelArray<std::int64_t>>(&Level::node_weights) && is<LevelArray<std::int64_t>>(&Level::groups));

using CGraph = const pairup_mpi_graph*;
static_assert(is<pairup_status (*)(MPI_Comm, CGraph, const pairup_options*, void*, pairup_result*)>(pairup_mpi_match));
static_assert(
    is<pairup_status (*)(MPI_Comm, CGraph, const pairup_coarsen_options*, pairup_mpi_level**)>(pairup_mpi_coarsen));
static_assert(is<void (*)(pairup_mpi_level*)>(pairup_mpi_level_free));

// C programs are not compiled again, so there the layouts count.
static_assert(sizeof(pairup_mpi_graph) == 40 && offsetof(pairup_mpi_graph, xadj) == 8 &&
              offsetof(pairup_mpi_graph, adjncy) == 16 && offsetof(pairup_mpi_graph, adjwgt) == 24 &&
              offsetof(pairup_mpi_graph, index_type) == 32 && offsetof(pairup_mpi_graph, weight_type) == 36);
static_assert(offsetof(pairup_mpi_level, graph) == 0 && offsetof(pairup_mpi_level, node_weights) == 40 &&
              offsetof(pairup_mpi_level, groups) == 48 && offsetof(pairup_mpi_level, map) == 56);

// Designated initialisers must follow the order of the fields, so these hold both the names and the order.
[[maybe_unused]] void name_every_field(Ids integers) {
  const auto use = [](const auto&...) {};
  use(Options{.threads = 1, .order = {}, .stop = {}, .seed = 1});
  use(Stats{.threads = 1, .rounds = 0, .requests = 0, .drops = 0, .bytes = 0});
  use(CoarsenOptions{.node_weights = integers,
                     .max_node_weight = 1,
                     .groups = integers,
                     .rating = {},
                     .loops = true,
                     .seed = 1,
                     .order = {},
                     .threads = 1,
                     .stop = {}});
}

TEST_CASE("the options across ranks keep their defaults") {
  CHECK((Options().threads == 1 && Options().order == Order::heaviest && Options().seed == 0));
  const CoarsenOptions level;
  CHECK((!level.max_node_weight && level.rating == Rating::weight && !level.loops));
  CHECK((level.seed == 0 && level.order == Order::heaviest && level.threads == 1));
}

}  // namespace
}  // namespace pairup::mpi
