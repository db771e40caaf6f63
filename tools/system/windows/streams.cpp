#include "system/streams.hpp"

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>
#include <optional>

namespace pairup::system {
namespace {

// What the console had before. These are set before any other thread starts.
UINT earlier_code_page = 0;
std::optional<DWORD> earlier_stderr_mode;

std::string utf8_of(std::wstring_view wide) {
  const auto convert = [wide](char* to, std::size_t room) {
    return WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), to, static_cast<int>(room),
                               nullptr, nullptr);
  };
  std::string text(static_cast<std::size_t>(convert(nullptr, 0)), '\0');
  convert(text.data(), text.size());
  return text;
}

/// Nothing unless the stream is a console.
std::optional<DWORD> console_mode_of(DWORD stream) {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(stream), &mode) ? std::optional(mode) : std::nullopt;
}

std::string path_of(DWORD stream) {
  const HANDLE file = GetStdHandle(stream);
  if (GetFileType(file) != FILE_TYPE_DISK) return {};
  std::wstring path(GetFinalPathNameByHandleW(file, nullptr, 0, FILE_NAME_NORMALIZED), L'\0');
  const DWORD length = GetFinalPathNameByHandleW(file, path.data(), static_cast<DWORD>(path.size()), 0);
  if (length >= path.size()) return {};
  path.resize(length);
  // The C library, and so std::filesystem, takes the question mark in these prefixes for a wildcard.
  for (const auto& [prefix, plain] :
       {std::pair<std::wstring_view, const char*>{LR"(\\?\UNC\)", R"(\\)"}, {LR"(\\?\)", ""}}) {
    if (path.starts_with(prefix)) return plain + utf8_of(path.substr(prefix.size()));
  }
  return utf8_of(path);
}

}  // namespace

std::vector<std::string> arguments_of(int /*argc*/, const char* const* /*argv*/) {
  int count = 0;
  const std::unique_ptr<wchar_t*[], decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &count),
                                                               LocalFree);
  if (!wide) throw std::bad_alloc();
  std::vector<std::string> arguments;
  for (int index = 0; index < count; ++index) arguments.push_back(utf8_of(wide[index]));
  return arguments;
}

// Our files are handles and not descriptors, so none can take a closed stream's place.
void prepare_standard_streams() {
  for (std::FILE* const stream : {stdin, stdout, stderr}) {
    if (_fileno(stream) >= 0) _setmode(_fileno(stream), _O_BINARY);
  }
  earlier_stderr_mode = console_mode_of(STD_ERROR_HANDLE);
  if (earlier_stderr_mode)
    SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), *earlier_stderr_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  if (earlier_stderr_mode || console_mode_of(STD_OUTPUT_HANDLE)) {
    earlier_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
  }
  std::atexit(restore_terminal);
}

void restore_terminal() {
  if (earlier_code_page != 0) SetConsoleOutputCP(earlier_code_page);
  if (earlier_stderr_mode) SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), *earlier_stderr_mode);
}

bool is_input_a_terminal() { return console_mode_of(STD_INPUT_HANDLE).has_value(); }

bool is_error_a_terminal() {
  return (console_mode_of(STD_ERROR_HANDLE).value_or(0) & ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::string path_of_input() { return path_of(STD_INPUT_HANDLE); }
std::string path_of_output() { return path_of(STD_OUTPUT_HANDLE); }

void write_error_directly(std::string_view text) noexcept {
  DWORD written = 0;
  WriteFile(GetStdHandle(STD_ERROR_HANDLE), text.data(), static_cast<DWORD>(text.size()), &written, nullptr);
}

}  // namespace pairup::system
