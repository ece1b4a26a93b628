#include <ctype.h>

#include "capture/prefix.h"
#include "capture/quoted.h"
#include "capture/signs.h"
#include "capture/source.h"

/* Hex may follow a mark at once, but "info" and "INFO" are not "in". */
static bool ends_word(const char *rest)
{
    return !islower((uint8_t)*rest) && !isupper((uint8_t)rest[strspn(rest, "ABCDEF")]);
}

/* Returns the length of a word that may mark a direction, and adds that to the set. */
static size_t match_mark(const char *text, unsigned *directions)
{
    static const struct {
        const char *word;
        enum direction direction;
    } marks[] = {
        {"tx", TO_KEYPAD},         {"send", TO_KEYPAD},      {"sent", TO_KEYPAD},
        {"write", TO_KEYPAD},      {"\x80", TO_KEYPAD},      {"rx", FROM_KEYPAD},
        {"received", FROM_KEYPAD}, {"receive", FROM_KEYPAD}, {"recv", FROM_KEYPAD},
        {"read", FROM_KEYPAD},     {"\x81", FROM_KEYPAD},    {"out", TO_KEYPAD},
        {"in", FROM_KEYPAD},       {"hex/999", EITHER},      {"hex/99", EITHER},
        {"hex/9", EITHER},         {"hex", EITHER},          {"<buffer", EITHER},
        {"<empty>", EITHER},       {"am", EITHER},           {"pm", EITHER},
    };

    for (size_t i = 0; i < COUNT(marks); i++) {
        size_t size = match(text, marks[i].word);

        if (size && (!isalpha((uint8_t)*text) || ends_word(text + size))) {
            *directions |= marks[i].direction;
            return size;
        }
    }
    return 0;
}

/* A list too short for holds_bytes(). Among lines of hex "[7]" is a count, and so it is before any
 * bytes, for an exchange starts with 2 or 6. */
static bool is_short_list(const char *text, const char *end, enum form form)
{
    const char *first = text + 1 + strspn(text + 1, " -");
    char *after;

    if (form == NO_FORM && text[1] != '0' && strtol(text + 1, &after, 10) > 6 && after == end)
        return false;
    return *text == '[' && is_tail(end) && text + 1 + strspn(text + 1, HEX_DIGITS "x, -") == end &&
           (*first == '0' || (form != HEX_FORM && match_word(first) <= 3) ||
            memchr(text, ',', (size_t)(end - text)) || (is_pair(first) && first + 2 < end));
}

/* Brackets may hold anything but bytes, and a mark in them counts. */
static size_t match_brackets(const char *text, struct prefix *prefix, enum form form)
{
    const char *end = *text == '[' || *text == '(' ? strchr(text, *text == '[' ? ']' : ')') : NULL;

    if (!end || quoted_starts(text + 1, form) || is_short_list(text, end, form))
        return 0;
    /* With more after it, "[12345678]" is a thread or a tick. */
    if (holds_bytes(text, end) &&
        (is_tail(end) || text + 1 + strspn(text + 1, DIGITS) != end || match(text + 1, "0200")))
        return 0;
    for (const char *at = text + 1; at < end; at++)
        if (!isalpha((uint8_t)at[-1]))
            match_mark(at, &prefix->directions);
    prefix->timed |= match_time(text + 1) > 0;
    return (size_t)(end - text) + 1;
}

static bool is_ornament(const char *text, enum form form)
{
    if (*text == '"')
        return form != STRING_FORM && text[1 + strcspn(text + 1, "\"\\")] != '\\';
    if (*text == '-') /* or a minus */
        return !isdigit((uint8_t)text[1]) || match_time(text + 1);
    return (uint8_t)*text == CHAR_OTHER || strchr(SPACES ":<>=#|,;]}", *text);
}

const char *prefix_skip(struct prefix *prefix, const char *text, enum form form)
{
    while (*text) {
        size_t size = match_time(text);

        prefix->timed |= size > 0;
        if (!size)
            size = match_brackets(text, prefix, form);
        if (!size)
            size = match_mark(text, &prefix->directions);
        if (!size && !is_ornament(text, form))
            break;
        prefix->foreign |= (uint8_t)*text == CHAR_OTHER;
        text += size ? size : 1;
    }
    return text;
}
