#include <pairup/version.h>

#include <catch2/catch.hpp>
#include <iterator>
#include <set>
#include <sstream>

#include "command/shell.hpp"

namespace pairup::testing {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using Words = std::set<std::string>;

Words words_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

/// The flags that start a line of the help.
Words flags_in(const std::string& help) {
  Words flags;
  std::istringstream lines(help);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  -")) flags.insert(line.substr(2, line.find(' ', 2) - 2));
  }
  return flags;
}

TEST_CASE_METHOD(Shell, "each command keeps its flags, and the manual has them all") {
  const std::string reading =
      " --format --bipartite --abs --lightest --repeats --columns --header --no-header --delimiter --decimal "
      "--encoding --missing --threshold --names --skip --one-set";
  const std::string points = " --points --sides --against --groups --metric";
  const std::pair<std::string, std::string> commands[] = {
      {"", "--version"},
      {"match",
       "-o,--output --json --threads --engine --seed --improve --gap --exact --most-pairs --certificate --unpaired "
       "--short --trace --at-least --cost-limit --capacity --capacities "
       "--raw-names" +
           reading + points},
      {"verify",
       "--seed --exact --most-pairs --at-least --cost-limit --capacity --capacities --certificate --json --raw-names "
       "--threads" +
           reading + points},
      {"convert", "--to --renumber --raw-names --threads" + reading},
      {"generate", "--scale --seed -o,--output --to"},
      {"stress", "--seconds --seed --threads --cases --engine --patience"}};
  const std::string manual = run("cat '" PAIRUP_ROOT "/docs/command.md'").out;
  for (const auto& command : commands) {
    const Result help = run("pairup " + command.first + " --help");
    CHECK(help.status == 0);
    CHECK(help.err.empty());
    CHECK(flags_in(help.out) == words_in("-h,--help " + command.second));
    for (const std::string& flag : words_in(command.second)) {
      CAPTURE(flag);
      CHECK(manual.find('`' + flag.substr(flag.find("--"))) != std::string::npos);
    }
  }
  CHECK(run("pairup --version").out == "pairup " PAIRUP_VERSION_TEXT "\n");
  const auto part = [](int unit) { return std::to_string(PAIRUP_VERSION / unit % 100); };
  CHECK(part(10000) + "." + part(100) + "." + part(1) == PAIRUP_VERSION_TEXT);
  CHECK(run("grep ^version '" PAIRUP_ROOT "/CITATION.cff'").out == "version: " PAIRUP_VERSION_TEXT "\n");
}

TEST_CASE_METHOD(Shell, "PAIRUP_THREADS has the limit of --threads") {
  const Result result = run("PAIRUP_THREADS=100000 pairup match path.csv");
  CHECK(result.status == 2);
  CHECK_THAT(result.err, Contains("PAIRUP_THREADS is 100000; give at most 4096"));
}

TEST_CASE_METHOD(Shell, "bad usage exits with 2 and says why") {
  const std::pair<std::string, const char*> slips[] = {
      {"", "name a command"},
      {"path.csv", R"(pairup does not take "path.csv")"},
      {"match", "FILE is required; see pairup match --help"},
      {"match path.csv --thread 2", R"(pairup match does not take "--thread")"},
      {"match path.csv pairs.csv", R"(does not take "pairs.csv")"},
      {"match missing.csv", "missing.csv"},
      {"match path.csv --threads -1", R"(--threads: "-1" is not a whole number from 0 to)"},
      {"match path.csv --threads 2x", "not a whole number"},
      {"match path.csv --engine fast", "mailbox protocol sequential"},
      {"match path.csv --format xlsx", "mtx metis dimacs"},
      {"match path.csv --columns a", "two or three columns"},
      {"match path.csv --abs --lightest", "--abs excludes --lightest"},
      {"match path.csv --gap 0.1", "--gap requires --improve"},
      {"match path.csv --certificate proof", "--certificate requires --improve"},
      {"match path.csv --improve --gap nan", "not a number from 0 to 1"},
      {"match path.csv --improve --lightest", "cannot go with --lightest"},
      {"match path.csv --trace t --engine mailbox", "--engine protocol"},
      {"match path.csv --json -o -", "cannot both use standard output"},
      {"match path.csv -o nowhere/pairs.csv", "cannot write nowhere/pairs.csv"},
      {"match path.csv -o ''", "empty"},
      {"verify path.csv", "PAIRS is required"},
      {"verify - -", "cannot both use standard input"},
      {"generate maze --scale 4 -o g.mtx", "rmat"},
      {"generate rmat --scale 99 -o g.mtx", "from 1 to 32"},
      {"generate rmat --scale 4 --seed -1 -o g.mtx", "--seed"},
      {"generate rmat --scale 4", "--output is required"},
      {"stress --seconds 0", "--seconds"},
      {"stress --engine fast", "fast"}};
  for (const auto& slip : slips) {
    const Result result = run("pairup " + slip.first);
    CAPTURE(slip.first);
    CHECK(result.status == 2);
    CHECK(result.out.empty());
    CHECK_THAT(result.err, StartsWith("pairup: error: ") && Contains(slip.second));
  }
  CHECK(names() == std::vector<std::string>{"path.csv"});
}

TEST_CASE_METHOD(Shell, "stress runs the cases that it is asked for") {
  const Result result = run("pairup stress --cases 12 --seed 3 --threads 3");
  CHECK(result.status == 0);
  CHECK_THAT(result.out, Contains("12 cases"));
  CHECK(result.err.empty());
}

}  // namespace
}  // namespace pairup::testing
