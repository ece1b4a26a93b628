/* Any file is explained in printable ASCII; any bytes, written as hex, are read back. */
#include "capture/explain.h"
#include "fuzz.h"

static struct run {
    const uint8_t *file, *expected;
    size_t size, at, count;
    unsigned long line;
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
    else
        explain_byte(&run.explainer, direction, byte);
    run.count++;
}

static void unreadable(void *context, unsigned long line, bool title)
{
    (void)context;
    CHECK(!run.expected && line > run.line && line <= run.size && !(title && run.count));
    run.line = line;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct capture_io io = {NULL, read_file, take_byte, unreadable};
    static char hex[8 * INPUT_MAX];
    FILE *terminal = stdout;
    char *output;
    size_t length;

    stdout = open_memstream(&output, &length);
    run = (struct run){.file = data, .size = size};
    CHECK(!explain_start(&run.explainer, size % 2, 1) && capture_read(&io, GUESS) &&
          run.count <= size);
    explain_end(&run.explainer);
    fclose(stdout);
    stdout = terminal;
    for (size_t i = 0; i < length; i++)
        CHECK(output[i] == '\n' || (output[i] >= ' ' && output[i] <= '~'));
    free(output);

    length = (size_t)sprintf(hex, "[10:21:07.120]收←◆");
    for (size_t i = 0; i < size; i++)
        length += (size_t)sprintf(hex + length,
                                  (const char *[]){"%02X ", "%02x", "0x%x, ", "%02X\r\n"}[size % 4],
                                  data[i]);
    run = (struct run){.file = (const uint8_t *)hex, .size = length, .expected = data};
    CHECK(capture_read(&io, GUESS) && run.count == size);
    return 0;
}
