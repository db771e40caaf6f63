#include <catch2/catch.hpp>

#include "command/shell.hpp"

namespace pairup::testing {
namespace {

using Catch::Contains;

TEST_CASE_METHOD(Shell, "a converted graph gives the same pairs") {
  const std::string pairs = run("pairup match path.csv").out;
  for (const std::string name : {"copy.csv", "copy.tsv.gz", "copy.pairup"}) {
    CHECK(run("pairup convert path.csv " + name).status == 0);
    CHECK(run("pairup match " + name).out == pairs);
  }
  CHECK(run("pairup convert path.csv - --to pairup | pairup match -").out == pairs);
}

TEST_CASE_METHOD(Shell, "convert loses nothing without a word") {
  const Result refused = run("pairup convert path.csv path.mtx");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("--renumber"));
  CHECK(names() == std::vector<std::string>{"path.csv"});
  CHECK(run("pairup convert path.csv path.graph --renumber && pairup match path.graph").out ==
        "source,target,weight\n2,3,4\n");

  write("mess.csv", "from,to,score\n=a,=a,1\n=a,b,-2\nb,=a,-3\n");
  const Result merged = run("pairup convert mess.csv - --to csv --raw-names");
  CHECK_THAT(merged.out, Contains("\n=a,b,-2\n"));
  CHECK_THAT(merged.err, Contains("1 loop") && Contains("1 repeated") && !Contains("zero or less"));
}

TEST_CASE_METHOD(Shell, "generate follows its seed") {
  REQUIRE(run("for n in a:7 b:7 c:8; do pairup generate road --scale 6 --seed ${n#*:} -o ${n%:*}.mtx || exit; done")
              .status == 0);
  CHECK(read("a.mtx") == read("b.mtx"));
  CHECK(read("a.mtx") != read("c.mtx"));
  CHECK_THAT(run("pairup match a.mtx | pairup verify a.mtx -").out, Contains("valid, maximal and greedy"));
}

}  // namespace
}  // namespace pairup::testing
