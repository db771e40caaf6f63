#include <algorithm>
#include <optional>
#include <pairup/error.hpp>

#include "platform/files.hpp"
#include "platform/windows/handles.hpp"

namespace pairup::platform {
namespace {

/// While it lives, a stop cancels the read that its thread is waiting in.
///
/// Windows cannot wait on a pipe for a limited time, and to peek and sleep by turns would make pipes crawl. So the read
/// blocks, and a timer looks at the token. It fires again and again, since a read may begin just after it has fired.
class ReadCanceller {
 public:
  explicit ReadCanceller(const StopToken& stop) : stop_(stop) {
    constexpr DWORD period_ms = 50;
    if (!CreateTimerQueueTimer(&timer_, nullptr, cancel_if_stopped, this, period_ms, period_ms, WT_EXECUTEDEFAULT))
      fail_with(GetLastError());
  }
  ReadCanceller(const ReadCanceller&) = delete;
  ReadCanceller& operator=(const ReadCanceller&) = delete;

  /// The last argument makes it wait for a callback that is running.
  ~ReadCanceller() { DeleteTimerQueueTimer(nullptr, timer_, INVALID_HANDLE_VALUE); }

 private:
  static void CALLBACK cancel_if_stopped(void* erased, BOOLEAN /*timed_out*/) {
    const auto& self = *static_cast<const ReadCanceller*>(erased);
    if (self.stop_.stop_requested()) CancelSynchronousIo(self.reading_thread_.get());
  }

  const StopToken& stop_;
  Handle reading_thread_ = copy_of(GetCurrentThread());
  HANDLE timer_ = nullptr;
};

class WindowsReader final : public FileReader {
 public:
  explicit WindowsReader(const std::filesystem::path& path)
      : file_(path == "-" ? standard_stream(STD_INPUT_HANDLE) : open_existing(full_path(path), GENERIC_READ)) {
    if (!file_) fail_with(ERROR_FILE_NOT_FOUND);
    type_ = GetFileType(file_.get());
    LARGE_INTEGER position{}, bytes{};
    if (type_ == FILE_TYPE_DISK && SetFilePointerEx(file_.get(), {}, &position, FILE_CURRENT) &&
        position.QuadPart == 0 && GetFileSizeEx(file_.get(), &bytes)) {
      size_ = static_cast<std::uint64_t>(bytes.QuadPart);
    }
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read(char* to, std::size_t most, const StopToken& stop) override {
    std::optional<ReadCanceller> canceller;
    if (type_ != FILE_TYPE_DISK && stop.stop_possible()) canceller.emplace(stop);
    while (true) {
      if (stop.stop_requested()) throw Cancelled();
      DWORD got = 0;
      // A console reports Ctrl-C as a success with no bytes, which only the last error tells from the end.
      SetLastError(ERROR_SUCCESS);
      const bool succeeded =
          ReadFile(file_.get(), to, static_cast<DWORD>(std::min(most, most_bytes_at_once)), &got, nullptr);
      const DWORD error = GetLastError();
      if (got != 0) return got;
      // In a pipe that is still open, a read of no bytes only echoes a write of none.
      if (error == ERROR_OPERATION_ABORTED || (succeeded && is_open_pipe())) continue;
      if (succeeded || error == ERROR_BROKEN_PIPE || error == ERROR_HANDLE_EOF) return 0;
      fail_with(error);
    }
  }

  [[nodiscard]] std::shared_ptr<const char> map() const override {
    const Handle mapping(CreateFileMappingW(file_.get(), nullptr, PAGE_READONLY, 0, 0, nullptr));
    const void* const start = mapping ? MapViewOfFile(mapping.get(), FILE_MAP_READ, 0, 0, size_) : nullptr;
    if (start == nullptr) fail_with(GetLastError());
    return {static_cast<const char*>(start), [](const char* view) { UnmapViewOfFile(view); }};
  }

 private:
  [[nodiscard]] bool is_open_pipe() const {
    return type_ == FILE_TYPE_PIPE && PeekNamedPipe(file_.get(), nullptr, 0, nullptr, nullptr, nullptr);
  }

  Handle file_;
  DWORD type_ = FILE_TYPE_UNKNOWN;
  std::uint64_t size_ = 0;
};

}  // namespace

std::unique_ptr<FileReader> open_to_read(const std::filesystem::path& path) {
  return std::make_unique<WindowsReader>(path);
}

}  // namespace pairup::platform
