target_sources(pairup_internal PRIVATE
  builder.cpp
  convert.cpp
  copy.cpp
  node_numbers.cpp
  partners.cpp
  simple.cpp
  exact_sum.cpp
  faults.cpp
  fingerprint.cpp
  from_edges.cpp
  precedence.cpp
  symmetry.cpp
  validate.cpp
  view.cpp
)
