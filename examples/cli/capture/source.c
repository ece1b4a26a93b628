#include "capture/source.h"

static bool fill(struct source *source, size_t wanted)
{
    while (source->size - source->at < wanted && !source->ended) {
        source->size -= source->at;
        memmove(source->bytes, source->bytes + source->at, source->size);
        source->at = 0;
        long count = source->io->read(source->io->context, source->bytes + source->size,
                                      sizeof(source->bytes) - source->size);
        source->ended = count <= 0;
        source->failed = count < 0;
        source->size += count > 0 ? (size_t)count : 0;
    }
    return source->size - source->at >= wanted;
}

static bool note_frame(void *context, const struct kbdpanel_piece *piece)
{
    *(bool *)context |=
        piece->type == KBDPANEL_PIECE_FRAME || piece->type == KBDPANEL_PIECE_BAD_LRC;
    return true;
}

static bool holds_frame(const struct source *source)
{
    struct kbdpanel_decoder decoder;
    bool found = false;

    kbdpanel_decoder_init(&decoder, note_frame, &found);
    kbdpanel_decoder_feed(&decoder, source->bytes, source->size);
    kbdpanel_decoder_finish(&decoder);
    return found;
}

static bool is_binary(const struct source *source)
{
    size_t zeros = 0;

    for (size_t i = 0; i < source->size; i++)
        zeros += !source->bytes[i];
    if (holds_frame(source))
        return true;
    if (source->encoding != EIGHT_BIT && source->bytes[0] >= 0xFE)
        return false;
    return memchr(source->bytes, 0x02, source->size) ||
           (source->encoding == EIGHT_BIT && zeros > source->size / 8);
}

/* Enough to judge by, but no more than a live pipe has: a frame, or a line of some length. */
static bool can_judge(const struct source *source)
{
    bool has_line =
        memchr(source->bytes, '\n', source->size) || memchr(source->bytes, '\r', source->size);

    return source->size == sizeof(source->bytes) || holds_frame(source) ||
           (source->size >= 16 && has_line);
}

void source_open(struct source *source, const struct capture_io *io, enum capture_format format)
{
    *source = (struct source){.io = io, .binary = true};
    if (format == RAW)
        return;
    while (!can_judge(source) && fill(source, source->size + 1))
        ;
    source->encoding = encoding_guess(source->bytes, source->size);
    source->binary = format == GUESS && is_binary(source);
}

int source_byte(struct source *source)
{
    return fill(source, 1) ? source->bytes[source->at++] : EOF;
}

static int fold(uint32_t code)
{
    static const uint16_t forms[][2] = {
        {0x53D1, CHAR_SEND},    /* 发 */
        {0x6536, CHAR_RECEIVE}, /* 收 */
        {0x25A1, ' '},          /* □, which ends a sent line in SSCOM */
        {0x00, ' '},            /* padding */
        {0x1A, ' '},            /* DOS's end of file */
        {0x00A0, ' '},
        {0x202F, ' '},
        {0x3000, ' '},
        {CODE_BOM, ' '},
        {0x2212, '-'},
    };

    for (size_t i = 0; i < COUNT(forms); i++)
        if (code == forms[i][0])
            return forms[i][1];
    if (code >= 0xFF01 && code <= 0xFF5E) /* full-width ASCII */
        return (int)code - 0xFF01 + '!';
    return code < 0x80 ? (int)code : CHAR_OTHER;
}

static int next_char(struct source *source)
{
    uint32_t code;
    size_t used;

    while (!(used = encoding_next(source->encoding, source->bytes + source->at,
                                  source->size - source->at, source->ended, &code))) {
        if (source->ended)
            return EOF;
        fill(source, source->size - source->at + 1);
    }
    source->at += used;
    return fold(code);
}

/* A terminal's log may have colour codes: ESC [, numbers, m. */
static int skip_colour(struct source *source)
{
    int c = next_char(source);

    if (c == '[')
        while ((c = next_char(source)) >= '0' && c <= ';')
            ;
    if (c == '\r' || c == '\n' || c == EOF)
        return c;
    return c == 'm' ? ' ' : '?';
}

/* Returns false if the capture has ended. */
static bool fill_line(struct source *source)
{
    int c = 0;

    while (source->more && source->length < sizeof(source->line) - 1) {
        c = next_char(source);
        if (c == '\n' && source->after_cr)
            c = next_char(source);
        if (c == 0x1B)
            c = skip_colour(source);
        source->after_cr = c == '\r';
        source->more = c != EOF && c != '\r' && c != '\n';
        if (source->more)
            source->line[source->length++] = (char)c;
    }
    source->line[source->length] = '\0';
    return c != EOF;
}

const char *source_slide(struct source *source, const char *at)
{
    size_t left = source->length - (size_t)(at - source->line);

    if (!source->more || left > 128)
        return at;
    memmove(source->line, at, left);
    source->length = left;
    source->slid = true;
    fill_line(source);
    return source->line;
}

bool source_line(struct source *source)
{
    while (source->more)
        source_slide(source, source->line + source->length);
    source->length = 0;
    source->more = true;
    source->slid = false;
    source->number++;
    return fill_line(source) || source->length;
}
