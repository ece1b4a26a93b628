/* Standard input: every line arrives once and whole, or as refused; typing never overruns. */
#include "fuzz.h"
#include "os/os.h"
#include "play/keyboard.h"
#include "play/words.h"
#include "text/lines.h"

static const uint8_t *input;
static size_t input_size, handed, checked;

long os_read(FILE *file, void *bytes, size_t capacity)
{
    size_t size = input_size - handed < capacity ? input_size - handed : capacity;

    (void)file;
    memcpy(bytes, input + handed, size);
    handed += size;
    return (long)size;
}

static void take(void *sim, char *line)
{
    const uint8_t *start = input + checked;
    const uint8_t *end = memchr(start, '\n', input_size - checked);
    size_t size = end ? (size_t)(end - start) : input_size - checked;
    bool quit = false;

    checked += size + (end != NULL);
    CHECK(!line == (size > 1023 || memchr(start, 0, size)));
    if (!line)
        return;
    size_t length = strlen(line);
    CHECK(length + 4 >= size && memmem(start, size, line, length)); /* but for a BOM and a CR */
    const char *slip = obey_words(sim, line, &quit);
    CHECK(!slip || (slip >= line && slip < line + length && !quit));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct lines lines = {0};
    struct kbdpanel_sim *sim;

    input = data;
    input_size = size;
    handed = checked = 0;
    CHECK(!kbdpanel_sim_new(&sim, NULL));
    while (!lines.ended)
        lines_read(&lines, take, sim);
    CHECK(checked == size);
    kbdpanel_sim_free(sim);

    for (size_t at = 0, before = 0; at < size; before = at) {
        int key = keyboard_key((const char *)data, size, &at);

        CHECK(at > before && at <= size && key >= KEYBOARD_QUIT && key < KBDPANEL_KEY_COUNT);
        CHECK(key < 0 || key > 9 || (at == before + 1 && data[before] == '0' + key));
    }
    return 0;
}
