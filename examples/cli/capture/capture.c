/*
 * A line is a prefix and then bytes, or a header, or a fault. The prefix may hold any words, as a
 * logger's does, but the stranger it is, the plainer the bytes must be. A faulty line gives no
 * bytes at all, unless it is too long to hold.
 */
#include <ctype.h>

#include "capture/capture.h"
#include "capture/dump.h"
#include "capture/numbers.h"
#include "capture/order.h"
#include "capture/prefix.h"
#include "capture/quoted.h"
#include "capture/signs.h"
#include "capture/strace.h"
#include "capture/turn.h"

struct reader {
    struct source source;
    struct dump dump;
    struct order order;
    struct strace strace;
    struct turn turn;
    uint8_t bytes[ROW_MAX];
    uint64_t count;
    unsigned long announced; /* the line of socat's last header, or 0 */
    uint64_t due;            /* the count that it announced */

    /* Of the last line with bytes. */
    enum form form;
    bool marked, labelled;
};

/* What parts the bytes from the words before them. */
enum label {
    NO_LABEL,
    COLON,
    SPACE
};

static void report(const struct reader *reader, unsigned long line, const char *fault)
{
    if (fault)
        reader->source.io->unreadable(reader->source.io->context, line, fault);
}

static struct row new_row(struct reader *reader, enum direction direction)
{
    return (struct row){.io = reader->source.io,
                        .direction = direction ? direction : reader->turn.direction,
                        .bytes = reader->bytes};
}

static bool read_bytes(struct reader *reader, const char *text, struct row *row)
{
    text += *text == '(' && quoted_starts(text + 1, reader->form); /* as in bytearray(b'') */
    if (quoted_starts(text, reader->form)) {
        text = quoted_read(&reader->source, text, row);
        return text && is_tail(text);
    }
    text = dump_skip_address(&reader->dump, text, row);
    return numbers_read(&reader->source, text, reader->form, row) &&
           (row->size || (row->address && reader->dump.open));
}

/* "Tag: 06" holds a byte, and "Baud: 9600" does not. */
static bool is_plain(const struct row *row, enum label label, bool marked)
{
    if (label == NO_LABEL || (row->address && row->size) || (row->enclosed && row->size > 2))
        return true;
    if (label == SPACE)
        return (row->size > 1 && row_starts_frame(row)) ||
               (row->enclosed && row->form == STRING_FORM);
    if (marked || row->enclosed || row->form == STRING_FORM || row_starts_frame(row))
        return true;
    return row->size > 3 || (row->size && row->group <= 1 &&
                             (row->size > 1 || row->bytes[0] < 0x10 || row->bytes[0] > 0x99 ||
                              (row->bytes[0] & 0x0F) > 9));
}

static void take_row(struct reader *reader, struct row *row, bool marked, bool labelled)
{

    bool other_mark = reader->marked && strchr(reader->source.line, '['); /* [TX], then [Reply] */
    bool mixed = reader->form == DECIMAL_FORM && row->form == HEX_FORM && row->size;

    if (!marked)
        row->direction = turn_of(&reader->turn, row, labelled || other_mark);
    const char *fault = dump_follow(&reader->dump, row);
    const char *swapped =
        order_check(&reader->order, row, reader->source.number, reader->source.line[0] == ' ');
    if (mixed && (reader->count < 3 || !row_starts_frame(row)))
        fault = "hex among decimal numbers";
    report(reader, reader->source.number, swapped ? swapped : fault);
    if (swapped || fault || !row->size)
        return;
    row_send(row);
    reader->count += row->size;
    turn_set(&reader->turn, row->direction);
    reader->form = row->form;
    reader->marked = marked;
    reader->labelled = labelled;
}

/* Skips one unknown word. Returns null if the bytes cannot start after it or any later one. */
static const char *skip_label(const char *line, const char *text, enum label *label, bool *fits)
{
    size_t size = strcspn(text + 1, SPACES ":=([") + 1;
    const char *end = text + size;
    size_t hex = strspn(text, HEX_DIGITS "x,-");

    if (holds_bytes(line, end) || match(text, "[9") || (is_pair(text) && *text == '0'))
        return NULL;
    *label = end[strspn(end, SPACES)] == ':' ? COLON : SPACE;
    /* Not after a number or a garbled byte, which may be the first of them. */
    *fits = hex < size ? size != 2 || *label == COLON : size == 1 && isalpha((uint8_t)*text);
    return end;
}

/* Looks for the bytes after the prefix, and then after each word. */
static bool take_bytes(struct reader *reader)
{
    const char *line = reader->source.line;
    enum label label = NO_LABEL;
    bool fits = true;

    for (const char *text = line; text; text = skip_label(line, text, &label, &fits)) {
        struct prefix prefix = {0};
        const char *start = text;

        text = prefix_skip(&prefix, text, reader->form);
        bool marked = prefix.directions == TO_KEYPAD || prefix.directions == FROM_KEYPAD;
        struct row row = new_row(reader, marked ? (enum direction)prefix.directions : EITHER);

        if (!*text)
            return false;
        if (memchr(start, ':', (size_t)(text - start)) || marked)
            label = label || (prefix.foreign && !marked) ? COLON : NO_LABEL;
        else if (prefix.foreign)
            label = SPACE;
        if ((fits || marked || text[-1] == ']' || strchr("[(", *text)) &&
            prefix.directions <= FROM_KEYPAD && read_bytes(reader, text, &row) &&
            is_plain(&row, label, marked)) {
            take_row(reader, &row, marked, label != NO_LABEL);
            return true;
        }
        if (reader->source.slid)
            return false;
    }
    return false;
}

/* A byte at the start of a log's message, or at its end. */
static bool has_stray_byte(const struct reader *reader, const char *text)
{
    for (size_t size; *text; text += size ? size : 1) {
        size = match_time(text);
        if (size)
            continue;
        size = match_word(text);
        const char *byte = text + (match(text, ": ") ? 2 : match(text, "0x"));
        bool placed = *text == ':' || (is_pair(byte) && is_tail(byte + 2));

        if (placed && is_pair(byte) && !match_time(byte) &&
            (*byte == '0' || strspn(byte, DIGITS) < 2 || (reader->labelled && is_tail(byte + 2))))
            return true;
        if (*text == '=') /* a setting, or a count */
            size = 1 + strspn(text + 1, DIGITS " ");
    }
    return false;
}

/* Why a line that gave no bytes is no header either, or null. `text` follows its prefix. */
static const char *fault_of(const struct reader *reader, const char *text, bool marked)
{
    static const char *const losses[] = {" more byte", " more item", " identical ", " repeated "};
    const char *line = reader->source.line;

    for (size_t i = 0; i < COUNT(losses); i++)
        if (strstr(line, losses[i]) && strpbrk(text, DIGITS))
            return "the program that wrote this left bytes out";
    bool bytes = reader->source.more || reader->source.slid ||
                 holds_bytes(line, line + strlen(line)) || (is_pair(text) && *text == '0') ||
                 (isdigit((uint8_t)*text) && !line[strspn(line, HEX_DIGITS SPACES ",")]);
    /* Where bytes have been, less will do. */
    if (reader->count && *text)
        bytes |= (marked && reader->marked) || has_stray_byte(reader, text) ||
                 (strpbrk(text, DIGITS) && !text[strspn(text, HEX_DIGITS SPACES "x,.-[]")]);
    if (!bytes)
        return NULL;
    struct row row = {0};
    dump_skip_address(&reader->dump, text, &row);
    return row.address ? "not a dump of bytes in hex, or its text column does not match them; use "
                         "hexdump -C, od -tx1 or plain xxd"
                       : "cannot be read as hex bytes, decimal bytes or a string; left out";
}

static void take_header(struct reader *reader)
{
    const struct capture_io *io = reader->source.io;
    struct prefix prefix = {0};
    const char *text = prefix_skip(&prefix, reader->source.line, reader->form);
    bool marked = prefix.directions == TO_KEYPAD || prefix.directions == FROM_KEYPAD;
    const char *fault = fault_of(reader, text, marked);

    reader->dump.headed |= *text || marked;
    if (*text == '*' && is_tail(text + 1) && reader->count) {
        reader->dump.starred = true;
    } else if (fault) {
        report(reader, reader->source.number, fault);
        reader->dump.adrift = true;
    } else if (*text) {
        if (!turn_header(&reader->turn, text) && !prefix.timed)
            io->unreadable(io->context, reader->source.number, NULL);
    } else if (marked) {
        turn_set(&reader->turn, (enum direction)prefix.directions);
    }
}

static bool is_socat_header(const char *line)
{
    return (match(line, "> 9999/") || match(line, "< 9999/")) && strstr(line, " length=");
}

static void check_length(const struct reader *reader)
{
    if (reader->announced && reader->count != reader->due)
        report(reader, reader->announced,
               "the bytes that follow are not of this length; use socat -x");
}

static void take_socat_header(struct reader *reader, const char *line)
{
    check_length(reader);
    reader->announced = reader->source.number;
    reader->due = reader->count + strtoul(strchr(line, '=') + 1, NULL, 10);
    turn_set(&reader->turn, *line == '>' ? RIGHTWARD : LEFTWARD);
}

/* Hex editors and PowerShell number the columns of a dump. */
static bool is_ruler(const struct reader *reader, const char *line)
{
    size_t indent = strspn(line, SPACES);

    if (match(line + indent, "offset"))
        return strstr(line, "00 01 02 03 04 05 06 07");
    return indent >= 8 && match(line + indent, "00 01 02 03 04 05 06 07") &&
           (!reader->count || reader->dump.open);
}

static void take_call(struct reader *reader)
{
    struct row row = new_row(reader, EITHER);

    report(reader, reader->source.number, strace_read(&reader->strace, &reader->source, &row));
    row_send(&row);
    reader->count += row.size;
}

static void take_line(struct reader *reader)
{
    const char *line = reader->source.line;

    if (strace_owns(&reader->strace, line))
        take_call(reader);
    else if (is_socat_header(line))
        take_socat_header(reader, line);
    else if (!is_ruler(reader, line) && !take_bytes(reader))
        take_header(reader);
}

bool capture_read(const struct capture_io *io, enum capture_format format)
{
    struct reader reader = {.dump.adrift = true};
    int byte;

    order_start(&reader.order);
    source_open(&reader.source, io, format);
    if (reader.source.binary)
        while ((byte = source_byte(&reader.source)) != EOF)
            io->byte(io->context, EITHER, (uint8_t)byte);
    else
        while (source_line(&reader.source))
            take_line(&reader);
    check_length(&reader);
    report(&reader, reader.source.number - 1, dump_end(&reader.dump));
    report(&reader, reader.order.doubted, order_end(&reader.order));
    return !reader.source.failed;
}
