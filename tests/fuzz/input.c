/* Standard input: any bytes give lines of UTF-8, ASCII lines arrive once and whole in each
 * encoding, and typing never overruns. */
#include "fuzz.h"
#include "os/os.h"
#include "play/keyboard.h"
#include "play/words.h"
#include "text/lines.h"

static const uint8_t *input;
static size_t input_size, handed;
static char expected[INPUT_MAX + 1];
static const char *next;

long os_read(FILE *file, void *bytes, size_t capacity)
{
    size_t size = 1 + input_size % capacity;

    size = size < input_size - handed ? size : input_size - handed;
    (void)file;
    memcpy(bytes, input + handed, size);
    handed += size;
    return (long)size;
}

static void obey(void *sim, char *line)
{
    char why[KBDPANEL_WHY_SIZE];
    bool quit = false;

    if (!line)
        return;
    size_t length = strlen(line);
    CHECK(!strpbrk(line, "\r\n"));
    CHECK(kbdpanel_display_set_text(&(struct kbdpanel_display){0}, line, KBDPANEL_ALIGN_LEFT) !=
          KBDPANEL_ERR_UTF8);
    const char *slip = obey_words(sim, line, &quit, why);
    CHECK(!slip || (slip >= line && slip < line + length && !quit));
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the callback's type */
static void compare(void *context, char *line)
{
    size_t size = strcspn(next, "\r\n");

    (void)context;
    CHECK(*next && (line ? strlen(line) == size && !memcmp(line, next, size) : size > 1000));
    next += size + (strncmp(next + size, "\r\n", 2) ? next[size] != 0 : 2);
}

static void read_all(const uint8_t *data, size_t size, void (*take)(void *, char *), void *context)
{
    struct lines lines = {0};

    input = data;
    input_size = size;
    handed = 0;
    while (!lines.ended)
        lines_read(&lines, take, context);
}

static void check_encodings(const uint8_t *data, size_t size)
{
    static uint8_t wide[2 * INPUT_MAX + 2];
    size_t big = size % 2;

    wide[big] = 0xFF;
    wide[!big] = 0xFE;
    for (size_t i = 0; i < size; i++) {
        expected[i] = (char)(data[i] && data[i] < 0x80 && data[i] != 0x1A ? data[i] : '?');
        wide[2 + 2 * i + big] = (uint8_t)expected[i];
        wide[2 + 2 * i + !big] = 0;
    }
    expected[size] = '\0';
    next = expected;
    read_all((const uint8_t *)expected, size, compare, NULL);
    CHECK(!*next);
    next = expected;
    read_all(wide, 2 + 2 * size, compare, NULL);
    CHECK(!*next);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct kbdpanel_sim *sim;

    CHECK(!kbdpanel_sim_new(&sim, NULL));
    read_all(data, size, obey, sim);
    kbdpanel_sim_free(sim);
    check_encodings(data, size);

    for (size_t at = 0, before = 0; at < size; before = at) {
        bool quit = false;
        int key = kbdpanel_key_from_name(keyboard_key((const char *)data, size, &at, &quit));

        CHECK(at > before && at <= size && !(quit && key >= 0));
        CHECK(key < 0 || key > 9 || (at == before + 1 && data[before] == '0' + key));
    }
    return 0;
}
