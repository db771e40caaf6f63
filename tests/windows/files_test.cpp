// The library's files on Windows: their names, and how one replaces another.
#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "io/write/output_file.hpp"
#include "platform/windows/handles.hpp"
#include "support/output.hpp"
#include "support/scratch.hpp"

namespace pairup::testing {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using io::OutputFile;
using Names = std::vector<std::string>;

TEST_CASE("a name in UTF-8 and a wide one are of the same file") {
  const Scratch scratch;
  const NamedGraph graph = read_graph(scratch.write("in.csv", "a,b,1\n"));
  for (const std::string extension : {".csv", ".csv.gz", ".pairup"}) {
    write_graph(scratch.path("é図😀" + extension), graph);
    const std::wstring wide = scratch.path().native() + L"é図😀" + fs::path(extension).native();
    CHECK(GetFileAttributesW(wide.c_str()) != INVALID_FILE_ATTRIBUTES);
    CHECK(read_graph(wide).graph.arc_count() == 2);
  }
  CHECK_THROWS_WITH(read_graph(scratch.path() / L"où😀.csv"), Contains("où😀.csv: No such file"));
}

TEST_CASE("a path may be longer than MAX_PATH") {
  const Scratch scratch;
  const fs::path folder = scratch.path(std::string(150, 'a')), file = folder / (std::string(150, 'b') + ".csv");
  fs::create_directory(folder);
  write_whole(file, "a,b,1\n");
  CHECK(read_graph(file).graph.arc_count() == 2);
  CHECK(DeleteFileW(platform::full_path(file).c_str()));
}

TEST_CASE("an output takes the old file's place only when committed") {
  const Scratch scratch;
  const std::string large(1 << 20, '\n');
  const fs::path path = scratch.write("out", "old");
  {
    OutputFile abandoned(path), other(scratch.path("other"));
    abandoned.write(large);
  }
  CHECK(scratch.names() == Names{"out"});
  OutputFile file(path);
  file.write(large);
  file.flush();
  CHECK(scratch.read("out") == "old");
  file.commit();
  CHECK((scratch.read("out") == large));
  CHECK(scratch.names() == Names{"out"});
}

TEST_CASE("a file that another program has locked is left alone") {
  const Scratch scratch;
  const fs::path path = scratch.write("out", "old");
  OutputFile begun(path);
  begun.write("new");
  {
    const platform::Handle lock(
        CreateFileW(path.c_str(), GENERIC_READ, FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, {}));
    CHECK_THROWS_WITH(OutputFile(path), Contains("out: Permission denied"));
    CHECK_THROWS_AS(begun.commit(), Error);
  }
  CHECK_THROWS(begun.commit());
  CHECK(scratch.read("out") == "old");
  CHECK(scratch.names() == Names{"out"});
}

TEST_CASE("a path that cannot be written is refused at once") {
  const Scratch scratch;
  for (const fs::path& path : {scratch.path("missing/out"), scratch.path(), scratch.path("what?"), fs::path()}) {
    INFO(path);
    CHECK_THROWS_AS(OutputFile(path), Error);
  }
}

}  // namespace
}  // namespace pairup::testing
