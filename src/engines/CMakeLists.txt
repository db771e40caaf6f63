target_sources(pairup_internal PRIVATE
  mailbox/mailbox.cpp
  match.cpp
  protocol/neighbourhoods.cpp
  protocol/protocol.cpp
  sequential.cpp
)
