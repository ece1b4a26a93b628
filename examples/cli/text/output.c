#include <errno.h>
#include <stdarg.h>

#include "text/output.h"

enum {
    TEXT_SIZE = 4096
};

static char *scratch(void)
{
    static char texts[9][TEXT_SIZE];
    static size_t next;

    next = (next + 1) % COUNT(texts);
    texts[next][0] = '\0';
    return texts[next];
}

void print_line(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    vprintf(format, args);
    va_end(args);
    /* A sale that nobody heard of must not be followed by another. */
    if (putchar('\n') == EOF || fflush(stdout) == EOF)
        exit(complain(EXIT_DEVICE, "cannot write the result: %s", strerror(errno)));
}

int complain(int status, const char *format, ...)
{
    va_list args;

    fputs("kbdpanel: ", stderr);
    va_start(args, format);
    vfprintf(stderr, format, args);
    va_end(args);
    fputc('\n', stderr);
    fflush(stderr);
    return status;
}

const char *text_of(const char *format, ...)
{
    char *text = scratch();
    va_list args;

    va_start(args, format);
    vsnprintf(text, TEXT_SIZE, format, args);
    va_end(args);
    return text;
}

const char *hex_of(const uint8_t *bytes, size_t size)
{
    char *text = scratch();
    char *end = text;

    for (size_t i = 0; i < size && i < TEXT_SIZE / 3; i++)
        end += sprintf(end, i ? " %02X" : "%02X", bytes[i]);
    return text;
}

/* Keeps printable ASCII, puts a backslash before `special`, and spells out the rest. */
static const char *escape(const char *raw, const char *special, const char *spelling, bool utf8)
{
    char *text = scratch();
    char *end = text;

    for (const uint8_t *c = (const uint8_t *)raw; *c && end < text + TEXT_SIZE - 8; c++) {
        if (*c < ' ' || *c == 0x7F || (*c > 0x7F && !utf8))
            end += sprintf(end, "%s%02X", spelling, *c);
        else
            end += sprintf(end, strchr(special, *c) ? "\\%c" : "%c", *c);
    }
    return text;
}

const char *inert(const char *text)
{
    return escape(text, "\\", "\\x", false);
}

const char *json_of(const char *text)
{
    return text_of("\"%s\"", escape(text, "\\\"", "\\u00", false));
}

const char *json_bool(bool value)
{
    return value ? "true" : "false";
}

const char *typed(const char *text)
{
    return text_of("'%s'", escape(text, "", "\\x", true));
}

void print_trace(void *context, int type, const uint8_t *bytes, size_t size)
{
    (void)context;
    fprintf(stderr, "%s %s\n", type == KBDPANEL_TRACE_SENT ? "TX" : "RX", hex_of(bytes, size));
    fflush(stderr);
}
