#include "capture/quoted.h"
#include "capture/signs.h"

static const char *skip_b(const char *text)
{
    return text + (match(text, "b'") || match(text, "b\""));
}

bool quoted_starts(const char *text, enum form form)
{
    const char *open = skip_b(text);

    if (*open != '"' && *open != '\'')
        return is_escape(text);
    if (form == STRING_FORM || open[1 + strcspn(open + 1, *open == '"' ? "\"\\" : "'\\")] == '\\')
        return true;
    /* Python's hexlify() gives b'0200'. */
    size_t hex = strspn(open + 1, HEX_DIGITS " ");
    return open != text && (hex < 2 || (open[1 + hex] && open[1 + hex] != *open));
}

/* Takes from `least` to `most` digits. Returns their value, or -1. */
static long take_digits(const char **text, int base, size_t least, size_t most)
{
    char digits[5] = "";
    size_t count = 0;

    for (; count < most && **text && strchr(base == 8 ? "01234567" : HEX_DIGITS, **text); count++)
        digits[count] = *(*text)++;
    return count < least ? -1 : strtol(digits, NULL, base);
}

/* Takes what follows a backslash. */
static long take_escape(const char **text)
{
    static const char names[] = "abefnrtv\\'\"/?";
    const char *name = **text ? strchr(names, **text) : NULL;

    if (name) {
        ++*text;
        return "\a\b\033\f\n\r\t\v\\'\"/?"[name - names];
    }
    if (**text != 'x' && **text != 'u')
        return take_digits(text, 8, 1, 3);
    size_t count = *(*text)++ == 'x' ? 2 : 4;
    return take_digits(text, 16, count, count);
}

const char *quoted_read(struct source *source, const char *text, struct row *row)
{
    char close = ' '; /* without quotes, nobody can tell whether a space is a byte */

    text = skip_b(text);
    row->form = STRING_FORM;
    row->enclosed = *text != '\\';
    if (row->enclosed)
        close = *text++;
    for (; *text && *text != close; text = source_slide(source, text)) {
        long byte = (uint8_t)*text++;

        if (byte > '~')
            return NULL;
        if (byte == '\\')
            byte = take_escape(&text);
        if (byte < 0 || byte > 0xFF)
            return NULL;
        row_add(row, (int)byte);
    }
    if (!row->enclosed)
        return text;
    return *text ? text + 1 : NULL;
}
