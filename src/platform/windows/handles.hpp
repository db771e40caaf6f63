// What the Windows reader and writer share: handles, paths and errors.
#pragma once

#include <windows.h>

#include <cstddef>
#include <filesystem>
#include <memory>

namespace pairup::platform {

struct HandleCloser {
  void operator()(HANDLE handle) const noexcept { CloseHandle(handle); }
};

/// Null if there is none, and never INVALID_HANDLE_VALUE.
using Handle = std::unique_ptr<void, HandleCloser>;

/// A read or a write counts its bytes in 32 bits, and a network share may refuse far fewer than those allow.
inline constexpr std::size_t most_bytes_at_once = std::size_t{1} << 24;

/// Throws std::system_error for a value of GetLastError().
[[noreturn]] void fail_with(DWORD error);

/// The absolute path, in a form that may be longer than MAX_PATH.
[[nodiscard]] std::filesystem::path full_path(const std::filesystem::path& path);

/// Opens what is at a full path, and as on POSIX lets others read, write and replace it meanwhile. Returns null if
/// the folder is there but the file is not.
[[nodiscard]] Handle open_existing(const std::filesystem::path& path, DWORD access);

/// A handle of our own to STD_INPUT_HANDLE or STD_OUTPUT_HANDLE. It bypasses the C library's text mode.
[[nodiscard]] Handle standard_stream(DWORD which);

/// A handle of our own to what `original` stands for.
[[nodiscard]] Handle copy_of(HANDLE original);

}  // namespace pairup::platform
