target_sources(pairup_internal PRIVATE
  b_check.cpp
  barrier.cpp
  bound.cpp
  certificate.cpp
  certificate_reader.cpp
  certificate_writer.cpp
  check.cpp
  long_number.cpp
  optimality.cpp
  partners.cpp
  verifier.cpp
)
