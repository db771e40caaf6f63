target_sources(pairup_internal PRIVATE
  barrier.cpp
  bound.cpp
  capacity_optimality.cpp
  check.cpp
  cover_filter.cpp
  duality.cpp
  long_number.cpp
  mates.cpp
  nested_sets.cpp
  optimality.cpp
  partners.cpp
  points/boxes.cpp
  points/line_bound.cpp
  points/witnesses.cpp
  vertex_cover.cpp
  walks.cpp
)
