#include <catch2/catch.hpp>

#include "command/shell.hpp"

namespace pairup::testing {
namespace {

using Catch::Contains;

constexpr const char* subjects =
    "id,arm,sex,age\nd,control,f,33\nb,treated,m,60\na,treated,f,30\nc,control,m,31\ne,control,f,61\n";

TEST_CASE_METHOD(Shell, "a table of points is paired, and verify holds the pairs to all the distances") {
  write("p.csv", "x,y\n0,0\n2,0\n3,0\n5,0\n");
  CHECK(run("pairup match p.csv --points x,y").out == "source,target,weight\n1,4,5\n2,3,1\n");
  const Result best = run("pairup match p.csv --points 1,2 --exact --certificate proof -o best.csv --json");
  CHECK(read("best.csv") == "source,target,weight\n1,2,2\n3,4,2\n");
  CHECK((field(best.out, "metric") == "\"euclidean\"" && field(best.out, "edges") == "null"));
  CHECK_THAT(run("pairup verify p.csv best.csv --points x,y --certificate proof").out, Contains("least cost"));
  CHECK(run("pairup verify p.csv best.csv --points x,y --exact").status == 0);
  CHECK_THAT(run("pairup verify p.csv best.csv --points x,y --metric sqeuclidean").out,
             Contains("but its edge weighs 4"));
  REQUIRE(run("pairup match p.csv --points x,y -o greedy.csv").status == 0);
  CHECK(run("pairup verify p.csv greedy.csv --points x,y").status == 0);
  CHECK_THAT(run("pairup verify p.csv greedy.csv --points x,y --exact").out, Contains("not the best"));
}

TEST_CASE_METHOD(Shell, "sides, groups, a caliper and capacities go together") {
  write("s.csv", subjects);
  const std::string match = "pairup match s.csv --points age --names id --sides arm --exact ";
  CHECK(run(match).out == "source,target,weight\na,c,1\nb,e,1\n");
  CHECK(run(match + "--groups sex").out == "source,target,weight\na,d,3\nb,c,29\n");
  const std::string flags = "--capacity 2,1 --at-least 1,0 --threshold 3 --certificate proof ";
  REQUIRE(run(match + flags + "-o pairs.csv").status == 0);
  CHECK(read("pairs.csv") == "source,target,weight\na,c,1\na,d,3\nb,e,1\n");
  CHECK(run("pairup verify s.csv pairs.csv --points age --names id --sides arm " + flags).status == 0);

  write("t.csv", "A title;\nName;AGE\nx;32,5\n");
  CHECK(run("pairup match t.csv --points age --against s.csv").out == "source,target,weight\n1,1,0.5\n");
  CHECK_THAT(run("pairup match s.csv --points age --json").out, Contains(R"("engine": "points")"));
  REQUIRE(run(match + "--cost-limit 2 --certificate proof -o pairs.csv").status == 0);
  CHECK(run("pairup verify s.csv pairs.csv --points age --names id --sides arm --certificate proof").status == 0);
}

TEST_CASE_METHOD(Shell, "a TSPLIB file is read as points") {
  const std::string head = "NAME : t\nTYPE : TSP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n";
  write("t.tsp", head + "1 0 0\n2 9 9\n3 3 4\n4 9.5e0 9\nEOF\n");
  CHECK(run("pairup match - --exact --certificate proof -o pairs.csv < t.tsp").status == 0);
  CHECK(read("pairs.csv") == "source,target,weight\n1,3,5\n2,4,0.5\n");
  CHECK(run("pairup verify t.tsp pairs.csv --certificate proof").status == 0);
  write("cut.tsp", head + "1 0 0\n");
  CHECK_THAT(run("pairup match cut.tsp").err, Contains("DIMENSION is 4, but there are 1"));
}

TEST_CASE_METHOD(Shell, "a bad table of points is refused with its line and column") {
  const auto fault = [&](const std::string& table, const std::string& flags) {
    write("p.csv", table);
    const Result result = run("pairup match p.csv " + flags);
    return result.status == 2 ? result.err : "";
  };
  CHECK_THAT(fault("x,y\n1,2\n3,\n", "--points x,y"), Contains("line 3") && Contains("column \"y\" is missing"));
  CHECK_THAT(fault("x,y\n1,inf\n", "--points x,y"), Contains("line 2") && Contains("not finite"));
  CHECK_THAT(fault("x,y\n1,two\n", "--points x,y"), Contains("\"two\" in column \"y\" is not a number"));
  CHECK_THAT(fault("x;y\n1.234,5;52.37\n", "--points x,y --decimal ,"), Contains("\"52.37\" in column \"y\""));
  CHECK_THAT(fault("x,y\n1,2\n", "--points x,z"), Contains("no column \"z\""));
  CHECK_THAT(fault("x,s\n1,0\n2,1\n3,2\n", "--points x --sides s"), Contains("line 4") && Contains("\"2\" beside"));
  CHECK_THAT(fault("x,n\n1,a\n2,a\n", "--points x --names n"), Contains("line 3") && Contains("that of line 2"));
  CHECK_THAT(fault("a,b\n1,2\n95,0\n", "--points a,b --metric haversine"),
             Contains("\"2\" has the latitude 95 in column \"a\""));
  CHECK_THAT(fault("x\n1\n", "--sides x"), Contains("--sides requires --points"));
  CHECK_THAT(fault("x\n1\n", "--points x --improve"), Contains("--improve cannot go with points"));
}

}  // namespace
}  // namespace pairup::testing
