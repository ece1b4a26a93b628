#include "capture/quoted.h"
#include "capture/signs.h"
#include "capture/strace.h"

#define NAME "abcdefghijklmnopqrstuvwxyz_" DIGITS
#define ONLY_THE_PORT "; trace only the port, with strace -P"

/* Skips the process, the time and the instruction pointer. */
static const char *find_call(const char *line)
{
    for (;;) {
        line += strspn(line, DIGITS SPACES ".:");
        if (*line != '[' || !strchr(line, ']'))
            return line;
        line = strchr(line, ']') + 1;
    }
}

/* Returns the place of the call's return value, or null. */
static const char *find_result(const char *text)
{
    for (; (text = strchr(text, ')')); text++)
        if (match(text + 1 + strspn(text + 1, " "), "= "))
            return strchr(text, '=') + 2;
    return NULL;
}

bool strace_owns(const struct strace *strace, const char *line)
{
    const char *call = find_call(line);
    size_t name = strspn(call, NAME);

    if (name && call[name] == '(')
        return strace->seen || find_result(call) || strstr(call, "<unfinished") ||
               match(call + name, "(9, \"");
    /* Signals, exits, and the dumps of -e read=, which repeat the strings. */
    return match(call, "<... ") ||
           (strace->seen && (match(call, "+++ ") || match(call, "--- ") || match(line, " | ")));
}

static enum direction direction_of(const char *name)
{
    if (match(name, "write") || match(name, "send"))
        return TO_KEYPAD;
    return (match(name, "read") && !match(name, "readlink")) || match(name, "recv") ? FROM_KEYPAD
                                                                                    : EITHER;
}

static bool starts_frame(const char *quote)
{
    static const char *const starts[] = {
        "\"\\x02\\x00", "\"\\x02\"", "\"\\x06\\x02", "\"\\x06\"",
        "\"\\2\\0",     "\"\\2\"",   "\"\\6\\2",     "\"\\6\"",
    };

    for (size_t i = 0; i < COUNT(starts); i++)
        if (match(quote, starts[i]))
            return true;
    return false;
}

static const char *read_transfer(struct source *source, const char *quote, struct row *row)
{
    const char *rest = quote[-2] == ',' ? quoted_read(source, quote, row) : NULL;
    const char *result = rest ? find_result(rest) : NULL;
    long count = result ? strtol(result, NULL, 10) : 0;
    size_t size = row->size;

    row->size = 0;
    if (!rest)
        return "not a plain read or write of one string";
    if (!result || *result == '?')
        return "the call has no result; use strace -z";
    if (count > (long)size)
        return "strace cut the string short; use strace -s 4096";
    row->size = count < 0 ? 0 : (size_t)count < size ? (size_t)count : size;
    return NULL;
}

const char *strace_read(struct strace *strace, struct source *source, struct row *row)
{
    const char *call = find_call(source->line);
    const char *arguments = call + strspn(call, NAME);
    const char *quote = strchr(call, '"');

    strace->seen = true;
    if (match(call, "<... ") && quote && direction_of(call + 5))
        return "another thread split the call; use strace -z";
    if (!match(arguments, "(9"))
        return NULL;
    unsigned long descriptor = strtoul(arguments + 1, NULL, 10);
    uint64_t bit = (uint64_t)1 << descriptor % 64;
    bool is_port = strace->has_port && descriptor == strace->port;

    if (match(call, "close(")) {
        strace->has_port &= !is_port;
        strace->passed_over &= ~bit;
    }
    row->direction = direction_of(call);
    if (!quote || !row->direction || match(quote, "\"\""))
        return NULL;
    if (is_port)
        return read_transfer(source, quote, row);
    if (!starts_frame(quote)) {
        strace->passed_over |= bit;
        return NULL;
    }
    if (strace->has_port)
        return "a second descriptor carries frames" ONLY_THE_PORT;
    strace->has_port = true;
    strace->port = descriptor;
    const char *fault = read_transfer(source, quote, row);
    if (!fault && strace->passed_over & bit)
        return "earlier data on this descriptor was left out" ONLY_THE_PORT;
    return fault;
}
