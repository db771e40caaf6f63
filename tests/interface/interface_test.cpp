// What released programs rely on. Add to this file, but never change a line of it to make a build pass.
#include <pairup/pairup.h>

#include <catch2/catch.hpp>
#include <concepts>
#include <cstddef>
#include <pairup/pairup.hpp>
#include <type_traits>

namespace pairup {
namespace {

using Path = std::filesystem::path;
using Mates = std::span<const Node>;
using Strings = std::vector<std::string>;

/// Compiles only if `pointer` is a pointer to a function or member of just this type.
template <class Pointer>
constexpr bool is(std::type_identity_t<Pointer> /*pointer*/) {
  return true;
}

template <class... Enums>
constexpr bool count_from_zero(Enums... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

static_assert(std::same_as<Node, std::uint32_t> && unmatched == 0xffffffff);
static_assert(std::derived_from<Error, std::runtime_error> && std::derived_from<Cancelled, std::runtime_error>);
static_assert(count_from_zero(Order::heaviest, Order::magnitude, Order::lightest));
static_assert(count_from_zero(Engine::mailbox, Engine::protocol, Engine::sequential));
static_assert(count_from_zero(Message::Kind::request, Message::Kind::drop));
static_assert(count_from_zero(Outcome::within_gap, Outcome::stalled));
static_assert(count_from_zero(Repeats::automatic, Repeats::max, Repeats::min, Repeats::sum));
static_assert(count_from_zero(Format::automatic, Format::matrix_market, Format::metis, Format::dimacs, Format::table,
                              Format::pairup));

static_assert(is<Matching (*)(const GraphView&, const Options&)>(match));
static_assert(is<Improvement (*)(const GraphView&, const Matching&, const ImproveOptions&)>(improve));
static_assert(is<Report (*)(const GraphView&, Mates, Order)>(verify));
static_assert(is<void (*)(const GraphView&)>(validate));
static_assert(is<NamedGraph (*)(const Path&, const ReadOptions&)>(read_graph));
static_assert(is<Strings (*)(const Path&, const NamedGraph&, const WriteOptions&)>(write_graph));

static_assert(std::convertible_to<const Graph&, GraphView> && std::default_initializable<Graph>);
static_assert(is<Node (GraphView::*)() const>(&GraphView::node_count));
static_assert(is<std::uint64_t (GraphView::*)() const>(&GraphView::arc_count));
static_assert(is<std::uint64_t (GraphView::*)(Node) const>(&GraphView::offset));
static_assert(is<Node (GraphView::*)(std::uint64_t) const>(&GraphView::target));
static_assert(is<double (GraphView::*)(std::uint64_t) const>(&GraphView::weight));

static_assert(std::copyable<Matching> && std::default_initializable<Matching>);
static_assert(is<Matching (*)(const GraphView&, Mates, Order)>(Matching::from_mates));
static_assert(is<Mates (Matching::*)() const>(&Matching::mates));
static_assert(is<std::size_t (Matching::*)() const>(&Matching::size));
static_assert(is<double (Matching::*)() const>(&Matching::weight));
static_assert(is<const Stats& (Matching::*)() const>(&Matching::stats));

static_assert(std::constructible_from<NamedGraph, const GraphView&, const ReadOptions&>);
static_assert(is<Graph NamedGraph::*>(&NamedGraph::graph) && is<Ignored NamedGraph::*>(&NamedGraph::ignored));
static_assert(is<Strings NamedGraph::*>(&NamedGraph::warnings));
static_assert(is<std::string (NamedGraph::*)(Node) const>(&NamedGraph::name));
static_assert(is<std::optional<Node> (NamedGraph::*)() const>(&NamedGraph::left_count));
static_assert(is<std::uint64_t (NamedGraph::*)() const>(&NamedGraph::edge_count));

// Designated initialisers must follow the order of the fields, so these hold both the names and the order.
[[maybe_unused]] void name_every_field() {
  const auto use = [](const auto&...) {};
  use(Options{.threads = 0, .engine = {}, .order = {}, .stop = {}, .trace = [](const Message&) {}});
  use(ImproveOptions{.threads = 0, .gap = 0.5, .order = {}, .stop = {}});
  use(Message{.kind = {}, .from = 0, .to = 0}, Stats{.threads = 0, .requests = 0, .drops = 0});
  use(Report{.valid = true, .maximal = true, .greedy = true, .weight = 0.5, .fault = ""});
  use(Improvement{.matching = {}, .upper_bound = 0.5, .prices = {0.5}, .outcome = {}});
  use(Ignored{.loops = 0, .repeats = 0, .non_positive = 0});
  use(ReadOptions{.threads = 0,
                  .format = {},
                  .order = {},
                  .repeats = {},
                  .bipartite = true,
                  .columns = {"a"},
                  .header = true,
                  .delimiter = ',',
                  .decimal = '.',
                  .encoding = "",
                  .stop = {},
                  .progress = Progress()});
  use(WriteOptions{
      .threads = 0, .format = {}, .renumber = true, .raw_names = true, .stop = {}, .progress = Progress()});
}

static_assert(std::same_as<Progress, std::function<void(std::uint64_t, std::uint64_t)>>);

// C programs are not compiled again, so there the numbers and the layouts count.
static_assert(count_from_zero(PAIRUP_OK, PAIRUP_BAD_INPUT, PAIRUP_OUT_OF_MEMORY, PAIRUP_FAILED));
static_assert(count_from_zero(0, PAIRUP_INT32, PAIRUP_UINT32, PAIRUP_INT64, PAIRUP_UINT64, PAIRUP_FLOAT,
                              PAIRUP_DOUBLE));
static_assert(count_from_zero(PAIRUP_HEAVIEST, PAIRUP_MAGNITUDE, PAIRUP_LIGHTEST));
static_assert(count_from_zero(PAIRUP_MAILBOX, PAIRUP_PROTOCOL, PAIRUP_SEQUENTIAL));
static_assert(offsetof(pairup_options, threads) == 4 && offsetof(pairup_options, engine) == 8 &&
              offsetof(pairup_options, order) == 12);
static_assert(offsetof(pairup_improve_options, threads) == 4 && offsetof(pairup_improve_options, gap) == 8 &&
              offsetof(pairup_improve_options, order) == 16);
static_assert(sizeof(pairup_result) == 24 && offsetof(pairup_result, weight) == 8 &&
              offsetof(pairup_result, upper_bound) == 16);
static_assert(sizeof(void*) != 8 ||
              (sizeof(pairup_graph) == 48 && offsetof(pairup_graph, offsets) == 8 &&
               offsetof(pairup_graph, targets) == 16 && offsetof(pairup_graph, weights) == 24 &&
               offsetof(pairup_graph, offset_type) == 32 && offsetof(pairup_graph, target_type) == 36));
static_assert(is<pairup_status (*)(const pairup_graph*, const pairup_options*, void*, pairup_result*)>(pairup_match));
static_assert(is<pairup_status (*)(const pairup_graph*, const pairup_improve_options*, void*, double*, pairup_result*)>(
    pairup_improve));
static_assert(is<pairup_status (*)(const pairup_graph*)>(pairup_validate) && is<const char* (*)()>(pairup_last_error));

TEST_CASE("the options keep their defaults") {
  const Options options;
  CHECK((options.threads == 0 && options.engine == Engine::mailbox && options.order == Order::heaviest));
  const ImproveOptions improving;
  CHECK((improving.threads == 0 && improving.gap == 0.005 && improving.order == Order::heaviest));
  const ReadOptions reading;
  CHECK((reading.threads == 0 && reading.format == Format::automatic && reading.order == Order::heaviest));
  CHECK((reading.repeats == Repeats::automatic && !reading.bipartite && !reading.header));
  const WriteOptions writing;
  CHECK((writing.threads == 0 && writing.format == Format::automatic && !writing.renumber && !writing.raw_names));
}

}  // namespace
}  // namespace pairup
