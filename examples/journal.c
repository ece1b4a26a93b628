#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "journal.h"

#define FIRST_LINE "till_restart journal"
#define LAST_LINE "end"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum {
    LINE_SIZE = 80
};

static bool fail(const char *path, const char *why)
{
    fprintf(stderr, "%s: %s\n", path, why);
    return false;
}

/* The line ends with a checksum of the rest, which is FNV-1a. */
static const char *format_line(const struct order *order, char line[LINE_SIZE])
{
    uint32_t sum = 2166136261;
    int length = snprintf(line, LINE_SIZE, "%s %s %lld", order->reversing ? "reversing" : "open",
                          order->number, (long long)order->fen);

    for (int i = 0; i < length; i++)
        sum = (sum ^ (uint8_t)line[i]) * 16777619;
    snprintf(line + length, LINE_SIZE - (size_t)length, " %08lx", (unsigned long)sum);
    return line;
}

static bool parse_line(struct order *order, const char *line)
{
    char state[10], fen[11], expected[LINE_SIZE];

    if (sscanf(line, "%9s %32s %10[0-9]", state, order->number, fen) != 3)
        return false;
    order->reversing = !strcmp(state, "reversing");
    order->fen = strtoll(fen, NULL, 10);
    return !strcmp(line, format_line(order, expected));
}

/* Works as strtok() does. It drops empty lines, and the spaces that an editor may leave. */
static char *next_line(char *text)
{
    char *line = strtok(text, "\r\n");

    for (; line; line = strtok(NULL, "\r\n")) {
        for (char *end = strchr(line, '\0'); end > line && strchr(" \t", end[-1]);)
            *--end = '\0';
        if (*line)
            break;
    }
    return line;
}

/* Returns null, or what is wrong. */
static const char *parse(struct order *orders, char *text, size_t size)
{
    static char why[2 * LINE_SIZE];

    if (strlen(text) != size)
        return "it has a zero byte, so it is damaged or is not UTF-8 text";
    char *line = next_line(text + (strncmp(text, BYTE_ORDER_MARK, 3) ? 0 : 3));
    if (line && strcmp(line, FIRST_LINE) != 0)
        return "it does not start with the line \"" FIRST_LINE "\"";
    for (int count = 0; line && (line = next_line(NULL)); count++) {
        if (!strcmp(line, LAST_LINE))
            return next_line(NULL) ? "it goes on after the line \"" LAST_LINE "\"" : NULL;
        if (count == JOURNAL_ORDERS)
            return "it has too many orders";
        if (!parse_line(&orders[count], line)) {
            snprintf(why, sizeof(why), "entry %d is damaged or cut short", count + 1);
            return why;
        }
    }
    return size ? "it is cut short" : "it is empty, so it may have been cut short";
}

/* The example of release 1.2.0 wrote two binary numbers: its last order, and that order's fen or
 * else 0. Eight bytes of text would be a far larger amount than any till takes. */
static bool parse_old_form(struct order *order, const char *bytes, size_t size)
{
    int64_t old[2];

    memcpy(old, bytes, sizeof(old));
    if (size != sizeof(old) || old[0] <= 0 || old[1] < 0 || old[1] > 9999999999)
        return false;
    snprintf(order->number, sizeof(order->number), "%lld", (long long)old[0]);
    order->fen = old[1];
    return true;
}

bool journal_open(struct journal *journal, const char *path)
{
    char lock_path[PATH_MAX], text[2 * JOURNAL_ORDERS * LINE_SIZE] = "";

    journal->path = path;
    if (snprintf(lock_path, sizeof(lock_path), "%s.lock", path) >= PATH_MAX)
        return fail(path, strerror(ENAMETOOLONG));
    int lock = open(lock_path, O_WRONLY | O_CREAT, 0600);
    if (lock < 0)
        return fail(lock_path, strerror(errno));
    if (lockf(lock, F_TLOCK, 0))
        return fail(path, "another till is using this journal");

    FILE *file = fopen(path, "rb");
    if (!file)
        return errno == ENOENT ? journal_save(journal) : fail(path, strerror(errno));
    size_t size = fread(text, 1, sizeof(text) - 1, file);
    const char *why = ferror(file) ? strerror(errno) : feof(file) ? NULL : "it is too long";
    fclose(file);
    if (!why && !parse_old_form(journal->orders, text, size))
        why = parse(journal->orders, text, size);
    if (why)
        fprintf(stderr,
                "%s: cannot read this journal: %s. It is unchanged. Look up this till's last "
                "orders at the payment service, and then move the file away.\n",
                path, why);
    return !why;
}

static bool sync_and_close(int fd)
{
    bool synced = fd >= 0 && !fsync(fd);

    return fd >= 0 && !close(fd) && synced;
}

bool journal_save(const struct journal *journal)
{
    char new_path[PATH_MAX], line[LINE_SIZE];

    snprintf(new_path, sizeof(new_path), "%s.new", journal->path);
    int fd = open(new_path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    bool written = fd >= 0 && dprintf(fd, FIRST_LINE "\n") > 0;
    for (int i = 0; written && i < JOURNAL_ORDERS; i++)
        if (journal->orders[i].fen)
            written = dprintf(fd, "%s\n", format_line(&journal->orders[i], line)) > 0;
    written = written && dprintf(fd, LAST_LINE "\n") > 0;
    if (!sync_and_close(fd) || !written)
        return fail(new_path, strerror(errno));
    /* The new name is on the disk only once its folder is. */
    if (rename(new_path, journal->path) || !sync_and_close(open(dirname(new_path), O_RDONLY)))
        return fail(journal->path, strerror(errno));
    return true;
}
