pairup_add_test(coarsen coarsen_test.cpp)
