// Tells what parts a table's fields.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pairup::io {

/// A tab, a semicolon, a bar, a comma or `blanks`. Warns if another would do as well.
[[nodiscard]] char detect_delimiter(std::string_view lines, std::vector<std::string>& warnings);

[[nodiscard]] std::string describe_delimiter(char delimiter);

}  // namespace pairup::io
