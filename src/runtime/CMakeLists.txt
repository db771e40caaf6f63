target_sources(pairup_internal PRIVATE arena.cpp buffer.cpp team.cpp)
