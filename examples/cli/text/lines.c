#include "os/os.h"
#include "text/lines.h"

/* Returns true if the character ends a line. */
static bool add(struct lines *lines, uint32_t code)
{
    bool after_cr = lines->after_cr;

    lines->after_cr = code == '\r';
    if (code == '\r' || code == '\n')
        return code == '\r' || !after_cr;
    if (!code || lines->size + 4 >= sizeof(lines->text))
        lines->spoilt = true;
    else if (code != CODE_BOM && code != 0x1A) /* DOS's end of file */
        lines->size += encoding_put_utf8(code, lines->text + lines->size);
    return false;
}

static void end_line(struct lines *lines, void (*take)(void *context, char *line), void *context)
{
    lines->text[lines->size] = '\0';
    lines->number++;
    take(context, lines->spoilt ? NULL : lines->text);
    lines->size = 0;
    lines->spoilt = false;
}

/* The first line tells the encoding, and a live pipe may have no more than that. */
static bool knows_encoding(struct lines *lines)
{
    if (!lines->guessed) {
        lines->encoding = encoding_guess(lines->bytes, lines->waiting);
        lines->guessed = lines->ended || lines->waiting > sizeof(lines->bytes) / 2 ||
                         memchr(lines->bytes, '\n', lines->waiting) ||
                         memchr(lines->bytes, '\r', lines->waiting);
    }
    return lines->guessed;
}

void lines_read(struct lines *lines, void (*take)(void *context, char *line), void *context)
{
    long count = os_read(stdin, lines->bytes + lines->waiting, sizeof(lines->bytes) / 2);
    const uint8_t *at = lines->bytes;
    uint32_t code;
    size_t used;

    lines->ended = count <= 0;
    lines->waiting += lines->ended ? 0 : (size_t)count;
    if (!knows_encoding(lines))
        return;
    while ((used = encoding_next(lines->encoding, at, lines->waiting, lines->ended, &code))) {
        at += used;
        lines->waiting -= used;
        if (add(lines, code))
            end_line(lines, take, context);
    }
    memmove(lines->bytes, at, lines->waiting);
    if (lines->ended && (lines->size || lines->spoilt))
        end_line(lines, take, context);
}
