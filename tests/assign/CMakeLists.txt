pairup_add_test(assign assign_test.cpp)
