target_sources(pairup_internal PRIVATE certificate_check.cpp certificate_file.cpp verifier.cpp)
