/* CMocka, and the small helpers that every test wants. */
#ifndef TEST_CHECK_H
#define TEST_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include <kbdpanel/kbdpanel.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define TEST(name) static void name(void **state __attribute__((unused)))
#define assert_ok(call) assert_int_equal(call, 0)

/* The vendor's script for "0123456789". */
#define VENDOR_SCRIPT                                                                              \
    "29010C 270101 2A0164 290140 270101 2A0164 290DC0 005F503D79726B6F537F7B00 270101 2A0164 "     \
    "290197 270101"

struct bytes {
    size_t size;
    uint8_t at[1024];
};

static inline struct bytes hex(const char *text)
{
    struct bytes bytes = {0};

    for (; *text; text++) {
        if (*text == ' ')
            continue;
        bytes.at[bytes.size++] = (uint8_t)strtoul((char[]){text[0], text[1], 0}, NULL, 16);
        text++;
    }
    return bytes;
}

/* Frames "Seq Cmd Data" without the codec under test. */
static inline struct bytes framed(const char *body)
{
    struct bytes inner = hex(body);
    struct bytes frame = {inner.size + 5, {0x02, 0x00, (uint8_t)inner.size}};

    memcpy(frame.at + 3, inner.at, inner.size);
    frame.at[frame.size - 2] = 0x03;
    for (size_t i = 1; i < frame.size - 1; i++)
        frame.at[frame.size - 1] ^= frame.at[i];
    return frame;
}

static inline void assert_bytes(const uint8_t *bytes, size_t size, struct bytes expected)
{
    assert_int_equal(size, expected.size);
    assert_memory_equal(bytes, expected.at, size);
}

static inline uint32_t next_random(uint32_t *seed, uint32_t below)
{
    *seed ^= *seed << 13;
    *seed ^= *seed >> 17;
    *seed ^= *seed << 5;
    return *seed % below;
}

/* Says whether a text is the picture of a total that is being confirmed, or is pending. */
static inline bool shows_total(const char *text, const char *total, bool has_labels)
{
    return (*text == '_') == has_labels && !strcmp(text + strspn(text, "_ "), total);
}

static inline struct kbdpanel_display picture(const char *text)
{
    struct kbdpanel_display display = {0};

    assert_ok(kbdpanel_display_set_text(&display, text, KBDPANEL_ALIGN_RIGHT));
    return display;
}

#endif
