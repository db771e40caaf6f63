// Public graphs, against answers from an independent reader. They are kept beside the project, not in it.
#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "command/shell.hpp"

namespace pairup::testing {
namespace {

struct Expected {
  std::string file, flags, nodes, edges, pairs;
  double weight = 0, optimum = 0;
};

Expected parse_row(const std::string& line) {
  std::istringstream fields(line);
  Expected row;
  std::getline(std::getline(fields, row.file, '\t'), row.flags, '\t');
  fields >> row.nodes >> row.edges >> row.pairs >> row.weight >> row.optimum;
  REQUIRE(fields);
  return row;
}

void check_greedy(const Shell& shell, const std::string& input, const Expected& row) {
  std::string first_pairs;
  for (const char* engine : {"sequential", "mailbox", "protocol"}) {
    for (const char* threads : {"1", "2", "16"}) {
      const Result result =
          shell.run("pairup match " + input + " --json -o pairs.csv --engine " + engine + " --threads " + threads);
      CAPTURE(engine, threads, result.err);
      REQUIRE(result.status == 0);
      CHECK(field(result.out, "nodes") == row.nodes);
      CHECK(field(result.out, "edges") == row.edges);
      CHECK(field(result.out, "pairs") == row.pairs);
      CHECK(std::stod(field(result.out, "weight")) == Approx(row.weight).epsilon(1e-9));
      if (first_pairs.empty()) first_pairs = shell.read("pairs.csv");
      CHECK((shell.read("pairs.csv") == first_pairs));
    }
  }
  CHECK(field(shell.run("pairup verify " + input + " pairs.csv --json").out, "greedy") == "true");
}

void check_improved(const Shell& shell, const std::string& input, const Expected& row) {
  const Result result = shell.run("pairup match " + input + " --improve --certificate proof -o pairs.csv && " +
                                  "pairup verify " + input + " pairs.csv --certificate proof --json");
  CAPTURE(result.out, result.err);
  REQUIRE(result.status == 0);
  CHECK(std::stod(field(result.out, "weight")) >= row.optimum * (row.file.starts_with("real/") ? 0.99 : 0.65));
  CHECK(std::stod(field(result.out, "upper_bound")) >= row.optimum * (1 - 1e-9));
}

TEST_CASE_METHOD(Shell, "the public graphs give their known answers", "[.][public-graphs]") {
  const std::filesystem::path folder = std::filesystem::path(PAIRUP_ROOT).parent_path() / "shared/graphs";
  std::ifstream table(folder / "expected.tsv");
  std::string line;
  if (!std::getline(table, line)) {
    WARN("SKIPPED: there is no " << folder / "expected.tsv");
    return;
  }
  int rows = 0;
  for (; std::getline(table, line); ++rows) {
    INFO(line);
    const Expected row = parse_row(line);
    const std::string input = "'" + (folder / row.file).string() + "' " + row.flags;
    check_greedy(*this, input, row);
    check_improved(*this, input, row);
  }
  CHECK(rows > 0);
}

}  // namespace
}  // namespace pairup::testing
