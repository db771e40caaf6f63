target_sources(pairup_internal PRIVATE
  assign.cpp auction.cpp costs.cpp greedy.cpp kernels.cpp proof.cpp search.cpp shortlists.cpp table.cpp)
