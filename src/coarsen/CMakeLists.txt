target_sources(pairup_internal PRIVATE clusters.cpp coarsen.cpp contract.cpp kernels.cpp leftovers.cpp rating.cpp)
