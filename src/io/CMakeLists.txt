target_sources(pairup_internal PRIVATE output_file.cpp)
