// Turns the text encodings that the system knows into UTF-8.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace pairup::platform {

class Transcoder {
 public:
  Transcoder() = default;
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  virtual ~Transcoder() = default;

  /// Moves whole characters from the front of `bytes` to the end of `out`. False if it stopped at a faulty one.
  /// A last character that is cut short is no fault, and stays in `bytes`. A byte-order mark may come through.
  virtual bool decode(std::string_view& bytes, std::string& out) = 0;

  /// Appends a last letter that was held back in case an accent followed.
  virtual void finish(std::string& /*out*/) {}
};

/// Null if the system does not know the encoding.
[[nodiscard]] std::unique_ptr<Transcoder> open_transcoder(const std::string& encoding);

/// Where a user finds the names of the encodings, in words for a message.
[[nodiscard]] std::string_view list_of_encodings();

}  // namespace pairup::platform
