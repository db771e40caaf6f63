// A file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace pairup::io {

/// Until commit() the bytes go to a file with no name, so an error or a kill leaves the destination as it was.
///
/// A symbolic link is followed, and a file that is replaced passes on its permissions. "-" (standard output), pipes and
/// devices cannot be replaced, and are written as the bytes come. A path that cannot be written throws Error; a full
/// disk or a closed pipe throws std::system_error and raises no signal.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  ~OutputFile() { discard(); }
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Buffered, so small pieces are cheap.
  void write(std::string_view bytes);

  /// Hands the buffer to the system. Flush several files before committing any, and a full disk stops them all.
  void flush();

  /// Puts the file in place. Call it once, last.
  void commit();

 private:
  void open_replacement();
  void open_named_draft();
  void name_draft();
  void send(std::string_view bytes);
  void discard() noexcept;
  [[noreturn]] void fail(int code);

  std::string label_;
  std::filesystem::path destination_;  // empty for a stream
  std::filesystem::path draft_;        // empty while the file has no name
  int descriptor_ = -1;
  std::string buffer_;
};

}  // namespace pairup::io
