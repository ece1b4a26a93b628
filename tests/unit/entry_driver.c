/* For entry_reference.py: each line of key letters gives a line of sales, and the final error. */
#include <stdio.h>

#include "support/letters.h"

int main(void)
{
    char line[1024];

    while (fgets(line, sizeof(line), stdin)) {
        struct kbdpanel_entry entry = {0};
        int64_t fen;

        for (const char *letter = line; *letter && *letter != '\n'; letter++) {
            int action = type_letter(&entry, *letter, &fen);

            if (action == KBDPANEL_ACTION_PAY || action == KBDPANEL_ACTION_REFUND)
                printf("%c%lld ", *letter, (long long)fen);
        }
        printf("%d\n", kbdpanel_entry_error(&entry));
    }
    return 0;
}
