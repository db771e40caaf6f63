pairup_add_test(mailbox mailbox_test.cpp)
