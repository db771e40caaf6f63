// Formats that are not read. Each is named, with a way to convert it.
#pragma once

#include <string_view>

namespace pairup::io {

/// Throws BadInput if a file's first bytes are those of an archive or of another program's binary format.
void refuse_container(std::string_view head);

/// Throws BadInput if its first lines are those of another text format.
void refuse_foreign_text(std::string_view text);

}  // namespace pairup::io
