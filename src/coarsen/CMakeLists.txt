target_sources(pairup_internal PRIVATE clusters.cpp coarsen.cpp contract.cpp leftovers.cpp rating.cpp)
