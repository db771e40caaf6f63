target_sources(pairup_internal PRIVATE
  exact_sum.cpp
  faults.cpp
  symmetry.cpp
  validate.cpp
  view.cpp
)
