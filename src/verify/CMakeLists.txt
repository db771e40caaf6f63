target_sources(pairup_internal PRIVATE
  barrier.cpp
  bound.cpp
  certificate.cpp
  certificate_reader.cpp
  certificate_writer.cpp
  check.cpp
  long_number.cpp
  optimality.cpp
  verifier.cpp
)
