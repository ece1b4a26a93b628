#include <ctype.h>

#include "capture/numbers.h"
#include "capture/signs.h"
#include "text/hex.h"

enum {
    WIDEST_DUMP = 256
};

/* Takes a number from -128 to 255 that has no leading zero, and the separators after it. */
static bool take_decimal(const char **text, long *value)
{
    const char *digits = *text + (**text == '-');
    size_t size = strspn(digits, DIGITS);

    if (!size || size > 3 || (size > 1 && *digits == '0') || !strchr(SPACES ",;)]}", digits[size]))
        return false;
    *value = strtol(*text, NULL, 10);
    *text = digits + size + strspn(digits + size, SPACES ",;");
    return *value >= -128 && *value <= 255;
}

/* Numbers of two digits could be hex as well. Then the lines before decide, or the brackets. */
static void choose_base(const char *text, enum form form, bool list, struct row *row)
{
    bool columns_or_commas = strstr(text, "  ") || strchr(text, ',');
    bool never_hex = false;
    size_t count = 0;

    row->form = HEX_FORM;
    for (long value; count < WIDEST_DUMP && !is_tail(text); count++) {
        if (!take_decimal(&text, &value))
            return;
        never_hex |= value < 10 || value > 99;
    }
    if (form == DECIMAL_FORM || (list && never_hex) ||
        (form != HEX_FORM && (list || (never_hex && count >= 3))))
        row->form = DECIMAL_FORM;
    row->doubtful = form == NO_FORM && !row->enclosed && (never_hex || columns_or_commas);
}

static bool read_decimal(struct source *source, const char *text, struct row *row)
{
    for (long value; !is_tail(text); text = source_slide(source, text)) {
        if (!take_decimal(&text, &value))
            return false;
        row_add(row, (int)value);
    }
    return !source->more;
}

/* Spaces count for nothing: tools pad and split the column, and editors trim it. */
static bool spells(const char *text, const struct row *row, bool dots_for_spaces)
{
    for (size_t i = 0; i < row->size; i++) {
        uint8_t byte = row->bytes[i];

        if (byte == ' ' && !dots_for_spaces)
            continue;
        text += strspn(text, SPACES);
        uint8_t c = (uint8_t)*text++;
        if (!c || (c != byte && (isalnum(byte) || (c != '.' && c < CHAR_SEND))))
            return false;
    }
    text += strspn(text, SPACES);
    text += *text && strchr("|<]", *text);
    return !text[strspn(text, SPACES)];
}

/* The text column is known by this: it spells the bytes before it. So it may look like hex. */
static bool is_text_column(const char *gap, const struct row *row)
{
    const char *text = gap + strspn(gap, SPACES);
    bool apart = text > gap + 1 || *gap == '\t' || row->size >= 8 ||
                 (row->address && !isxdigit((uint8_t)*text));

    if (!apart || !*text || !row->size || row->size > WIDEST_DUMP)
        return false;
    for (int skip = 0; skip <= (strchr("|>;[", *text) != NULL); skip++)
        if (spells(text + skip, row, false) || spells(text + skip, row, true))
            return true;
    return false;
}

static bool read_hex(struct source *source, const char *text, struct row *row)
{
    struct hex_reader hex = {0};
    bool colons = false;
    bool spaces = false;

    for (bool in_word = false;; text = source_slide(source, text + 1)) {
        bool last = !isxdigit((uint8_t)*text) && *text != ' ' && is_tail(text);
        int byte = hex_take(&hex, last || *text == '\'' ? ' ' : (uint8_t)*text);

        if (byte == HEX_BAD)
            return false;
        if (byte >= 0)
            row_add(row, byte);
        if (!row->group && !isalnum((uint8_t)*text))
            row->group = row->size;
        row->spelled = in_word && isblank((uint8_t)*text) && is_text_column(text, row);
        if (last || row->spelled)
            return !source->more && !(colons && spaces); /* "10:21 02 00" has a time */
        colons |= *text == ':' && isxdigit((uint8_t)text[1]);
        spaces |= row->size && isblank((uint8_t)*text) && isxdigit((uint8_t)text[1]);
        in_word = !isblank((uint8_t)*text);
    }
}

bool numbers_read(struct source *source, const char *text, enum form form, struct row *row)
{
    row->enclosed = *text && strchr("[({", *text);
    /* In braces, two digits have always been hex. */
    bool list = row->enclosed && *text != '{';

    text += match(text, "b'") || match(text, "b\"");
    text += strspn(text, SPACES "[({'");
    choose_base(text, form, list, row);
    /* "31 32 33  123" is hex after all. */
    struct row trial = *row;
    if (row->doubtful && !source->more && read_hex(source, text, &trial) && trial.spelled) {
        row->form = HEX_FORM;
        row->doubtful = false;
    }
    return row->form == DECIMAL_FORM ? read_decimal(source, text, row)
                                     : read_hex(source, text, row);
}
