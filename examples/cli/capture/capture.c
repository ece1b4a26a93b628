/*
 * A line of hex is a prefix (time, direction, ornaments) and then bytes. A line with anything else
 * gives no bytes at all, so that a date in a title cannot pass for data. Of a line too long to
 * hold, only the part from the fault on is left out.
 */
#include <ctype.h>

#include "capture/source.h"
#include "text/hex.h"

struct reader {
    struct source source;
    char line[4096];
    bool more; /* the line goes on in the source */
    bool after_cr, seen_data;
    unsigned long number;
    enum direction direction; /* lasts, for frames that are split across lines */
};

/* A terminal's log may have colour codes: ESC [, numbers, m. */
static int skip_colour(struct reader *reader)
{
    int c = source_char(&reader->source);

    if (c == '[')
        while ((c = source_char(&reader->source)) >= '0' && c <= ';')
            ;
    if (c == '\r' || c == '\n' || c == EOF)
        return c;
    return c == 'm' ? ' ' : '?';
}

static int next_in_line(struct reader *reader)
{
    int c = source_char(&reader->source);

    if (c == '\n' && reader->after_cr)
        c = source_char(&reader->source);
    if (c == 0x1B)
        c = skip_colour(reader);
    reader->after_cr = c == '\r';
    reader->more = c != EOF && c != '\r' && c != '\n';
    return c == 0 || c == 0x1A ? ' ' : c; /* padding, and DOS's end of file */
}

static bool read_line(struct reader *reader)
{
    size_t size = 0;
    int c;

    do {
        c = next_in_line(reader);
        if (reader->more)
            reader->line[size++] = (char)c;
    } while (reader->more && size < sizeof(reader->line) - 1);
    reader->line[size] = '\0';
    reader->number++;
    return size || c != EOF;
}

/* Returns the length of `pattern` at `text`, or 0. In it, 9 is a digit and letters are any case. */
static size_t match(const char *text, const char *pattern)
{
    size_t i = 0;

    for (; pattern[i]; i++)
        if (pattern[i] == '9' ? !isdigit((uint8_t)text[i])
                              : tolower((uint8_t)text[i]) != (uint8_t)pattern[i])
            return 0;
    return i;
}

static size_t match_time(const char *text)
{
    static const char *const dates[] = {"9999-99-99t", "9999-99-99", "9999/99/99"};
    size_t size = match(text, "99:99:99");

    for (size_t i = 0; i < COUNT(dates); i++)
        if (match(text, dates[i]))
            return strlen(dates[i]);
    if (size &&
        (match(text + size, ".9") || match(text + size, ":999") || match(text + size, ",999")))
        size += 1 + strspn(text + size + 1, "0123456789");
    /* Otherwise it is bytes with colons between them. */
    return size && text[size] == ':' && isxdigit((uint8_t)text[size + 1]) ? 0 : size;
}

/* Returns the length of a word that marks a direction, and adds that to the set. */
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
        {"hex/9", EITHER},         {"hex", EITHER},
    };

    for (size_t i = 0; i < COUNT(marks); i++) {
        size_t size = match(text, marks[i].word);

        if (size && !(isalpha((uint8_t)*text) && islower((uint8_t)text[size]))) { /* not "info" */
            *directions |= marks[i].direction;
            return size;
        }
    }
    return 0;
}

/* Brackets may hold anything, but a mark in them counts. */
static size_t match_brackets(const char *text, unsigned *directions)
{
    const char *end = *text == '[' || *text == '(' ? strchr(text, *text == '[' ? ']' : ')') : NULL;
    size_t bytes = 0;

    if (!end)
        return 0;
    for (const char *at = text + 1; at < end; at++) {
        if (!isalpha((uint8_t)at[-1]))
            match_mark(at, directions);
        bytes += match(at, "02 00") || match(at, "0x");
    }
    return bytes ? 0 : (size_t)(end - text) + 1; /* data in brackets must not vanish */
}

/* Returns where the bytes start, or null if the prefix makes no sense. */
static const char *skip_prefix(struct reader *reader)
{
    const char *at = reader->line;
    unsigned directions = EITHER;
    bool foreign = false;

    while (*at) {
        size_t size = match_brackets(at, &directions);

        if (!size)
            size = match_time(at);
        if (!size)
            size = match_mark(at, &directions);
        if (!size && (uint8_t)*at != CHAR_OTHER && !strchr(" \t:<>=#|-,;\"", *at))
            break;
        foreign |= !size && (uint8_t)*at == CHAR_OTHER;
        at += size ? size : 1;
    }
    bool address =
        match(at, "000") && strspn(at, "0123456789abcdefABCDEF") == 8 && match(at + 8, "  ");
    if (directions > FROM_KEYPAD || (foreign && !directions) || address)
        return NULL;
    if (directions)
        reader->direction = (enum direction)directions;
    return at;
}

/* Counts the good bytes at the start of the text, and says whether they are all of it. */
static bool is_hex(const char *text, bool whole_line, size_t *count)
{
    struct hex_reader hex = {0};

    for (; *text; text++) {
        int byte = hex_take(&hex, (uint8_t)*text);

        if (byte == HEX_BAD)
            return false;
        *count += byte >= 0;
    }
    return !whole_line || hex_take(&hex, ' ') != HEX_BAD;
}

static bool hand_over(struct reader *reader, const char *text)
{
    const struct capture_io *io = reader->source.io;
    struct hex_reader hex = {0};

    for (bool last = false; !last;) {
        int c = *text ? (uint8_t)*text++ : EOF;

        if (c == EOF && reader->more)
            c = next_in_line(reader);
        last = c == EOF || c == '\r' || c == '\n';
        int byte = hex_take(&hex, last ? ' ' : c);
        if (byte == HEX_BAD)
            return false;
        if (byte >= 0) {
            reader->seen_data = true;
            io->byte(io->context, reader->direction, (uint8_t)byte);
        }
    }
    return true;
}

static void take_line(struct reader *reader)
{
    const struct capture_io *io = reader->source.io;
    enum direction before = reader->direction;
    const char *text = skip_prefix(reader);
    char *suffix = text ? strrchr(text, '[') : NULL;
    size_t count = 0;

    /* Some terminals put the time last. */
    if (suffix && !reader->more && match_time(suffix + 1) && suffix[strlen(suffix) - 1] == ']')
        *suffix = '\0';
    if (text && is_hex(text, !reader->more, &count) && hand_over(reader, text))
        return;
    bool title = !reader->seen_data && count < 3;
    if (title)
        reader->direction = before;
    io->unreadable(io->context, reader->number, title);
    while (reader->more)
        next_in_line(reader);
}

bool capture_read(const struct capture_io *io, enum capture_format format)
{
    struct reader reader = {0};
    int byte;

    source_open(&reader.source, io, format);
    if (reader.source.encoding == BINARY)
        while ((byte = source_byte(&reader.source)) != EOF)
            io->byte(io->context, EITHER, (uint8_t)byte);
    else
        while (read_line(&reader))
            take_line(&reader);
    return !reader.source.failed;
}
