#include "capture/dump.h"
#include "capture/signs.h"

enum {
    LONGEST_REPEAT = 1 << 24,
    BASE_16 = 1,
    BASE_8 = 2,
    BASE_10 = 4,
    ANY_BASE = 7
};

static const int bases[] = {16, 8, 10};

/* Without a colon, an address has to be told from a first group of bytes. */
static bool stands_out(const struct dump *dump, const char *digits, size_t width, const char *next)
{
    size_t next_width = match_word(next);
    bool zero = strspn(digits, "0") == width;

    if (width < 3 || (dump->width == width && (width > 3 || dump->open)))
        return width >= 3 && dump->open;
    if (!*next)
        return dump->open && width == dump->width + 1;
    if (next_width == width)
        return zero && width > 3 && !dump->width;
    if (width == 3) /* or a decimal byte */
        return *digits == '0' && is_pair(next);
    if (dump->open || width % 2 || match(digits, "00"))
        return true;
    return is_pair(next) && next[2] == ' ' && is_pair(next + 3) && !match(digits, "0200") &&
           !match(digits, "0602");
}

const char *dump_skip_address(const struct dump *dump, const char *text, struct row *row)
{
    const char *digits = text + match(text, "0x");
    size_t width = strspn(digits, HEX_DIGITS);
    const char *end = digits + width + match(digits + width, "h");
    bool colon = *end == ':';
    const char *next = end + colon + strspn(end + colon, SPACES);

    row->width = width;
    if (!width || width > 16 || (*next && next == end + colon && !(colon && width > 2)))
        return text;
    if (colon ? width <= 2 && (!is_pair(next) || next[2] == ':')
              : !stands_out(dump, digits, width, next))
        return text;
    row->address = digits;
    row->colon = colon;
    return next;
}

static bool address_in(const struct row *row, size_t base, uint64_t *address)
{
    char *end;

    *address = strtoull(row->address, &end, bases[base]);
    return end == row->address + row->width;
}

/* Returns the bases in which the row is where it is due. */
static unsigned fitting(const struct dump *dump, const struct count *count, const struct row *row)
{
    unsigned found = 0;

    for (size_t i = 0; i < COUNT(bases); i++) {
        uint64_t address;
        bool valid = address_in(row, i, &address) && address >= count->next[i];
        uint64_t gap = address - count->next[i];

        if (valid && (dump->starred ? gap && dump->size && gap % dump->size == 0 : !gap))
            found |= 1U << i;
    }
    return found & count->bases;
}

/* What od, xxd and hexdump may mean by an address of this shape. */
static unsigned usual_bases(const struct row *row)
{
    if (row->width == 7)
        return BASE_8 | BASE_10;
    if (row->colon)
        return BASE_16 | BASE_10;
    return row->width == 6 || row->width == 8 ? BASE_16 : ANY_BASE;
}

static const char *repeat(struct dump *dump, const struct row *row)
{
    struct row copy = *row;
    uint64_t gap = 0;

    if (dump->now.bases & usual_bases(row))
        dump->now.bases &= usual_bases(row);
    for (size_t i = 0; i < COUNT(bases); i++) {
        uint64_t address;

        if (!(dump->now.bases >> i & 1) || !address_in(row, i, &address))
            continue;
        if (gap && gap != address - dump->now.next[i])
            return "the base of the addresses is unclear, and so what the * stands for; use -v";
        gap = address - dump->now.next[i];
    }
    if (gap > LONGEST_REPEAT)
        return "the * before it stands for over 16 MiB";
    copy.bytes = dump->last;
    copy.size = dump->size;
    for (; gap; gap -= dump->size)
        row_send(&copy);
    return NULL;
}

static const char *check(struct dump *dump, const struct row *row)
{
    struct count before = dump->now;
    unsigned fits = dump->open ? fitting(dump, &dump->now, row) : 0;

    if (!fits && dump->headed && !dump->starred) {
        dump->now = dump->other;
        dump->other = before;
        fits = fitting(dump, &dump->now, row);
    }
    dump->now.bases = fits ? fits : ANY_BASE;
    if (fits)
        return dump->starred ? repeat(dump, row) : NULL;
    if (strspn(row->address, "0") == row->width ||
        (dump->adrift && (row->colon || *row->address == '0')))
        return dump_end(dump);
    return "the address does not follow from the lines before: some are missing, or not hex bytes";
}

const char *dump_follow(struct dump *dump, const struct row *row)
{
    const char *fault = row->address ? check(dump, row) : dump_end(dump);

    dump->open = row->address != NULL;
    dump->adrift = dump->headed = dump->starred = false;
    dump->width = row->width;
    dump->size = row->size;
    memcpy(dump->last, row->bytes, row->size);
    for (size_t i = 0; dump->open && i < COUNT(bases); i++) {
        if (!address_in(row, i, &dump->now.next[i]))
            dump->now.bases &= ~(1U << i);
        dump->now.next[i] += row->size;
    }
    return fault;
}

const char *dump_end(const struct dump *dump)
{
    return dump->starred ? "no address says how many lines the * stands for; use od -v" : NULL;
}
