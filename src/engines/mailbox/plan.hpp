// No one order of work is fastest on all graphs, so a sample of the rows picks it. The pairs are the same under each.
#pragma once

#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/rows.hpp"
#include "engines/mailbox/tuning.hpp"

namespace pairup::engines::mailbox {

/// Safe on rows that have not been checked yet.
Plan choose_plan(const Rows& rows, Range nodes);

}  // namespace pairup::engines::mailbox
