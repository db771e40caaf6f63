// For the tests of OutputFile on each system.
#pragma once

#include <filesystem>
#include <string_view>

#include "io/write/output_file.hpp"

namespace pairup::testing {

inline void write_whole(const std::filesystem::path& path, std::string_view bytes) {
  io::OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace pairup::testing
