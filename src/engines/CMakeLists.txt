target_sources(pairup_internal PRIVATE
  mailbox/favourites.cpp
  mailbox/harvest.cpp
  mailbox/mailbox.cpp
  mailbox/partition.cpp
  mailbox/plan.cpp
  mailbox/rows.cpp
  mailbox/rows_portable.cpp
  mailbox/rows_vector.cpp
  mailbox/run.cpp
  mailbox/scale.cpp
  mailbox/shortlists.cpp
  match.cpp
  protocol/neighbourhoods.cpp
  protocol/protocol.cpp
  sequential.cpp
)
