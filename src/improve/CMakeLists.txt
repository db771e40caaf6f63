target_sources(pairup_internal PRIVATE
  augment.cpp
  gap.cpp
  guarantee.cpp
  improver.cpp
  long_paths.cpp
  pairing.cpp
  path_search.cpp
  rematch.cpp
  result.cpp
)
