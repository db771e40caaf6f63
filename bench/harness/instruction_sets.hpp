// Makes the library's kernels use an older instruction set than the CPU's best.
#pragma once

#include <string>
#include <vector>

namespace pairup::bench {

/// Those that this CPU and this build both have, best first, under Highway's names in lower case: avx3 is AVX-512.
[[nodiscard]] const std::vector<std::string>& instruction_sets();

/// Holds for the whole process until the next call. Throws Error unless `name` is among instruction_sets().
void use_instruction_set(const std::string& name);

}  // namespace pairup::bench
