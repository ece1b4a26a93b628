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

static bool take(struct source *source, const char *bytes)
{
    size_t size = strlen(bytes);

    if (!size || !fill(source, 1) || source->bytes[source->at] != (uint8_t)bytes[0] ||
        !fill(source, size) || memcmp(source->bytes + source->at, bytes, size) != 0)
        return false;
    source->at += size;
    return true;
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

static void guess_encoding(struct source *source, bool may_be_raw)
{
    size_t zeros[2] = {0};
    bool has_stx = false;

    for (size_t i = 0; i < source->size; i++) {
        zeros[i % 2] += !source->bytes[i];
        has_stx |= source->bytes[i] == 0x02;
    }
    if (may_be_raw && holds_frame(source))
        source->encoding = BINARY;
    else if (take(source, "\xFF\xFE") || (!has_stx && zeros[1] > source->size / 4 + zeros[0]))
        source->encoding = UTF16_LE;
    else if (take(source, "\xFE\xFF") || (!has_stx && zeros[0] > source->size / 4 + zeros[1]))
        source->encoding = UTF16_BE;
    else if (!may_be_raw || (!has_stx && zeros[0] + zeros[1] <= source->size / 8))
        source->encoding = EIGHT_BIT;
}

void source_open(struct source *source, const struct capture_io *io, enum capture_format format)
{
    *source = (struct source){.io = io, .encoding = BINARY};
    if (format == RAW)
        return;
    /* Enough to judge by, but no more than a live pipe has: a frame, or a line of some length. */
    while (source->size < sizeof(source->bytes) && !holds_frame(source) &&
           (source->size < 16 || !memchr(source->bytes, '\n', source->size)) &&
           fill(source, source->size + 1))
        ;
    guess_encoding(source, format == GUESS);
}

int source_byte(struct source *source)
{
    return fill(source, 1) ? source->bytes[source->at++] : EOF;
}

static const struct {
    uint16_t code;
    char utf8[4], gbk[3];
    uint8_t meaning;
} marks[] = {
    {0x53D1, "\xE5\x8F\x91", "\xB7\xA2", CHAR_SEND},    /* 发 */
    {0x6536, "\xE6\x94\xB6", "\xCA\xD5", CHAR_RECEIVE}, /* 收 */
    {0x25A1, "\xE2\x96\xA1", "\xA1\xF5", ' '},          /* □, which ends a sent line in SSCOM */
    {0x3000, "\xE3\x80\x80", "\xA1\xA1", ' '},          /* the wide space */
    {0xFF0C, "\xEF\xBC\x8C", "\xA3\xAC", ','},
    {0x00A0, "\xC2\xA0", "", ' '},
    {0xFEFF, "\xEF\xBB\xBF", "", ' '},
};

static int utf16_char(struct source *source)
{
    int first = source_byte(source);
    int second = source_byte(source);

    if (first == EOF || second == EOF)
        return first == EOF ? EOF : CHAR_OTHER;
    int code = source->encoding == UTF16_LE ? second << 8 | first : first << 8 | second;
    for (size_t i = 0; i < COUNT(marks); i++)
        if (code == marks[i].code)
            return marks[i].meaning;
    return code < 0x80 ? code : CHAR_OTHER;
}

/* UTF-8 and GBK need not be told apart: only the marks matter, and they differ. */
int source_char(struct source *source)
{
    if (source->encoding != EIGHT_BIT)
        return utf16_char(source);
    if (!fill(source, 1) || source->bytes[source->at] < 0x80)
        return source_byte(source);
    for (size_t i = 0; i < COUNT(marks); i++)
        if (take(source, marks[i].utf8) || take(source, marks[i].gbk))
            return marks[i].meaning;
    source->at++;
    return CHAR_OTHER;
}
