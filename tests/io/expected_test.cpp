// Public graphs against the answers of an independent reader. They are not part of the project.
#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <pairup/pairup.hpp>
#include <sstream>

TEST_CASE("every row of expected.tsv is reproduced") {
  const char* const elsewhere = std::getenv("PAIRUP_GRAPHS");
  const std::filesystem::path folder = elsewhere != nullptr ? elsewhere : PAIRUP_SOURCE_DIR "/../shared/graphs";
  std::ifstream table(folder / "expected.tsv");
  if (!table) {
    WARN("SKIPPED: there is no " << folder / "expected.tsv");
    return;
  }
  std::size_t rows = 0;
  std::string line;
  for (std::getline(table, line); std::getline(table, line); ++rows) {
    INFO(line);
    std::istringstream fields(line);
    std::string name, flags;
    std::uint64_t nodes = 0, edges = 0, pairs = 0;
    double weight = 0;
    std::getline(std::getline(fields, name, '\t'), flags, '\t') >> nodes >> edges >> pairs >> weight;
    const auto has = [&flags](const char* flag) { return flags.find(flag) != std::string::npos; };
    const pairup::Order order = has("--abs") ? pairup::Order::magnitude : pairup::Order::heaviest;

    const pairup::NamedGraph file =
        pairup::read_graph(folder / name, {.order = order, .bipartite = has("--bipartite")});
    pairup::validate(file.graph);
    const pairup::Matching matching = pairup::match(file.graph, {.order = order});
    CHECK(file.graph.node_count() == nodes);
    CHECK(file.edge_count() == edges);
    CHECK(matching.size() == pairs);
    CHECK(matching.weight() == Approx(weight).epsilon(1e-9));
    CHECK(file.warnings == std::vector<std::string>{});
  }
  CHECK(rows > 0);
}
