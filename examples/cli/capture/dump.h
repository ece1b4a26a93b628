/* The address column of a dump. It proves that no byte was lost, and says what `*` stands for. */
#ifndef CLI_DUMP_H
#define CLI_DUMP_H

#include "capture/row.h"

struct dump {
    bool open;    /* the last row had an address */
    bool adrift;  /* any address may come next */
    bool headed;  /* a header has passed */
    bool starred; /* a `*` waits for the next address */
    struct count {
        unsigned bases;   /* a bit for each that the addresses so far allow */
        uint64_t next[3]; /* the address that is due, in each base */
    } now, other;         /* a sniffer counts the bytes of each end */
    size_t width;         /* of the last row's first word */
    size_t size;
    uint8_t last[ROW_MAX];
};

/* Notes the row's address, if the text starts with one, and returns the place after it. */
const char *dump_skip_address(const struct dump *dump, const char *text, struct row *row);

/* Takes each row in turn, and first sends what a `*` stood for. Returns null, or a fault. */
const char *dump_follow(struct dump *dump, const struct row *row);

/* Returns a fault if a `*` still waits. */
const char *dump_end(const struct dump *dump);

#endif
