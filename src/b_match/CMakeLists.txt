target_sources(pairup_internal PRIVATE
  exact/exact.cpp exact/sides.cpp greedy/greedy.cpp greedy/harvest.cpp greedy/mailboxes.cpp
  greedy/sequential.cpp greedy/shortlists.cpp)
