#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <pairup/error.hpp>

#include "platform/files.hpp"
#include "platform/posix/calls.hpp"

namespace pairup::platform {
namespace {

class PosixReader final : public FileReader {
 public:
  explicit PosixReader(const std::filesystem::path& path)
      // It does not block, so that the wait for a named pipe's writer can be stopped.
      : descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)) {
    if (descriptor_ < 0) fail_with(errno);
    struct stat status {};
    if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) && lseek(descriptor_, 0, SEEK_CUR) == 0) {
      size_ = static_cast<std::uint64_t>(status.st_size);
    }
  }

  ~PosixReader() override { close(descriptor_); }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read(char* to, std::size_t most, const StopToken& stop) override {
    constexpr int patience_ms = 50;
    while (true) {
      if (stop.stop_requested()) throw Cancelled();
      pollfd stream{descriptor_, POLLIN, 0};
      const int ready = size_ > 0 ? 1 : poll(&stream, 1, patience_ms);
      // macOS's poll() does not report that a named pipe's last writer has left. So once bytes have come, a read that
      // cannot block is tried anyway.
      if (ready == 0 && !(has_had_bytes_ && (fcntl(descriptor_, F_GETFL) & O_NONBLOCK) != 0)) continue;
      const ssize_t got = ready < 0 ? -1 : ::read(descriptor_, to, std::min(most, most_bytes_at_once));
      if (got > 0) has_had_bytes_ = true;
      if (got >= 0) return static_cast<std::size_t>(got);
      if (errno != EINTR && errno != EAGAIN) fail_with(errno);
    }
  }

  [[nodiscard]] std::shared_ptr<const char> map() const override {
    void* const start = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, descriptor_, 0);
    if (start == MAP_FAILED) fail_with(errno);
    return {static_cast<const char*>(start), [start, bytes = size_](const char*) { munmap(start, bytes); }};
  }

 private:
  int descriptor_;
  std::uint64_t size_ = 0;
  bool has_had_bytes_ = false;
};

}  // namespace

std::unique_ptr<FileReader> open_to_read(const std::filesystem::path& path) {
  return std::make_unique<PosixReader>(path);
}

}  // namespace pairup::platform
