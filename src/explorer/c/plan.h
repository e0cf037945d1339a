// The searches that decide assertions, deadlock and races for C.
#ifndef EXPLORER_C_PLAN_H
#define EXPLORER_C_PLAN_H

#include "explorer/verdicts.h"

#define TRANSACTION_PROPERTIES                                                                     \
    (PROPERTY_BIT(PROPERTY_ASSERTIONS) | PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM) |                 \
     PROPERTY_BIT(PROPERTY_RACE_FREEDOM))

// Only those may be open. If one stays so, the exploration has a limit that says why.
void plan_check_c(Check *check);

#endif
