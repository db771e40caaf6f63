// Seeded properties: the builder and the readers against plain serial code, and round trips.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <fstream>
#include <map>
#include <pairup/error.hpp>
#include <random>
#include <set>

#include "io/edges/fold.hpp"
#include "io/fuzz/check_input.hpp"
#include "io/names/names.hpp"
#include "io/read.hpp"
#include "io/reading.hpp"
#include "io/text/csv.hpp"
#include "support/scratch.hpp"

using namespace pairup;
using namespace pairup::testing;
using Catch::Contains;
using Random = std::mt19937_64;

namespace {

template <class Id, class Weight>
void check_from_edges(Node nodes, std::size_t count) {
  Random random(nodes + count);
  std::vector<Id> sources, targets;
  std::vector<Weight> weights;
  std::vector<std::tuple<Node, Node, double>> expected, built;
  for (std::size_t edge = 0; edge < count; ++edge) {
    const auto source = static_cast<Node>(edge % 3 == 0 ? nodes - 1 : random() % nodes);
    const auto target = static_cast<Node>(random() % nodes);
    sources.push_back(source);
    targets.push_back(target);
    weights.push_back(static_cast<Weight>(random() % 1000) - 5);
    if (source == target) continue;
    expected.emplace_back(source, target, weights.back());
    expected.emplace_back(target, source, weights.back());
  }
  std::stable_sort(expected.begin(), expected.end(), [](auto& a, auto& b) { return std::get<0>(a) < std::get<0>(b); });
  const Graph graph = Graph::from_edges(nodes, sources, targets, weights);
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (std::uint64_t arc = graph.offset(node); arc < graph.offset(node + 1); ++arc) {
      built.emplace_back(node, graph.target(arc), graph.weight(arc));
    }
  }
  CHECK(graph.node_count() == nodes);
  CHECK((built == expected));
  CHECK(Graph::from_edges(nodes, sources, targets).arc_count() == expected.size());
}

std::string random_name(Random& random, unsigned style) {
  if (style == 0) return std::to_string(random() % 30);
  if (style == 1) return std::to_string(static_cast<std::int64_t>(random()) >> (random() % 64));
  static const std::array<const char*, 20> pieces{"a",
                                                  "B",
                                                  "7",
                                                  "0",
                                                  " ",
                                                  ",",
                                                  ";",
                                                  "\t",
                                                  "\"",
                                                  "\n",
                                                  "\r",
                                                  "#",
                                                  "%",
                                                  "=",
                                                  "-",
                                                  "'",
                                                  "{",
                                                  "\xc3\xa9",
                                                  "shared_prefix_",
                                                  "source"};
  std::string name;
  for (std::uint64_t count = 1 + random() % 3; count != 0; --count) name += pieces[random() % pieces.size()];
  return name;
}

struct Table {
  std::string text = "source,target,weight\n";
  std::string edges;  // by the rules, worked out the slow way
};

Table random_table(Random& random, std::size_t name_count, std::size_t rows, bool bipartite) {
  std::vector<std::string> names(name_count);
  const auto style = static_cast<unsigned>(random() % 3);
  for (std::string& name : names) name = random_name(random, style);
  Table table;
  std::vector<std::tuple<std::string, std::string, double>> listed;
  bool numeric = true;
  for (; rows != 0; --rows) {
    const auto& [source, target, weight] = listed.emplace_back(
        names[random() % name_count], names[random() % name_count], static_cast<double>(random() % 2001) / 7 - 9);
    io::append_field(table.text, source, false);
    io::append_field(table.text += ',', target, false);
    table.text += fmt::format(",{}{}", weight, std::array{"\n", "\r\n", "\r"}[random() % 3]);
    numeric = numeric && io::is_plain_integer(source) && io::is_plain_integer(target);
  }
  using Key = std::pair<long long, std::string>;
  std::map<std::pair<Key, Key>, double> heaviest;
  for (const auto& [source, target, weight] : listed) {
    Key low{numeric ? std::stoll(source) : 0, source}, high{numeric ? std::stoll(target) : 0, target};
    if (!bipartite && high < low) std::swap(low, high);
    if (!bipartite && low == high) continue;
    double& kept = heaviest.try_emplace({low, high}, weight).first->second;
    kept = std::max(kept, weight);
  }
  for (const auto& [ends, weight] : heaviest) {
    table.edges +=
        fmt::format("{}{}-{}:{}", table.edges.empty() ? "" : " ", ends.first.second, ends.second.second, weight);
  }
  return table;
}

}  // namespace

TEST_CASE("from_edges lists each edge from both ends, in the order given") {
  check_from_edges<std::int32_t, float>(0, 0);
  check_from_edges<std::int32_t, float>(7, 30);
  check_from_edges<std::uint64_t, std::int32_t>(4096, 40'000);
  check_from_edges<std::uint32_t, double>(200'000, 100);
  check_from_edges<std::int64_t, std::int64_t>(1000, 70'000);
}

TEST_CASE("from_edges names the first fault") {
  const std::vector<int> ids{0, 1, 2};
  CHECK_THROWS_WITH(Graph::from_edges(2, ids, ids), Contains("sources[2] is 2") && Contains("subtract 1"));
  CHECK_THROWS_WITH(Graph::from_edges(4'000'000'000, ids, std::vector{0, -2'000'000'000, -1}),
                    Contains("targets[1] is -2000000000"));
  CHECK_THROWS_WITH(Graph::from_edges(3, ids, std::vector<std::int64_t>{0, 1, 1LL << 32}), Contains("4294967296"));
  CHECK_THROWS_WITH(Graph::from_edges(3, ids, std::vector{0}), Contains("1 targets for 3 sources"));
  CHECK_THROWS_WITH(Graph::from_edges(3, ids, ids, std::vector{1.0}), Contains("1 weights for 3 edges"));
  CHECK_THROWS_WITH(Graph::from_edges(3, ids, ids, std::vector{1.0F, NAN, 1.0F}), Contains("weights[1] is nan"));
  CHECK_THROWS_WITH(Graph::from_edges(1ULL << 32, ids, ids), Contains("more than the limit"));
}

TEST_CASE("edges in memory are folded by the rules for files") {
  const std::vector<std::int64_t> sources{0, 1, 0}, targets{0, 2, 0};
  const std::vector<float> weights{1, -2, 3};
  const NamedGraph file = io::fold_edges(2, 3, detail::erase(sources), detail::erase(targets), detail::erase(weights),
                                         {.order = Order::magnitude, .repeats = Repeats::sum});
  CHECK(describe(file) == "1 2|1 2 3\n1-1:4 2-3:2\nignored 0 1 0");
  CHECK(io::Names::of(file).find("3", true) == 4U);
  CHECK_FALSE(io::Names::of(file).find("3", false));
}

TEST_CASE("many names are sorted as a plain sort would") {
  const bool numeric = GENERATE(false, true);
  Random random(1);
  std::vector<std::string> names;
  while (names.size() < 40'000) {
    names.push_back(numeric ? random_name(random, 1)
                            : fmt::format("shared_prefix{}{}", random() % 99, random_name(random, 2)));
  }
  const std::vector<std::string_view> views(names.begin(), names.end());
  const std::vector<Node> order = io::node_order(views, numeric);
  CHECK(std::is_sorted(order.begin(), order.end(), [&](Node a, Node b) {
    return numeric ? std::stoll(names[a]) < std::stoll(names[b]) : names[a] < names[b];
  }));
  CHECK(std::set<Node>(order.begin(), order.end()).size() == names.size());
}

TEST_CASE("random tables follow the rules, and come back from every format that takes them") {
  const Scratch folder;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const bool bipartite = seed % 3 == 0, large = seed % 50 == 1;
    const Table table = random_table(random, large ? 3000 : 12, large ? 9000 : random() % 30, bipartite);
    const NamedGraph file = read_text(table.text, "a.csv", {.bipartite = bipartite});
    REQUIRE(edges_of(file) == table.edges);
    for (const char* name : {"a.csv", "a.tsv.gz", "a.pairup"}) {
      write_graph(folder.path(name), file);
      REQUIRE(edges_of(read_graph(folder.path(name))) == table.edges);
    }
    CHECK(names_of(read_graph(folder.path("a.pairup"))) == names_of(file));
  }
}

TEST_CASE("random numbered graphs come back from every format") {
  const Scratch folder;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const auto nodes = static_cast<Node>(seed == 0 ? 5000 : 1 + random() % 20);
    std::vector<Node> sources(random() % nodes + 4 * nodes), targets(sources.size());
    std::vector<std::int64_t> whole;
    std::vector<double> real;
    for (std::size_t edge = 0; edge < sources.size(); ++edge) {
      sources[edge] = static_cast<Node>(random() % nodes);
      targets[edge] = static_cast<Node>(random() % nodes);
      whole.push_back(static_cast<std::int64_t>(1 + (random() >> (2 + random() % 62))));
      real.push_back(std::bit_cast<double>(random() & ~(std::uint64_t{1} << 52)));  // an even exponent is finite
    }
    const detail::Array weights = std::array{detail::erase(whole), detail::erase(real), detail::Array{}}[seed % 3];
    const std::optional<std::uint64_t> right = seed % 4 == 3 ? std::optional(nodes) : std::nullopt;
    const NamedGraph file = io::fold_edges(nodes, right, detail::erase(sources), detail::erase(targets), weights, {});
    for (const std::string_view name : {"a.mtx", "a.pairup", "a.graph"}) {
      if (name == "a.graph" && (right || seed % 3 == 1)) continue;
      write_graph(folder.path(name), file);
      const NamedGraph back = read_text(folder.read(name), name.data());
      REQUIRE(names_of(back) == names_of(file));
      REQUIRE(edges_of(back) == edges_of(file));
    }
  }
}

TEST_CASE("the fuzzers' seeds are sound, and their mutations do no harm") {
  const std::map<std::string, Format> formats{{"matrix_market", Format::matrix_market},
                                              {"metis", Format::metis},
                                              {"dimacs", Format::dimacs},
                                              {"table", Format::table},
                                              {"matrix", Format::matrix},
                                              {"sif", Format::sif},
                                              {"pairup", Format::pairup}};
  for (const auto& [folder, format] : formats) {
    for (const auto& entry : std::filesystem::directory_iterator(PAIRUP_SOURCE_DIR "/tests/io/fuzz/seeds/" + folder)) {
      std::ifstream stream(entry.path(), std::ios::binary);
      const std::string seed(std::istreambuf_iterator<char>(stream), {});
      CAPTURE(entry.path());
      CHECK(check_input(seed, format));
      Random random(seed.size());
      for (int round = 0; round < 200; ++round) {
        std::string input = seed;
        for (int change = 0; change <= round % 3; ++change)
          input[random() % input.size()] = seed[random() % seed.size()];
        CAPTURE(input);
        check_input(input, format);
      }
    }
  }
}
