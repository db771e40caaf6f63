// Runs the built command as a user would.
#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

#include "support/scratch.hpp"

namespace pairup::testing {

struct Result {
  int status = 0;  ///< As a shell reports it: 128 + N after signal N.
  std::string out, err;
};

/// A scratch folder and a shell that starts in it, with the command on its PATH.
class Shell : public Scratch {
 public:
  /// The folder holds path.csv, where greed takes b - c for 4 and the best is 6.
  Shell() { write("path.csv", "from,to,score\na,b,3\nb,c,4\nc,d,3\n"); }

  Result run(const std::string& script) const { return finish(start(script)); }

  /// Standard input is empty. With `terminal`, standard error goes to that device.
  [[nodiscard]] pid_t start(const std::string& script, const char* terminal = nullptr) const;
  Result finish(pid_t process) const;

 private:
  Scratch streams_;
};

/// The text of a field's value in one line of JSON, or "absent".
[[nodiscard]] std::string field(std::string_view json, std::string_view key);

/// The line with each number replaced by #, which leaves the names, their order and their types.
[[nodiscard]] std::string shape_of(std::string_view json);

}  // namespace pairup::testing
