/* An entry can always be drawn, and pays only what Enter would show, within its limit, unvoided. */
#include "fuzz.h"
#include "support/letters.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char letters[] = KEY_LETTERS "!~";
    struct kbdpanel_entry entry;
    int64_t limit = size % 2 ? 50000 : 9999999999;
    bool lost = false;

    CHECK(!kbdpanel_entry_init(&entry, limit));
    for (size_t i = 0; i < size; i++) {
        char letter = letters[data[i] % (sizeof(letters) - 1)];
        struct kbdpanel_entry before = entry;
        struct kbdpanel_display shown = {0};
        struct kbdpanel_display paid = {0};
        int64_t fen = 0;
        int action = type_letter(&entry, letter, &fen);

        lost = (lost || letter == '!') && letter != 'C';
        CHECK(!kbdpanel_entry_draw(&entry, &shown));
        if (action != KBDPANEL_ACTION_PAY && action != KBDPANEL_ACTION_REFUND)
            continue;
        CHECK(!lost && fen > 0 && fen <= limit && !kbdpanel_display_set_amount(&paid, fen));
        type_letter(&before, '=', &fen);
        CHECK(!kbdpanel_entry_draw(&before, &shown) && !memcmp(&shown, &paid, sizeof(paid)));
    }
    return 0;
}
