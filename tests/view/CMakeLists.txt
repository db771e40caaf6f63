pairup_add_test(view exact_sum_test.cpp validate_test.cpp view_test.cpp)
