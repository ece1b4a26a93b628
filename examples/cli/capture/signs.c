#include <ctype.h>

#include "capture/signs.h"

size_t match(const char *text, const char *pattern)
{
    size_t i = 0;

    for (; pattern[i]; i++)
        if (pattern[i] == '9' ? !isdigit((uint8_t)text[i])
                              : tolower((uint8_t)text[i]) != (uint8_t)pattern[i])
            return 0;
    return i;
}

static size_t match_clock(const char *text)
{
    size_t size = match(text, "99:99:99") + match(text, "9:99:99");

    if (size &&
        (match(text + size, ".9") || match(text + size, ":999") || match(text + size, ",999")))
        size += 1 + strspn(text + size + 1, DIGITS);
    if (size && (match(text + size, "+99:99") || match(text + size, "-99:99")))
        size += 6;
    /* Otherwise it is bytes with colons between them. */
    return size && text[size] == ':' && isxdigit((uint8_t)text[size + 1]) ? 0 : size;
}

size_t match_time(const char *text)
{
    static const char *const dates[] = {"9999-99-99t", "9999-99-99", "99-99-9999",
                                        "20999999 999999 "};
    size_t size = strspn(text, DIGITS);

    if (!size)
        return 0;
    for (size_t i = 0; i < COUNT(dates); i++)
        if (match(text, dates[i]))
            return strlen(dates[i]);
    if (match(text, "99-99 ") && match_clock(text + 6)) /* Android's */
        return 5;
    if (*text == '1' && (size == 10 || size == 13) && text[size] == ' ' && is_pair(text + size + 1))
        return size; /* since 1970 */
    /* Any other date, or seconds. */
    if (match(text + size, ".9") || match(text + size, "/9"))
        return strspn(text, DIGITS "./");
    return match_clock(text);
}

size_t match_word(const char *text)
{
    size_t size = 0;

    while (isalnum((uint8_t)text[size]))
        size++;
    return size;
}

bool is_pair(const char *text)
{
    return strspn(text, HEX_DIGITS) == 2 && match_word(text) == 2;
}

bool is_escape(const char *text)
{
    return (match(text, "\\x") && strspn(text + 2, HEX_DIGITS) >= 2) || match(text, "\\u00") ||
           match(text, "\\0") || match(text, "\\9\\") || match(text, "\\9\"");
}

bool is_tail(const char *text)
{
    text += strspn(text, SPACES ",;\"')]}>");
    /* Some terminals put the time last. */
    if (*text == '[' && match_time(text + 1))
        text += 1 + strspn(text + 1, DIGITS SPACES "T-/.,:]");
    return !*text;
}

/* As in 1A, 0x1A, 1Ah or 26. */
static bool is_byte(const char *word, size_t size)
{
    if (strspn(word, HEX_DIGITS) == 2 && size == 2 + match(word + 2, "h"))
        return true;
    return size && (match(word, "0x") ? size <= 4 : size <= 3 && strspn(word, DIGITS) == size);
}

/* A long word of hex, or an address and a byte. */
static bool is_telling(const char *word)
{
    const char *digits = word + match(word, "0x");
    size_t size = match_word(digits);

    if (strspn(digits, HEX_DIGITS) != size)
        return false;
    if (size >= 4 && *digits == '0' && is_pair(digits + size + strspn(digits + size, SPACES ":")))
        return true;
    return digits == word && size >= (*word == '0' ? 6 : 14);
}

/* Three bytes in a row, a telling word, an escape or a control character. */
bool holds_bytes(const char *text, const char *end)
{
    for (size_t run = 0, size; text < end; text += size ? size : 1) {
        size = match_time(text);
        if (size) {
            run = 0;
            continue;
        }
        size = match_word(text);

        if (is_byte(text, size))
            run++;
        else if (!strchr(SPACES ",;:-_|%$'\"", *text))
            run = 0;
        if (run == 3 || is_telling(text) || is_escape(text) || match(text, "<stx>") ||
            (iscntrl((uint8_t)*text) && !isspace((uint8_t)*text)))
            return true;
    }
    return false;
}
