pairup_add_test(verify verify_test.cpp)
