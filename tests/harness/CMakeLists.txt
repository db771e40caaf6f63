# Added by bench/, so only when the benchmarks are built.
pairup_add_test(harness harness_test.cpp)
target_link_libraries(test_harness PRIVATE pairup_harness)

add_test(NAME bench_match
  COMMAND pairup-bench-match --families all --scales 12 --engines floor,suitor,mailbox --threads 1,2 --repeats 1)
