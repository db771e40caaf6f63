// On Linux a draft has no name until it is committed, so even a kill leaves nothing behind. Elsewhere, and on file
// systems that cannot do that, it is a hidden file from the first write on.
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <set>
#include <string>
#include <utility>

#include "platform/drafts.hpp"
#include "platform/files.hpp"
#include "platform/posix/calls.hpp"
#include "platform/system.hpp"

namespace pairup::platform {
namespace {

namespace fs = std::filesystem;

constexpr mode_t new_file_mode = 0666, private_mode = 0600;

/// Holds back, in this thread only, the signals by which a failed write would end the process.
class WriteSignalsHeld {
 public:
  WriteSignalsHeld() {
    sigset_t held;
    sigemptyset(&held);
    for (const int number : {SIGPIPE, SIGXFSZ}) sigaddset(&held, number);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  WriteSignalsHeld(const WriteSignalsHeld&) = delete;
  WriteSignalsHeld& operator=(const WriteSignalsHeld&) = delete;

  ~WriteSignalsHeld() {
    sigset_t pending;
    sigpending(&pending);
    for (int number : {SIGPIPE, SIGXFSZ}) {
      if (sigismember(&pending, number) != 1 || sigismember(&before_, number) == 1) continue;
      sigset_t only;
      sigemptyset(&only);
      sigaddset(&only, number);
      sigwait(&only, &number);
    }
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  sigset_t before_{};
};

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// N for /dev/fd/N, where /dev/stdout leads, else -1. Opening such a path anew would undo a shell's `>>`.
int descriptor_named_by(const fs::path& path) {
  if (path == "-") return STDOUT_FILENO;
  std::error_code ignored;
  if (!fs::equivalent(folder_of(path), "/dev/fd", ignored)) return -1;
  const std::string name = path.filename().string();
  int descriptor = -1;
  const char* const end = name.data() + name.size();
  return std::from_chars(name.data(), end, descriptor).ptr == end ? descriptor : -1;
}

/// The end of a chain of symbolic links, which need not exist yet.
fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;
  for (int link = 0; link < most_links && descriptor_named_by(path) < 0; ++link) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = folder_of(path) / next;
  }
  return path;
}

void inherit_permissions(int descriptor, const fs::path& replaced) {
  struct stat old {};
  if (stat(replaced.c_str(), &old) != 0) return;
  // Only root may give a file away, and some file systems have no permissions: neither is worth failing for.
  [[maybe_unused]] const bool kept =
      fchown(descriptor, old.st_uid, old.st_gid) == 0 || fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
  fchmod(descriptor, old.st_mode & 0777);
}

/// The drafts that have a name while they are being written.
struct NamedDrafts {
  std::mutex mutex;
  std::set<fs::path> paths;
  bool is_closed = false;  ///< After remove_drafts(), a new draft would outlive the process.
};

/// It is never freed, since an interrupt may come while the process exits.
NamedDrafts& named_drafts() {
  static auto* const drafts = new NamedDrafts;
  return *drafts;
}

/// Offers hidden names beside `destination` until `create` makes a file of one, and lists that. All of it is under the
/// lock, so that remove_drafts() cannot come between the two.
template <class Create>
fs::path create_named_draft(const fs::path& destination, Create create) {
  NamedDrafts& drafts = named_drafts();
  const std::lock_guard lock(drafts.mutex);
  if (drafts.is_closed) fail_with(ECANCELED);
  for (unsigned attempt = 0;; ++attempt) {
    fs::path name = folder_of(destination) / draft_name(attempt);
    // It is listed first, since that may run out of memory.
    const auto [listed, is_new] = drafts.paths.insert(name);
    if (!is_new) continue;
    if (create(name.c_str())) return name;
    const int reason = errno;
    drafts.paths.erase(listed);
    if (reason != EEXIST) fail_with(reason);
  }
}

class PosixWriter final : public FileWriter {
 public:
  ~PosixWriter() override { discard(); }

  /// This is not the constructor, so that the destructor clears up after a failure here too.
  void start(const fs::path& path) {
    const fs::path end = follow_links(path);
    struct stat existing {};
    const bool exists = stat(end.c_str(), &existing) == 0;
    const int reason = errno;
    if (const int inherited = descriptor_named_by(end); inherited >= 0) {
      descriptor_ = fcntl(inherited, F_DUPFD_CLOEXEC, 0);
      if (descriptor_ < 0) fail_with(errno);
      if ((fcntl(descriptor_, F_GETFL) & O_ACCMODE) == O_RDONLY) fail_with(EBADF);
    } else if (exists && !S_ISREG(existing.st_mode)) {
      descriptor_ = open(end.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
      if (descriptor_ < 0) fail_with(errno);
    } else {
      if (!exists && reason != ENOENT) fail_with(reason);
      if (exists && faccessat(AT_FDCWD, end.c_str(), W_OK, AT_EACCESS) != 0) fail_with(errno);
      destination_ = end;
      if (open_nameless_draft()) return;
      // A kill would leave a named draft behind, so this one only proves the path; write() makes the real one.
      open_named_draft();
      discard();
    }
  }

  void write(std::string_view bytes) override {
    if (descriptor_ < 0) open_named_draft();
    const WriteSignalsHeld held;
    while (!bytes.empty()) {
      const ssize_t written = ::write(descriptor_, bytes.data(), std::min(bytes.size(), most_bytes_at_once));
      if (written >= 0) {
        bytes.remove_prefix(static_cast<std::size_t>(written));
      } else if (errno == EAGAIN) {
        pollfd stream{descriptor_, POLLOUT, 0};
        poll(&stream, 1, -1);
      } else if (errno != EINTR) {
        fail_with(errno);
      }
    }
  }

  void commit() override {
    if (descriptor_ < 0) open_named_draft();
    if (!destination_.empty() && draft_.empty()) name_draft();
    // A network file system may report a full disk only now.
    if (close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail_with(errno);
    if (!destination_.empty() && std::rename(draft_.c_str(), destination_.c_str()) != 0) fail_with(errno);
    forget_draft();
  }

 private:
  bool open_nameless_draft() {
#ifdef PAIRUP_LINUX
    if (access("/proc/self/fd", X_OK) == 0)
      descriptor_ = open(folder_of(destination_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode);
#endif
    return descriptor_ >= 0;
  }

  void name_draft() {
#ifdef PAIRUP_LINUX
    inherit_permissions(descriptor_, destination_);
    const std::string self = "/proc/self/fd/" + std::to_string(descriptor_);
    draft_ = create_named_draft(destination_, [&self](const char* name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
#endif
  }

  void open_named_draft() {
    // Nobody else may open the draft of a private file before it has that file's permissions.
    const mode_t mode = access(destination_.c_str(), F_OK) == 0 ? private_mode : new_file_mode;
    draft_ = create_named_draft(destination_, [this, mode](const char* name) {
      descriptor_ = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
      return descriptor_ >= 0;
    });
    inherit_permissions(descriptor_, destination_);
  }

  void discard() noexcept {
    if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
    if (!draft_.empty()) unlink(draft_.c_str());
    forget_draft();
  }

  void forget_draft() noexcept {
    if (!draft_.empty()) {
      const std::lock_guard lock(named_drafts().mutex);
      named_drafts().paths.erase(draft_);
    }
    draft_.clear();
  }

  fs::path destination_;  // empty for a stream
  fs::path draft_;        // empty while the file has no name
  int descriptor_ = -1;
};

}  // namespace

void remove_drafts() {
  const std::lock_guard lock(named_drafts().mutex);
  named_drafts().is_closed = true;
  for (const fs::path& draft : named_drafts().paths) unlink(draft.c_str());
}

std::unique_ptr<FileWriter> open_to_write(const fs::path& path) {
  auto writer = std::make_unique<PosixWriter>();
  writer->start(path);
  return writer;
}

}  // namespace pairup::platform
