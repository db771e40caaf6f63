target_sources(pairup_internal PRIVATE arena.cpp buffer.cpp id_queue.cpp schedule.cpp team.cpp tsan_bridge.cpp)
