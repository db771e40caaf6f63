// A last word before a crash ends the process.
#pragma once

namespace pairup::system {

/// From now on a bad access, a bad instruction or an abort calls `last_word`, and then ends the process as it would
/// have. That function may do only what is safe in a signal handler. A stack overflow gets no last word, and nor does
/// a signal that has a handler already, such as a sanitizer's.
void watch_for_crashes(void (*last_word)());

/// Puts back the handlers that were there before.
void stop_watching_for_crashes();

}  // namespace pairup::system
