target_sources(pairup_internal PRIVATE
  mailbox/mailbox.cpp
  match.cpp
  sequential.cpp
)
