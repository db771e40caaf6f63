target_sources(pairup_internal PRIVATE
  match.cpp
  sequential.cpp
)
