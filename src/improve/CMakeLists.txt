target_sources(pairup_internal PRIVATE
  improver.cpp
)
