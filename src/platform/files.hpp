// The bytes of files, pipes and the standard streams, with no translation of line ends.
//
// Every failure is a std::system_error. Its code is POSIX's wherever POSIX has one for the cause, so that callers judge
// and word it alike on every system.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <pairup/stop.hpp>
#include <string_view>

namespace pairup::platform {

class FileReader {
 public:
  FileReader() = default;
  FileReader(const FileReader&) = delete;
  FileReader& operator=(const FileReader&) = delete;
  virtual ~FileReader() = default;

  /// 0 unless this is a regular file that is read from its start.
  [[nodiscard]] virtual std::uint64_t size() const = 0;

  /// Gives no bytes only at the end. Throws Cancelled after a stop, even one that comes while it waits for a pipe.
  virtual std::size_t read(char* to, std::size_t most, const StopToken& stop) = 0;

  /// All the bytes; size() must be above 0. They stay valid after the reader has gone.
  [[nodiscard]] virtual std::shared_ptr<const char> map() const = 0;
};

/// "-" is standard input.
[[nodiscard]] std::unique_ptr<FileReader> open_to_read(const std::filesystem::path& path);

/// The bytes for a regular file go to a *draft*, which takes the file's place in one step, or else goes with the
/// writer. A file that is replaced passes on its permissions. A symbolic link is followed, but Windows replaces one
/// that leads nowhere. Pipes and devices get the bytes as they come. A failure raises no signal in this thread.
class FileWriter {
 public:
  FileWriter() = default;
  FileWriter(const FileWriter&) = delete;
  FileWriter& operator=(const FileWriter&) = delete;
  virtual ~FileWriter() = default;

  /// A wait for a full pipe cannot be stopped.
  virtual void write(std::string_view bytes) = 0;

  /// Call it once, and last.
  virtual void commit() = 0;
};

/// "-" is standard output. A path that cannot be written fails here, before any work is spent on its contents.
[[nodiscard]] std::unique_ptr<FileWriter> open_to_write(const std::filesystem::path& path);

}  // namespace pairup::platform
