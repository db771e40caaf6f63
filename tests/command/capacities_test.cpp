#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "command/shell.hpp"

namespace pairup::testing {
namespace {

using Catch::Contains;

constexpr const char* scores = "paper,reviewer,score\np,x,9\np,y,8\np,z,7\nq,x,8\nq,y,6\nr,x,1\n";

TEST_CASE_METHOD(Shell, "capacities go with each method, and verify holds the pairs to them") {
  write("g.csv", scores);
  const std::array<std::array<std::string, 3>, 5> methods{{{"", "2", "17"},
                                                           {"--engine sequential", "2", "17"},
                                                           {"--exact", "3", "23"},
                                                           {"--most-pairs", "3", "23"},
                                                           {"--exact --lightest", "3", "14"}}};
  for (const auto& [flags, pairs, weight] : methods) {
    INFO(flags);
    const bool exact = pairs == "3";
    const std::string proof = exact ? " --certificate proof" : "";
    const Result found = run(fmt::format("pairup match g.csv --capacity 2,1 -o pairs.csv --json {}{}", flags, proof));
    CHECK(field(found.out, "pairs") == pairs);
    CHECK(field(found.out, "weight") == weight);
    const std::string verify = "pairup verify g.csv pairs.csv " + (exact ? flags : "");
    CHECK(run(verify + " --capacity 2,1").status == 0);
    CHECK(run(fmt::format("{} --capacity 2,1{}", verify, proof)).status == 0);
    CHECK_THAT(run(verify + " --capacity 0,1").out, Contains("but the capacity 0"));
    CHECK_THAT(run(verify + " --capacity 3").out, Contains("not maximal"));
  }
  REQUIRE(run("pairup match g.csv --capacity 2,1 -o pairs.csv").status == 0);
  CHECK_THAT(run("pairup verify g.csv pairs.csv --capacity 2,1 --exact").out, Contains("3 pairs of total weight 23"));
}

TEST_CASE_METHOD(Shell, "the summary counts the nodes that fell short, on each side") {
  write("g.csv", scores);
  const Result found = run("pairup match g.csv --capacity 2,1 --unpaired left.csv --json");
  CHECK_THAT(found.out, Contains(R"("short_of_capacity": {"nodes": 3, "sources": 2, "targets": 1})"));
  CHECK_THAT(found.err, Contains("2 sources and 1 target short of capacity"));
  CHECK(read("left.csv") == "node,side\nq,source\nr,source\nz,target\n");
  const Result kept = run("pairup match g.csv --capacity 2 --threshold 8");
  CHECK(kept.out == "source,target,weight\np,x,9\np,y,8\nq,x,8\n");
  CHECK_THAT(kept.err, Contains("4 nodes short of capacity"));
  CHECK(run("pairup match g.csv --capacity 1").out == run("pairup match g.csv").out);
}

TEST_CASE_METHOD(Shell, "minimums come first, and a shortfall is warned of and listed") {
  write("g.csv", scores);
  const std::string flags = " --exact --capacity 2,1 --at-least 1,0";
  const Result found = run("pairup match g.csv -o pairs.csv --certificate proof --json" + flags);
  CHECK(read("pairs.csv") == "source,target,weight\np,z,7\nq,y,6\nr,x,1\n");
  CHECK(field(found.out, "shortfall") == "0");
  CHECK_THAT(run("pairup verify g.csv pairs.csv --certificate proof" + flags).out,
             Contains("the least shortfall and then"));
  REQUIRE(run("pairup match g.csv --exact --capacity 2,1 -o heavier.csv").status == 0);
  CHECK(run("pairup verify g.csv heavier.csv" + flags).status == 1);

  const Result too_many = run("pairup match g.csv --exact --capacity 2,1 --at-least 2,0 --short short.csv");
  CHECK(too_many.status == 0);
  CHECK_THAT(too_many.err, Contains("the minimums cannot be met for 2 sources and 0 targets, by 3 partners"));
  CHECK(read("short.csv") == "node,side\nq,source\nr,source\n");
  CHECK_THAT(run("pairup match g.csv --at-least 1").err, Contains("--at-least requires --exact"));
}

TEST_CASE_METHOD(Shell, "a table of capacities may have minimums, beside its capacities or alone") {
  write("g.csv", scores);
  for (const char* table : {"node,capacity,at_least\nr,1,1\np,2,\n", "At least,Name\n1,r\n"}) {
    write("table.csv", table);
    CHECK_THAT(run("pairup match g.csv --exact --capacities table.csv").out, Contains("r,x,1"));
    CHECK_THAT(run("pairup match g.csv --capacities table.csv").err, Contains("requires --exact"));
  }
  write("table.csv", "node,capacity,at_least\nr,1,-1\n");
  CHECK_THAT(run("pairup match g.csv --exact --capacities table.csv").err,
             Contains("table.csv: line 2: the minimum \"-1\" is negative"));
}

TEST_CASE_METHOD(Shell, "a cost limit leaves out the dear pairs, and verify takes it from the certificate") {
  write("g.csv", scores);
  REQUIRE(run("pairup match g.csv --lightest --cost-limit 6.5 --certificate proof -o pairs.csv").status == 0);
  CHECK(read("pairs.csv") == "source,target,weight\nq,y,6\nr,x,1\n");
  CHECK_THAT(run("pairup verify g.csv pairs.csv --certificate proof").out,
             Contains("ok: 2 pairs") && Contains("cost limit of 6.5"));
  CHECK(run("pairup verify g.csv pairs.csv --lightest --cost-limit 7.5 --threads 1").status == 1);
  CHECK_THAT(run("pairup match g.csv --lightest --cost-limit inf").err, Contains("--cost-limit") && Contains("finite"));
}

TEST_CASE_METHOD(Shell, "a hub's many partners are written and read back") {
  std::string edges = "source,target,weight\n";
  for (int leaf = 1; leaf <= 1000; ++leaf) edges += fmt::format("0,{},{}\n", leaf, leaf);
  write("star.csv", edges);
  write("room.csv", "0,100000\n");
  REQUIRE(run("pairup match star.csv --capacities room.csv -o pairs.csv").status == 0);
  CHECK(read("pairs.csv") == edges);
  CHECK(run("pairup verify star.csv pairs.csv --capacities room.csv").status == 0);
}

TEST_CASE_METHOD(Shell, "a table of capacities is read as people save it") {
  write("g.csv", "a,b,w\n1,1,9\n1,2,8\n1,3,7\n2,1,6\n");
  for (const char* const table :
       {"1,2,source\n", "node,capacity,side\r\n1,2.0,Source\r\n\r\n3,1,\r\n",
        "\xef\xbb\xbf\"node\";\"side\";\"n\"\n\"1\";source;2", "Capacity,note,side,node\n2,busy,source,1\n",
        ",capacity,side\n1,2,source\n", "# limits\n1\t2\tsource\n"}) {
    INFO(table);
    write("room.csv", table);
    CHECK(run("pairup match g.csv --bipartite --capacities room.csv").out == "source,target,weight\n1,1,9\n1,2,8\n");
  }
  CHECK(field(run("pairup match g.csv --capacity 1,2 --capacities room.csv --json").out, "weight") == "23");
}

TEST_CASE_METHOD(Shell, "a bad capacity is an error with its line") {
  write("g.csv", "a,b,w\np,p,9\np,y,8\n");
  const std::pair<const char*, const char*> faults[] = {
      {"node,n\ny,-1\n", "line 2: the capacity \"-1\" is negative"},
      {"y,1.5\n", "line 1: the capacity \"1.5\" is not a whole number"},
      {"y,many\n", "line 1: the capacity \"many\" is not a whole number"},
      {"node,n\ny,\n", "line 2: the capacity is missing"},
      {"Places\n", "line 1: \"Places\" is neither a header nor a node"},
      {",y,2\n", "line 1: column 1, which should name the node, is empty"},
      {"nobody,-2\n", "line 1: the capacity \"-2\" is negative"},
      {"y,2,left\n", "line 1: the side \"left\""},
      {"p,2\n", "line 1: \"p\" is on both sides"},
      {"y,2\n\ny,3\n", "line 3: \"y\" already has a capacity, from line 1"},
      {"y,2,target,4\n", "line 1: there are 4 fields"},
      {"", "the file is empty"}};
  for (const auto& [table, cause] : faults) {
    write("room.csv", table);
    const Result found = run("pairup match g.csv --bipartite --capacities room.csv");
    CHECK(found.status == 2);
    CHECK_THAT(found.err, Contains("room.csv") && Contains(cause));
  }
}

TEST_CASE_METHOD(Shell, "a capacity for a node with no edges draws a warning") {
  write("g.csv", "a,b,w\np,x,9\np,y,8\n");
  const std::pair<const char*, const char*> tables[] = {
      {"p,2\nnobody,2\nnone,1\n", "line 2: the graph has no node \"nobody\", nor 1 more"},
      {"y,2,source\np,2\n", "line 1: the graph has no source \"y\";"}};
  for (const auto& [table, warning] : tables) {
    write("room.csv", table);
    const Result found = run("pairup match g.csv --bipartite --capacities room.csv");
    CHECK(found.status == 0);
    CHECK(found.out == "source,target,weight\np,x,9\np,y,8\n");
    CHECK_THAT(found.err, Contains(warning));
  }
}

TEST_CASE_METHOD(Shell, "the capacities are found by their heading, and a doubt about it is told") {
  write("g.csv", "a,b,w\np,x,9\np,y,8\n");
  const std::pair<const char*, std::string> tables[] = {
      {",who,capacity\n0,p,2\n", ""},
      {"\"\",\"who\",\"places\"\n\"1\",\"p\",2\n", ""},
      {",capacity,remark\np,2,x\n", ""},
      {"remark,node,capacity\n#1,p,2\n", ""},
      {"who,min,max\np,1,2\n", "the column \"min\" was not read"},
      {"who,minimum\np,2\n", "the column \"minimum\" was read as capacities"},
      {"who,places,taken\np,2,1\n", "the capacities were taken from the column \"places\""}};
  for (const auto& [table, warning] : tables) {
    write("room.csv", table);
    const Result found = run("pairup match g.csv --bipartite --capacities room.csv");
    INFO(table << found.err);
    CHECK(found.out == "source,target,weight\np,x,9\np,y,8\n");
    CHECK((found.err.find("in the capacities") == std::string::npos) == warning.empty());
    CHECK_THAT(found.err, Contains(warning));
  }
}

TEST_CASE_METHOD(Shell, "--short lists the nodes with capacity to spare, and --unpaired those with no partner") {
  write("g.csv", "from,to,score\na,x,5\na,y,4\nb,x,3\nb,z,2\nc,x,1\n");
  const std::string match = "pairup match g.csv -o pairs.csv ";
  CHECK(run(match + "--capacity 2,1 --short -").out == "node,side\nb,source\nc,source\n");
  CHECK(run(match + "--capacity 2,1 --unpaired -").out == "node,side\nc,source\n");
  CHECK(run(match + "--short -").out == "node\nc\ny\n");
  CHECK_THAT(run(match + "--short pairs.csv").err, Contains("the same file"));
}

TEST_CASE_METHOD(Shell, "what does not go with capacities is refused by name") {
  write("g.csv", "a,b,1\nb,c,2\nc,a,3\n");
  const std::pair<std::string, const char*> slips[] = {{"2 --improve", "--capacity cannot go with --improve"},
                                                       {"2 --trace t", "--capacity cannot go with --trace"},
                                                       {"2 --engine protocol", "cannot go with --engine protocol"},
                                                       {"2 --exact", R"(between "b" and "c" is on an odd cycle)"},
                                                       {"1.5", "not a whole number"},
                                                       {"1,2,3", "not a whole number"},
                                                       {"2 --capacities c -o c", "--capacities"}};
  for (const auto& [flags, cause] : slips) {
    const Result found = run("pairup match g.csv --capacity " + flags);
    CHECK(found.status == 2);
    CHECK_THAT(found.err, Contains(cause));
  }
}

}  // namespace
}  // namespace pairup::testing
