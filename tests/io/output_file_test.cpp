#include "io/write/output_file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <catch2/catch.hpp>
#include <csignal>
#include <pairup/error.hpp>

#include "platform/drafts.hpp"
#include "platform/system.hpp"
#include "support/output.hpp"
#include "support/scratch.hpp"

namespace pairup::testing {
namespace {

namespace fs = std::filesystem;
using io::OutputFile;
using Names = std::vector<std::string>;

fs::path path_of(int descriptor) { return "/dev/fd/" + std::to_string(descriptor); }

TEST_CASE("an output file appears only when committed") {
  const Scratch scratch;
  const std::string large(1 << 20, 'x');
  OutputFile file(scratch.path("out"));
  file.write("a");
  file.write(large);
  file.write("b");
  CHECK_FALSE(fs::exists(scratch.path("out")));
  file.commit();
  CHECK((scratch.read("out") == "a" + large + "b"));
  CHECK(scratch.names() == Names{"out"});
}

TEST_CASE("an unfinished output leaves the old file alone") {
  const Scratch scratch;
  const fs::path path = scratch.write("out", "old");

  SECTION("abandoned") {
    OutputFile file(path);
    file.write("new");
    file.flush();
  }
  SECTION("out of room, even if committed afterwards") {
    OutputFile file(path);
    file.write(std::string(1000, 'x'));
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit tight{100, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &tight);
    bool failed = false;
    try {
      file.flush();
    } catch (const std::system_error&) {
      failed = true;
    }
    setrlimit(RLIMIT_FSIZE, &usual);
    CHECK(failed);
    CHECK_THROWS(file.commit());
  }
  SECTION("killed") {
    const pid_t child = fork();
    if (child == 0) {
      OutputFile file(path);
      file.write("new");
      file.flush();
      raise(SIGKILL);
    }
    int status = 0;
    waitpid(child, &status, 0);
    CHECK(WIFSIGNALED(status));
#ifndef PAIRUP_LINUX
    // Only Linux has files with no name, so here the hidden draft stays.
    CHECK(fs::remove(scratch.path(".pairup-" + std::to_string(child) + "-0")));
#endif
  }
  CHECK(scratch.read("out") == "old");
  CHECK(scratch.names() == Names{"out"});
}

TEST_CASE("a replaced file keeps its permissions and its links") {
  const Scratch scratch;
  const auto mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(scratch.write("real", "old"), mode);
  fs::create_symlink("real", scratch.path("link"));
  write_whole(scratch.path("link"), "new");
  CHECK(fs::is_symlink(scratch.path("link")));
  CHECK(scratch.read("real") == "new");
  CHECK(fs::status(scratch.path("real")).permissions() == mode);

  fs::create_symlink("later", scratch.path("dangling"));
  write_whole(scratch.path("dangling"), "new");
  CHECK(scratch.read("later") == "new");
}

TEST_CASE("streams are written in place") {
  const Scratch scratch;
  SECTION("a descriptor opened for appending") {
    const int log = open(scratch.write("log", "one ").c_str(), O_WRONLY | O_APPEND);
    write_whole(path_of(log), "two");
    close(log);
    CHECK(scratch.read("log") == "one two");
  }
  SECTION("a named pipe") {
    REQUIRE(mkfifo(scratch.path("pipe").c_str(), 0600) == 0);
    const int reader = open(scratch.path("pipe").c_str(), O_RDONLY | O_NONBLOCK);
    write_whole(scratch.path("pipe"), "abc");
    std::array<char, 8> got{};
    CHECK(read(reader, got.data(), got.size()) == 3);
    close(reader);
    CHECK(fs::is_fifo(scratch.path("pipe")));
  }
  SECTION("a closed pipe throws, and raises no signal") {
    std::array<int, 2> ends{};
    REQUIRE(pipe(ends.data()) == 0);
    close(ends[0]);
    CHECK_THROWS_AS(write_whole(path_of(ends[1]), "abc"), std::system_error);
    close(ends[1]);
  }
}

TEST_CASE("a path that cannot be written is refused at once") {
  const Scratch scratch;
  fs::create_symlink("loop", scratch.path("loop"));
  for (const fs::path& path : {scratch.path("missing/out"), scratch.path(), scratch.path("loop"), fs::path()}) {
    INFO(path);
    CHECK_THROWS_AS(OutputFile(path), Error);
  }
}

TEST_CASE("a descriptor that cannot be written is refused at once") {
  const Scratch scratch;
  const int descriptor = open(scratch.write("in", "old").c_str(), O_RDONLY | O_CLOEXEC);
  CHECK_THROWS_AS(OutputFile(path_of(descriptor)), std::system_error);
  close(descriptor);
  CHECK_THROWS_AS(OutputFile("/dev/fd/1x"), Error);
}

TEST_CASE("once a process has removed its drafts, it leaves no new one") {
  const Scratch scratch;
  const pid_t child = fork();
  if (child == 0) {
    OutputFile file(scratch.path("out"));
    platform::remove_drafts();
    try {
      file.write("late");
      file.commit();
    } catch (const std::system_error&) {
      _exit(0);
    }
    _exit(1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
  CHECK(scratch.names().empty());
}

}  // namespace
}  // namespace pairup::testing
