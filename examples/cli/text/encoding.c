#include "text/encoding.h"

enum encoding encoding_guess(const uint8_t *start, size_t size)
{
    size_t zeros[2] = {0};

    if (size >= 2 && !memcmp(start, "\xFF\xFE", 2))
        return UTF16_LE;
    if (size >= 2 && !memcmp(start, "\xFE\xFF", 2))
        return UTF16_BE;
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += !start[i];
    if (zeros[1] > size / 4 + zeros[0])
        return UTF16_LE;
    return zeros[0] > size / 4 + zeros[1] ? UTF16_BE : EIGHT_BIT;
}

static uint32_t from_gbk(const uint8_t *pair)
{
    static const uint16_t known[][2] = {
        {0xD4AA, 0x5143}, /* 元 */
        {0xB7A2, 0x53D1}, /* 发 */
        {0xCAD5, 0x6536}, /* 收 */
        {0xA1F5, 0x25A1}, /* □ */
        {0xA1A1, 0x3000}, /* the wide space */
        {0xA3A4, 0xFFE5}, /* ￥ */
        {0xA3AC, 0xFF0C}, /* ， */
        {0xA3BA, 0xFF1A}, /* ： */
    };

    for (size_t i = 0; i < COUNT(known); i++)
        if (known[i][0] == (pair[0] << 8 | pair[1]))
            return known[i][1];
    return CODE_UNKNOWN;
}

static size_t next_eight_bit(const uint8_t *bytes, size_t size, uint32_t *code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t utf8 = bytes[0] & (0x7FU >> length);
    size_t good = 1;

    if (bytes[0] < 0x80) {
        *code = bytes[0];
        return 1;
    }
    for (; good < length && good < size && (bytes[good] & 0xC0) == 0x80; good++)
        utf8 = utf8 << 6 | (bytes[good] & 0x3FU);
    if (good < length && good == size)
        return 0;
    /* Many a Chinese character in GBK is also two bytes of UTF-8, beyond the Latin letters. */
    bool may_be_gbk = length == 2 && utf8 >= 0x180 && bytes[1] > 0xA0;
    if (good == length && bytes[0] >= 0xC0 && bytes[0] <= 0xF4 && utf8 >= smallest[length] &&
        !may_be_gbk) {
        *code = utf8;
        return length;
    }
    *code = from_gbk(bytes);
    return bytes[1] < 0x80 ? 1 : 2;
}

size_t encoding_next(enum encoding encoding, const uint8_t *bytes, size_t size, bool ended,
                     uint32_t *code)
{
    size_t used = 0;

    *code = CODE_UNKNOWN;
    if (encoding == EIGHT_BIT && size) {
        used = next_eight_bit(bytes, size, code);
    } else if (size >= 2) {
        *code = (uint32_t)bytes[encoding == UTF16_LE] << 8 | bytes[encoding == UTF16_BE];
        used = 2;
    }
    if ((*code >= 0xD800 && *code <= 0xDFFF) || *code > 0x10FFFF)
        *code = CODE_UNKNOWN;
    return !used && ended ? size : used;
}

size_t encoding_put_utf8(uint32_t code, char *utf8)
{
    size_t extra = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    for (size_t i = extra; i > 0; i--, code >>= 6)
        utf8[i] = (char)(0x80 | (code & 0x3F));
    utf8[0] = (char)(extra ? 0xFF80U >> extra | code : code);
    return extra + 1;
}
