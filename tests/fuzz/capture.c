/* Any file is explained in printable ASCII; any bytes, written in any form, are read back. */
#include "capture/capture.h"
#include "capture/explain.h"
#include "fuzz.h"

static struct run {
    const uint8_t *file, *expected;
    size_t size, at, count;
    struct explainer explainer;
} run;

static long read_file(void *context, void *bytes, size_t capacity)
{
    size_t size = 1 + run.size % 97;

    (void)context;
    size = size < capacity ? size : capacity;
    size = size < run.size - run.at ? size : run.size - run.at;
    memcpy(bytes, run.file + run.at, size);
    run.at += size;
    return (long)size;
}

static void take_byte(void *context, enum direction direction, uint8_t byte)
{
    (void)context;
    if (run.expected)
        CHECK(direction == FROM_KEYPAD && byte == run.expected[run.count]);
    else if (run.count < INPUT_MAX) /* a `*` line may stand for millions */
        explain_byte(&run.explainer, direction, byte);
    run.count++;
}

static void unreadable(void *context, unsigned long line, const char *cause)
{
    (void)context;
    CHECK(!run.expected && line > 0 && line <= run.size && (!cause || *cause));
}

static size_t write_list(char *text, const uint8_t *data, size_t size, size_t choice)
{
    static const char *const forms[][3] = {
        {"", "%02X ", ""},      {"", "%02x", ""},     {"", "0x%x, ", ""}, {"", "%02X\r\n", ""},
        {"b'", "\\x%02x", "'"}, {"\"", "\\%o", "\""}, {"[", "%d, ", "]"}, {"[", "%hhd ", "]"},
    };
    const char *const *form = forms[choice % COUNT(forms)];
    char *end = text + sprintf(text, "[10:21:07.120]收←◆%s", form[0]);

    for (size_t i = 0; i < size; i++)
        end += sprintf(end, form[1], data[i]);
    return (size_t)(end + sprintf(end, "%s", form[2]) - text);
}

static size_t write_dump(char *text, const uint8_t *data, size_t size, size_t choice)
{
    static const char *const forms[][2] = {
        {"%08zx:", ""},
        {"%07zo", "|"},
        {"%07zu", ""},
        {"D/Tag( 12): RX 0x%08zX", ""},
    };
    const char *const *form = forms[choice % COUNT(forms)];
    size_t width = 4 + choice / COUNT(forms) % 29;
    char *end = text + sprintf(text, "[10:21:07.120] RX\n");

    for (size_t at = 0; at < size; at += width) {
        size_t count = size - at < width ? size - at : width;

        end += sprintf(end, form[0], at);
        for (size_t i = 0; i < count; i++)
            end += sprintf(end, " %02x", data[at + i]);
        end += sprintf(end, "  %s", form[1]);
        for (size_t i = 0; i < count; i++)
            *end++ = (char)(data[at + i] >= ' ' && data[at + i] <= '~' ? data[at + i] : '.');
        end += sprintf(end, "%s\n", form[1]);
    }
    return (size_t)(end - text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct capture_io io = {NULL, read_file, take_byte, unreadable};
    static char text[16 * INPUT_MAX];
    FILE *terminal = stdout;
    char *output;
    size_t length;

    stdout = open_memstream(&output, &length);
    run = (struct run){.file = data, .size = size};
    CHECK(!explain_start(&run.explainer, size % 2, 1, (int)(size % 6)) && capture_read(&io, GUESS));
    explain_end(&run.explainer);
    fclose(stdout);
    stdout = terminal;
    for (size_t i = 0; i < length; i++)
        CHECK(output[i] == '\n' || (output[i] >= ' ' && output[i] <= '~'));
    free(output);

    if (!size)
        return 0;
    length = (data[0] % 2 ? write_dump : write_list)(text, data, size, data[0] / 2 + size);
    run = (struct run){.file = (const uint8_t *)text, .size = length, .expected = data};
    CHECK(capture_read(&io, GUESS) && run.count == size);
    return 0;
}
