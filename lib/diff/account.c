#include "diff/account.h"

#include <stdlib.h>

void account_add(struct account *account, struct account_entry entry)
{
    VECTOR_PUSH(&account->entries, entry);
    account->counts[entry.result]++;
}

void account_free(struct account *account)
{
    free(account->entries.items);
}
