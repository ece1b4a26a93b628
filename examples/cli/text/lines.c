#include "os/os.h"
#include "text/lines.h"

static void end_line(struct lines *lines, void (*take)(void *context, char *line), void *context)
{
    char *line = lines->text;

    if (lines->size && line[lines->size - 1] == '\r')
        lines->size--;
    line[lines->size] = '\0';
    if (!lines->number++ && !strncmp(line, "\xEF\xBB\xBF", 3))
        line += 3;
    take(context, lines->spoilt ? NULL : line);
    lines->size = 0;
    lines->spoilt = false;
}

void lines_read(struct lines *lines, void (*take)(void *context, char *line), void *context)
{
    char bytes[256];
    long count = os_read(stdin, bytes, sizeof(bytes));

    for (long i = 0; i < count; i++) {
        if (bytes[i] == '\n')
            end_line(lines, take, context);
        else if (bytes[i] && lines->size < sizeof(lines->text) - 1)
            lines->text[lines->size++] = bytes[i];
        else
            lines->spoilt = true;
    }
    lines->ended = count <= 0;
    if (lines->ended && (lines->size || lines->spoilt))
        end_line(lines, take, context);
}
