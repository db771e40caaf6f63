target_sources(pairup_internal PRIVATE blocks.cpp prices.cpp rows.cpp)
