/*
 * Every single fault in a stream of key reports: each bit flipped, each byte dropped, each value
 * inserted at each place. With the argument "all", under every sequence number. The
 * models differ in their codes, and in what a wrong one would mean.
 */
#include "support/check.h"

enum {
    REPORT = 11,
    REPORTS_MAX = 46,
    LOOK_AHEAD = 14,
    LOST = -1
};

static const uint8_t all_keys[] = {0x0F, 0x08, 0x07, 0x06, 0x05, 0x04, 0x03, 0x02,
                                   0x01, 0x10, 0x0E, 0x17, 0x16, 0x15, 0x14, 0x13,
                                   0x09, 0x0D, 0x0C, 0x0A, 0x18, 0x0B};

static struct {
    uint8_t bytes[REPORT * REPORTS_MAX + 1];
    size_t size, read;
    uint32_t now;
    int got[3 * REPORTS_MAX]; /* state << 8 | code, or LOST */
    size_t count;
} line;

static const uint8_t jk138_keys[] = {0x1F, 0x0F, 0x0E, 0x02, 0x01, 0x10, 0x05, 0x04,
                                     0x03, 0x09, 0x13, 0x06, 0x07, 0x08, 0x0D, 0x17,
                                     0x0C, 0x14, 0x15, 0x16, 0x1C, 0x1D, 0x1E};
static const uint8_t jk165_keys[] = {0x1F, 0x0F, 0x0E, 0x02, 0x01, 0x10, 0x05, 0x04, 0x03, 0x09,
                                     0x13, 0x06, 0x07, 0x08, 0x0D, 0x17, 0x14, 0x15, 0x16};

static const char *settings;
static bool every_sequence;
static unsigned long cases, withheld;

static int read_line(void *context, uint8_t *bytes, size_t capacity)
{
    size_t size = line.size - line.read < capacity ? line.size - line.read : capacity;

    (void)context;
    memcpy(bytes, line.bytes + line.read, size);
    line.read += size;
    return (int)size;
}

static int write_line(void *context, const uint8_t *bytes, size_t size)
{
    (void)context;
    (void)bytes;
    return (int)size;
}

static uint32_t now(void *context)
{
    (void)context;
    return line.now;
}

static void note(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    (void)panel;
    (void)context;
    if (event->type == KBDPANEL_EVENT_INPUT_LOST)
        line.got[line.count++] = LOST;
    else if (event->state >= 0)
        line.got[line.count++] = event->state << 8 | event->code;
}

static void receive(void)
{
    static const struct kbdpanel_transport transport = {NULL, read_line, write_line, now,
                                                        NULL, NULL,      NULL};
    static uint8_t storage[KBDPANEL_STORAGE_SIZE];
    struct kbdpanel *panel;

    line.read = line.count = line.now = 0;
    assert_ok(kbdpanel_init(&panel, storage, sizeof(storage), &transport, settings));
    kbdpanel_on_event(panel, note, NULL);
    for (; line.now < 2000; line.now += 600)
        kbdpanel_poll(panel, 0);
}

static bool is_frame(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;

    for (size_t i = 1; i < size; i++)
        sum ^= bytes[i];
    return !sum && bytes[0] == 0x02 && !bytes[1] && bytes[2] == size - 5 && bytes[size - 2] == 0x03;
}

/* A report sent as 16 whose length has flipped can be a whole echo, with others for its payload. */
static bool is_inside_echo(size_t echo, size_t start)
{
    size_t end = echo + line.bytes[echo + 2] + 5;

    return start > echo && start < end && end <= line.size && line.bytes[echo + 4] == 0x16 &&
           is_frame(line.bytes + echo, end - echo);
}

/* Says whether one fault in a report of something else would give these same bytes. */
static bool has_twin(const uint8_t *seen)
{
    uint8_t twin[REPORT];

    for (size_t at = 5; at < 9; at++) {
        memcpy(twin, seen, at); /* it gained the byte at `at` */
        memcpy(twin + at, seen + at + 1, REPORT - at);
        if (is_frame(twin, REPORT) && memcmp(twin + 7, seen + 7, 2) != 0)
            return true;
        twin[at] = seen[REPORT - 1]; /* it lost one there, and the next STX stands in */
        memcpy(twin + at + 1, seen + at, REPORT - at - 1);
        if (is_frame(twin, REPORT) && memcmp(twin + 7, seen + 7, 2) != 0)
            return true;
    }
    return false;
}

/* Replaces `removed` bytes at `at` with `value`, or with nothing if that is negative. */
static void try_fault(const uint8_t *sent, size_t reports, size_t at, size_t removed, int value)
{
    size_t added = value >= 0;
    size_t touched = removed || at % REPORT ? at / REPORT : SIZE_MAX;
    size_t next = 0;

    memcpy(line.bytes, sent, at);
    line.bytes[at] = (uint8_t)value;
    memcpy(line.bytes + at + added, sent + at + removed, reports * REPORT - at - removed);
    line.size = reports * REPORT + added - removed;
    receive();
    cases++;

    for (size_t i = 0; i < reports; i++) {
        size_t start = i * REPORT;
        size_t after_lost = next;

        while (after_lost < line.count && line.got[after_lost] == LOST)
            after_lost++;
        if (after_lost < line.count &&
            line.got[after_lost] == (sent[start + 7] << 8 | sent[start + 8])) {
            next = after_lost + 1;
            continue;
        }
        if (after_lost == next)
            fail_msg("report %zu vanished quietly: seq %02X, at %zu, value %d", i, sent[3], at,
                     value);
        if (i != touched && !is_inside_echo(at / REPORT * REPORT, start) &&
            !has_twin(line.bytes + (start < at ? start : start + added - removed)))
            fail_msg("untouched report %zu is missing: seq %02X, at %zu, value %d", i, sent[3], at,
                     value);
        withheld += i != touched;
    }
    for (; next < line.count; next++)
        if (line.got[next] != LOST)
            fail_msg("invented %04X: seq %02X, at %zu, value %d", (unsigned)line.got[next], sent[3],
                     at, value);
}

static void try_stream(const uint8_t *keys, size_t count, uint8_t command, unsigned sequence,
                       unsigned step)
{
    uint8_t sent[REPORT * REPORTS_MAX];

    for (size_t i = 0; i < 2 * count; i++, sequence += step) {
        char body[32];

        snprintf(body, sizeof(body), "%02X %02X 0000 %02X %02X", sequence % 256, command,
                 i % 2 == 0, keys[i / 2]);
        memcpy(sent + i * REPORT, framed(body).at, REPORT);
    }
    for (size_t at = 0; at <= 2 * count * REPORT; at++) {
        /* Only the press before, and as far as the longest false length reaches, can be affected.
         */
        size_t first = at / REPORT < 2 ? 0 : at / REPORT / 2 * 2 - 2;
        size_t reports = 2 * count - first < LOOK_AHEAD + 4 ? 2 * count - first : LOOK_AHEAD + 4;
        const uint8_t *window = sent + first * REPORT;
        size_t place = at - first * REPORT;

        for (int value = 0; value < 256; value++)
            try_fault(window, reports, place, 0, value);
        if (place == reports * REPORT)
            break;
        for (int bit = 0; bit < 8; bit++)
            try_fault(window, reports, place, 1, sent[at] ^ 1 << bit);
        try_fault(window, reports, place, 1, -1);
    }
}

static void try_keys(const char *keypad, const uint8_t *keys, size_t count)
{
    /* The codes that equal ETX, STX and 06, under the numbers that give them telltale LRCs. */
    static const uint8_t awkward[] = {0x03, 0x02, 0x06};

    settings = keypad;
    cases = withheld = 0;
    for (unsigned sequence = 0; sequence < (every_sequence ? 256 : 1); sequence++) {
        try_stream(keys, count, 0xA3, sequence, 1);
        try_stream(keys, count, 0x16, sequence, 1);
    }
    try_stream(keys, count, 0xA3, 0, 0);
    try_stream(keys, count, 0x16, 0, 0);
    for (unsigned sequence = 0xA0; sequence < 0xB0; sequence++)
        try_stream(awkward, COUNT(awkward), 0xA3, sequence, 0);
    printf("%s: %lu faults; %lu untouched reports had a twin, and came as input-lost\n",
           keypad ? keypad : "standard", cases, withheld);
    assert_true(withheld > 0);
}

TEST(no_fault_invents_a_key_or_takes_a_neighbour)
{
    try_keys(NULL, all_keys, COUNT(all_keys));
    try_keys("keypad=jk138", jk138_keys, COUNT(jk138_keys));
    try_keys("keypad=jk165", jk165_keys, COUNT(jk165_keys));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_fault_invents_a_key_or_takes_a_neighbour)};

    every_sequence = argc > 1 && !strcmp(argv[1], "all");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
