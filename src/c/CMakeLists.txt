target_sources(pairup_internal PRIVATE interface.cpp)
