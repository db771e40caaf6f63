# Compiler settings for one of our own targets. All are private, so none reaches a user's build.
function(pairup_set_options target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  # No fused multiply-add: results must not depend on the CPU. g++ warns of each fence in ConcurrentQueue under
  # ThreadSanitizer; we do not rely on those.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off
    $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan> $<$<BOOL:${PAIRUP_WERROR}>:-Werror>)
endfunction()
