target_sources(pairup_internal PRIVATE
  mailbox/harvest.cpp
  mailbox/mailbox.cpp
  mailbox/marks.cpp
  mailbox/partition.cpp
  mailbox/plan.cpp
  mailbox/rows.cpp
  mailbox/rows_portable.cpp
  mailbox/rows_vector.cpp
  mailbox/run.cpp
  mailbox/scale.cpp
  mailbox/shortlists.cpp
  mailbox/top_class.cpp
  match.cpp
  protocol/neighbourhoods.cpp
  protocol/protocol.cpp
  sequential.cpp
)
