target_sources(pairup_internal PRIVATE
  augment.cpp
  blocks.cpp
  gap.cpp
  guarantee.cpp
  improver.cpp
  pairing.cpp
  path_search.cpp
  prices.cpp
  rematch.cpp
  result.cpp
  rows.cpp
)
