// A draft is marked for deletion until it is committed, so Windows itself removes it however the process ends.
// The mark must come off before the draft is moved into place, so a kill in that moment leaves the draft behind.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "platform/drafts.hpp"
#include "platform/files.hpp"
#include "platform/windows/handles.hpp"

namespace pairup::platform {
namespace {

namespace fs = std::filesystem;

/// Where a file really is, past any links. Some drives cannot tell, and the path that was `given` must then do.
fs::path real_path(const Handle& file, const fs::path& given) {
  std::wstring path(GetFinalPathNameByHandleW(file.get(), nullptr, 0, FILE_NAME_NORMALIZED), L'\0');
  const DWORD length =
      GetFinalPathNameByHandleW(file.get(), path.data(), static_cast<DWORD>(path.size()), FILE_NAME_NORMALIZED);
  if (length == 0 || length >= path.size()) return given;
  path.resize(length);
  return path;
}

/// The security descriptor with a file's list of permissions. It is empty if there is no such file or list.
std::vector<std::byte> permissions_of(const fs::path& path) {
  DWORD bytes = 0;
  GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &bytes);
  std::vector<std::byte> descriptor(bytes);
  if (!GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, descriptor.data(), bytes, &bytes)) descriptor.clear();
  return descriptor;
}

bool mark_for_deletion(const Handle& file, bool deletes) {
  FILE_DISPOSITION_INFO disposition{deletes};
  return SetFileInformationByHandle(file.get(), FileDispositionInfo, &disposition, sizeof disposition);
}

/// A virus scanner or an indexer often holds a file for a moment after it was closed, so a refusal is tried again.
void move_over(const fs::path& draft, const fs::path& destination) {
  constexpr int most_attempts = 20;
  constexpr DWORD pause_ms = 25;
  for (int attempt = 1; !MoveFileExW(draft.c_str(), destination.c_str(), MOVEFILE_REPLACE_EXISTING); ++attempt) {
    const DWORD error = GetLastError();
    if (attempt == most_attempts || (error != ERROR_ACCESS_DENIED && error != ERROR_SHARING_VIOLATION))
      fail_with(error);
    Sleep(pause_ms);
  }
}

class WindowsWriter final : public FileWriter {
 public:
  explicit WindowsWriter(const fs::path& path) {
    if (path == "-") {
      file_ = standard_stream(STD_OUTPUT_HANDLE);
      return;
    }
    // Opening a file to write changes nothing in it, but fails if it is read-only or a spreadsheet has locked it.
    const fs::path full = full_path(path);
    Handle existing = open_existing(full, GENERIC_WRITE);
    if (existing && GetFileType(existing.get()) != FILE_TYPE_DISK) {
      file_ = std::move(existing);
      return;
    }
    destination_ = existing ? real_path(existing, full) : full;
    open_draft();
  }

  ~WindowsWriter() override {
    file_.reset();
    if (!draft_.empty() && !is_marked_) DeleteFileW(draft_.c_str());
  }

  void write(std::string_view bytes) override {
    for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
      const auto count = static_cast<DWORD>(std::min(bytes.size(), most_bytes_at_once));
      if (!WriteFile(file_.get(), bytes.data(), count, &written, nullptr)) fail_with(GetLastError());
    }
  }

  void commit() override {
    if (is_marked_ && !mark_for_deletion(file_, false)) fail_with(GetLastError());
    is_marked_ = false;
    if (!CloseHandle(file_.release())) fail_with(GetLastError());
    if (!draft_.empty()) move_over(draft_, destination_);
    draft_.clear();
  }

 private:
  void open_draft() {
    std::vector<std::byte> permissions = permissions_of(destination_);
    SECURITY_ATTRIBUTES security{sizeof security, permissions.empty() ? nullptr : permissions.data(), FALSE};
    for (unsigned attempt = 0; !file_; ++attempt) {
      draft_ = fs::path(destination_).replace_filename(draft_name(attempt));
      const HANDLE handle = CreateFileW(draft_.c_str(), GENERIC_WRITE | DELETE, FILE_SHARE_DELETE, &security,
                                        CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
      if (handle != INVALID_HANDLE_VALUE) {
        file_.reset(handle);
      } else if (const DWORD error = GetLastError(); !is_taken(error, attempt)) {
        fail_with(error);
      }
    }
    // If the drive refuses this, the destructor still removes the draft.
    is_marked_ = mark_for_deletion(file_, true);
  }

  /// Windows denies access to the name of another draft that is marked for deletion, just as it does in a folder that
  /// may not be written. After many refusals, we take it that the folder is the cause.
  static bool is_taken(DWORD error, unsigned attempt) {
    constexpr unsigned most_drafts = 1000;
    return error == ERROR_FILE_EXISTS ||
           ((error == ERROR_ACCESS_DENIED || error == ERROR_DELETE_PENDING) && attempt < most_drafts);
  }

  Handle file_;
  fs::path destination_, draft_;  // both empty for a stream
  bool is_marked_ = false;
};

}  // namespace

// Windows removes them itself, since they are marked.
void remove_drafts() {}

std::unique_ptr<FileWriter> open_to_write(const fs::path& path) { return std::make_unique<WindowsWriter>(path); }

}  // namespace pairup::platform
