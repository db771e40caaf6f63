pairup_add_test(output output_file_test.cpp)
