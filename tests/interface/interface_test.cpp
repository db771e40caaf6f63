// What released programs rely on. Add to this file, but never change a line of it to make a build pass.
#include <pairup/pairup.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <concepts>
#include <cstddef>
#include <pairup/pairup.hpp>
#include <type_traits>

#include "support/signature.hpp"

namespace pairup {
namespace {

using Path = std::filesystem::path;
using Mates = std::span<const Node>;
using Strings = std::vector<std::string>;

using testing::is;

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

// The optimum, assignment, capacities and coarsening.
static_assert(count_from_zero(0, 1, 2, 3, 4, 5, Format::matrix, Format::sif));
static_assert(count_from_zero(Missing::error, Missing::skip));
static_assert(count_from_zero(Rating::weight, Rating::expansion, Rating::normalized_cut, Rating::diagonal));
static_assert(count_from_zero(Leftovers::alone, Leftovers::two_hop, Leftovers::join));

static_assert(is<Optimum (*)(const GraphView&, const ExactOptions&)>(match_exact));
static_assert(is<Optimum (*)(const MatrixView&, const ExactOptions&)>(assign));
static_assert(is<Verdict (*)(const GraphView&, Mates, const CheckOptions&)>(check));
static_assert(is<Certificate (*)(const Path&)>(read_certificate));
static_assert(is<void (*)(const Certificate&, const Path&)>(write_certificate));
static_assert(is<BMatching (*)(const GraphView&, const Capacities&, const Options&)>(b_match));
static_assert(is<BMatching (*)(const GraphView&, const Capacities&, const ExactOptions&)>(b_match_exact));
static_assert(
    is<Verdict (*)(const GraphView&, const Capacities&, std::span<const Pair>, const CheckOptions&)>(b_check));
static_assert(is<Level (*)(const GraphView&, const CoarsenOptions&)>(coarsen));
static_assert(is<Level (*)(const GraphView&, const Integers&, const CoarsenOptions&)>(contract));

static_assert(std::semiregular<Certificate> && std::constructible_from<Certificate, const Improvement&>);
static_assert(is<bool (Certificate::*)() const>(&Certificate::claims_optimum) && std::derived_from<Verdict, Report>);
static_assert(std::constructible_from<MatrixView, const std::vector<float>&, std::size_t, std::size_t> &&
              std::constructible_from<MatrixView, const std::int64_t*, std::size_t, std::size_t>);
static_assert(is<std::size_t (MatrixView::*)() const>(&MatrixView::rows) &&
              is<std::size_t (MatrixView::*)() const>(&MatrixView::columns));
static_assert(std::convertible_to<int, Capacities> && std::convertible_to<const std::vector<short>&, Capacities> &&
              std::convertible_to<std::span<const std::uint64_t>, Integers>);
static_assert(std::same_as<Pair, std::array<Node, 2>> && std::semiregular<BMatching>);
static_assert(is<Mates (BMatching::*)(Node) const>(&BMatching::partners));
static_assert(is<std::vector<Pair> (BMatching::*)() const>(&BMatching::pairs));
static_assert(is<std::size_t (BMatching::*)() const>(&BMatching::size));
static_assert(is<double (BMatching::*)() const>(&BMatching::weight));
static_assert(is<const Stats& (BMatching::*)() const>(&BMatching::stats));
static_assert(is<const Certificate& (BMatching::*)() const>(&BMatching::certificate));
static_assert(is<bool Verdict::*>(&Verdict::certified) && is<bool Verdict::*>(&Verdict::optimal) &&
              is<double Verdict::*>(&Verdict::upper_bound) && is<std::string Verdict::*>(&Verdict::certificate_fault));

[[maybe_unused]] void name_every_further_field(const Graph& graph, std::vector<int>& ids, std::span<float> weights) {
  const auto use = [](const auto&...) {};
  use(Options{.trace = {}, .seed = 1}, ReadOptions{.progress = {}, .missing = {}, .threshold = 0.5});
  use(ReadOptions{.threshold = 0.5, .names = "paper", .skip = {"lat", "lon"}, .one_set = true});
  static_assert(is<std::string (NamedGraph::*)() const>(&NamedGraph::reading));
  use(Ignored{.non_positive = 0, .missing = 0, .beyond_threshold = 0});
  use(ExactOptions{.threads = 0, .order = {}, .most_pairs = true, .stop = {}, .progress = Progress()});
  use(Optimum{.matching = {}, .certificate = {}});
  use(CheckOptions{.threads = 0, .order = {}, .seed = 1, .most_pairs = true, .certificate = Certificate(), .stop = {}});
  use(CoarsenOptions{.node_weights = ids,
                     .max_node_weight = 1,
                     .groups = ids,
                     .rating = {},
                     .leftovers = {},
                     .loops = true,
                     .seed = 1,
                     .order = {},
                     .threads = 0,
                     .stop = {}});
  use(Level{.graph = graph, .node_weights = std::vector<std::int64_t>(), .map = std::vector<Node>()});
  graph.copy_to(ids, ids);
  graph.copy_to(ids, ids, weights);
}

/// Whether these offsets are just those.
constexpr bool at(std::initializer_list<std::size_t> offsets, std::initializer_list<std::size_t> expected) {
  return sizeof(void*) != 8 || std::ranges::equal(offsets, expected);
}

static_assert(count_from_zero(PAIRUP_BY_WEIGHT, PAIRUP_BY_EXPANSION, PAIRUP_BY_NORMALIZED_CUT, PAIRUP_BY_DIAGONAL));
static_assert(count_from_zero(PAIRUP_ALONE, PAIRUP_TWO_HOP, PAIRUP_JOIN));
static_assert(offsetof(pairup_options, seed) == 16);
static_assert(at({offsetof(pairup_matrix, type), offsetof(pairup_matrix, values), offsetof(pairup_matrix, rows),
                  offsetof(pairup_matrix, columns)},
                 {4, 8, 16, 24}));
static_assert(at({offsetof(pairup_exact_options, threads), offsetof(pairup_exact_options, order),
                  offsetof(pairup_exact_options, most_pairs), offsetof(pairup_exact_options, certificate),
                  offsetof(pairup_exact_options, seed)},
                 {4, 8, 12, 16, 24}));
static_assert(at({offsetof(pairup_verdict, valid), offsetof(pairup_verdict, maximal), offsetof(pairup_verdict, greedy),
                  offsetof(pairup_verdict, certified), offsetof(pairup_verdict, optimal),
                  offsetof(pairup_verdict, weight), offsetof(pairup_verdict, upper_bound)},
                 {4, 8, 12, 16, 20, 24, 32}));
static_assert(at({offsetof(pairup_capacities, type), offsetof(pairup_capacities, each),
                  offsetof(pairup_capacities, all)},
                 {4, 8, 16}));
static_assert(at({offsetof(pairup_coarsen_options, threads), offsetof(pairup_coarsen_options, node_weights),
                  offsetof(pairup_coarsen_options, groups), offsetof(pairup_coarsen_options, max_node_weight),
                  offsetof(pairup_coarsen_options, seed), offsetof(pairup_coarsen_options, integer_type),
                  offsetof(pairup_coarsen_options, rating), offsetof(pairup_coarsen_options, leftovers),
                  offsetof(pairup_coarsen_options, loops), offsetof(pairup_coarsen_options, order)},
                 {4, 8, 16, 24, 32, 40, 44, 48, 52, 56}));
static_assert(at({offsetof(pairup_level, weight_type), offsetof(pairup_level, offsets), offsetof(pairup_level, targets),
                  offsetof(pairup_level, weights), offsetof(pairup_level, node_weights), offsetof(pairup_level, map),
                  offsetof(pairup_level, node_count)},
                 {4, 8, 16, 24, 32, 40, 48}));

template <class... Arguments>
using CCall = pairup_status (*)(Arguments...);
using CGraph = const pairup_graph*;
using CExact = const pairup_exact_options*;
using CCapacities = const pairup_capacities*;

static_assert(is<CCall<CGraph, CExact, void*, pairup_result*>>(pairup_match_exact));
static_assert(is<CCall<const pairup_matrix*, CExact, std::int64_t*, pairup_result*>>(pairup_assign));
static_assert(is<CCall<CGraph, CExact, const void*, pairup_verdict*>>(pairup_check));
static_assert(
    is<CCall<CGraph, CCapacities, const pairup_options*, void*, std::int64_t, pairup_result*>>(pairup_b_match));
static_assert(is<CCall<CGraph, CCapacities, CExact, void*, std::int64_t, pairup_result*>>(pairup_b_match_exact));
static_assert(is<CCall<CGraph, CCapacities, CExact, const void*, std::int64_t, pairup_verdict*>>(pairup_b_check));
static_assert(is<CCall<CGraph, const pairup_coarsen_options*, pairup_level*>>(pairup_coarsen));
static_assert(is<CCall<CGraph, const void*, const pairup_coarsen_options*, pairup_level*>>(pairup_contract));

static_assert(count_from_zero(Method::greedy, Method::improve, Method::exact));
static_assert(count_from_zero(Error::Kind::bad_input, Error::Kind::bad_option, Error::Kind::bad_file,
                              Error::Kind::not_finite, Error::Kind::not_symmetric, Error::Kind::odd_cycle,
                              Error::Kind::overflow));
static_assert(std::convertible_to<Graph, Input> && std::convertible_to<MatrixView, Input>);
static_assert(is<Solution (*)(const Input&, const Request&)>(solve));
static_assert(is<Verdict (*)(const Input&, std::span<const Pair>, const Request&, const std::optional<Certificate>&)>(
    check_pairs));
static_assert(is<std::vector<Pair> (Solution::*)() const>(&Solution::pairs));
static_assert(is<std::vector<double> (Solution::*)() const>(&Solution::weights));
static_assert(is<std::vector<double> (Solution::*)() const>(&Solution::duals));
static_assert(is<std::vector<Node> (Solution::*)() const>(&Solution::short_nodes));
static_assert(is<Mates (Solution::*)(Node) const>(&Solution::partners));
static_assert(is<const Certificate& (Solution::*)() const>(&Solution::certificate));
static_assert(is<std::optional<Outcome> (Solution::*)() const>(&Solution::outcome));
static_assert(is<std::string_view (Error::*)() const>(&Error::option) && is<Mates (Error::*)() const>(&Error::nodes));

static_assert(is<CCall<const pairup_input*, const pairup_request*, pairup_solution*>>(pairup_solve));
static_assert(PAIRUP_CANCELLED == 4 && count_from_zero(PAIRUP_GREEDY, PAIRUP_IMPROVE, PAIRUP_EXACT));
static_assert(at({offsetof(pairup_input, graph), offsetof(pairup_input, matrix), offsetof(pairup_input, bipartite)},
                 {8, 16, 24}));
static_assert(at({offsetof(pairup_input, points), offsetof(pairup_points, metric), offsetof(pairup_points, first),
                  offsetof(pairup_points, second), offsetof(pairup_points, groups), offsetof(pairup_points, threshold)},
                 {32, 4, 8, 16, 24, 32}));
static_assert(count_from_zero(PAIRUP_EUCLIDEAN, PAIRUP_SQEUCLIDEAN, PAIRUP_CITYBLOCK, PAIRUP_COSINE, PAIRUP_MAHALANOBIS,
                              PAIRUP_HAVERSINE));
static_assert(at({offsetof(pairup_bipartite, offset_type), offsetof(pairup_bipartite, rows),
                  offsetof(pairup_bipartite, offsets)},
                 {4, 16, 32}));
static_assert(at({offsetof(pairup_request, at_least), offsetof(pairup_request, cost_limit),
                  offsetof(pairup_solution, precision_lost)},
                 {64, 72, 72}));
static_assert(at({offsetof(pairup_request, method), offsetof(pairup_request, order),
                  offsetof(pairup_request, most_pairs), offsetof(pairup_request, capacity),
                  offsetof(pairup_request, threads), offsetof(pairup_request, engine), offsetof(pairup_request, seed),
                  offsetof(pairup_request, gap), offsetof(pairup_request, certificate), offsetof(pairup_request, stop)},
                 {4, 8, 12, 16, 24, 28, 32, 40, 48, 56}));
static_assert(at({offsetof(pairup_solution, max_pairs), offsetof(pairup_solution, pairs),
                  offsetof(pairup_solution, weights), offsetof(pairup_solution, duals),
                  offsetof(pairup_solution, pair_count), offsetof(pairup_solution, weight),
                  offsetof(pairup_solution, upper_bound), offsetof(pairup_solution, outcome),
                  offsetof(pairup_solution, has_duals)},
                 {8, 16, 24, 32, 40, 48, 56, 64, 68}));

// Sparse rows, points, stopping and the version.
using Ids = const std::vector<int>&;
static_assert(std::constructible_from<BipartiteView, Ids, Ids, std::size_t> &&
              std::constructible_from<BipartiteView, Ids, Ids, const std::vector<double>&, std::size_t>);
static_assert(is<std::size_t (BipartiteView::*)() const>(&BipartiteView::rows) &&
              is<std::size_t (BipartiteView::*)() const>(&BipartiteView::columns));
static_assert(count_from_zero(Metric::euclidean, Metric::sqeuclidean, Metric::cityblock, Metric::cosine,
                              Metric::mahalanobis, Metric::haversine));
static_assert(std::constructible_from<PointsView, MatrixView> &&
              std::constructible_from<PointsView, MatrixView, PointsOptions> &&
              std::constructible_from<PointsView, MatrixView, MatrixView, PointsOptions>);
static_assert(std::convertible_to<BipartiteView, Input> && std::convertible_to<PointsView, Input>);
static_assert(std::semiregular<Solution> && is<std::size_t (Solution::*)() const>(&Solution::size));
static_assert(is<double (Solution::*)() const>(&Solution::weight) &&
              is<double (Solution::*)() const>(&Solution::upper_bound));
static_assert(is<bool (Solution::*)() const>(&Solution::precision_lost) &&
              is<const Stats& (Solution::*)() const>(&Solution::stats));
static_assert(is<Error::Kind (Error::*)() const>(&Error::kind));

[[maybe_unused]] void name_the_fields_of_points_and_minimums(Ids labels, StopSource& source) {
  const auto use = [](const auto&...) {};
  use(PointsOptions{.metric = {}, .groups = labels, .threshold = 0.5});
  use(Request{.stop = source.get_token(), .progress = {}, .at_least = labels, .cost_limit = 0.5});
  use(StopToken().stop_requested(), source.request_stop(), source.stop_requested());
}

static_assert(PAIRUP_VERSION >= 300 && PAIRUP_VERSION_MAJOR + PAIRUP_VERSION_MINOR + PAIRUP_VERSION_PATCH > 0);

static_assert(PAIRUP_DEFAULT == -1 && count_from_zero(PAIRUP_NO_OUTCOME, PAIRUP_WITHIN_GAP, PAIRUP_STALLED));
static_assert(count_from_zero(PAIRUP_ERROR_NONE, PAIRUP_ERROR_BAD_INPUT, PAIRUP_ERROR_BAD_OPTION, PAIRUP_ERROR_BAD_FILE,
                              PAIRUP_ERROR_NOT_FINITE, PAIRUP_ERROR_NOT_SYMMETRIC, PAIRUP_ERROR_ODD_CYCLE,
                              PAIRUP_ERROR_OVERFLOW));
static_assert(at({offsetof(pairup_bipartite, target_type), offsetof(pairup_bipartite, weight_type),
                  offsetof(pairup_bipartite, columns), offsetof(pairup_bipartite, targets),
                  offsetof(pairup_bipartite, weights)},
                 {8, 12, 24, 40, 48}));
static_assert(is<CCall<const pairup_input*, const pairup_request*, const std::int64_t*, std::int64_t, pairup_verdict*>>(
    pairup_check_pairs));
static_assert(is<pairup_stop* (*)()>(pairup_stop_new) && is<void (*)(pairup_stop*)>(pairup_stop_trigger) &&
              is<void (*)(pairup_stop*)>(pairup_stop_free));
static_assert(is<int (*)()>(pairup_last_error_kind) && is<std::int64_t (*)(int)>(pairup_last_error_node) &&
              is<const char* (*)()>(pairup_last_error_option));

TEST_CASE("points and minimums keep their defaults") {
  CHECK((PointsOptions().metric == Metric::euclidean && !PointsOptions().threshold));
  CHECK((!Request().at_least && !Request().cost_limit && !Request().start && !Request().trace));
}

TEST_CASE("a request keeps its fields, their order and their defaults") {
  const Request asked{.method = Method::greedy,
                      .order = Order::heaviest,
                      .most_pairs = false,
                      .capacity = {},
                      .threads = 0,
                      .engine = {},
                      .seed = 0,
                      .trace = {},
                      .gap = {},
                      .start = {},
                      .stop = {},
                      .progress = {}};
  const Request unasked;
  CHECK((unasked.method == asked.method && unasked.order == asked.order && unasked.threads == asked.threads));
  CHECK((!unasked.most_pairs && !unasked.capacity && !unasked.engine && unasked.seed == 0 && !unasked.gap));
}

TEST_CASE("the options of the solvers, the check and coarsening keep their defaults") {
  CHECK((Options().seed == 0 && ReadOptions().missing == Missing::error && !ReadOptions().threshold));
  CHECK((ReadOptions().names.empty() && ReadOptions().skip.empty() && !ReadOptions().one_set));
  const ExactOptions solving;
  CHECK((solving.threads == 0 && solving.order == Order::heaviest && !solving.most_pairs));
  const CheckOptions checking;
  CHECK((checking.threads == 0 && checking.order == Order::heaviest && checking.seed == 0 && !checking.most_pairs));
  const CoarsenOptions level;
  CHECK((!level.max_node_weight && level.rating == Rating::weight && level.leftovers == Leftovers::alone));
  CHECK((!level.loops && level.seed == 0 && level.order == Order::heaviest && level.threads == 0));
}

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
