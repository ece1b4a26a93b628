/*
 * Helpers for kbdpanel.js, so that it needs no struct's layout. Each till and each simulator has a
 * WebAssembly instance to itself, so the state is static and nothing is ever freed. Nothing waits.
 */
#include <kbdpanel/kbdpanel.h>

/* These are in kbdpanel.js. */
int host_read(void *context, uint8_t *bytes, size_t capacity);
int host_write(void *context, const uint8_t *bytes, size_t size);
uint32_t host_now(void *context);
void host_trace(void *context, int type, const uint8_t *bytes, size_t size);

/* Text and bytes pass through here, both ways. */
static char buffer[4096];
static char why[KBDPANEL_WHY_SIZE];
static int64_t value;

char *glue_buffer(void)
{
    return buffer;
}

size_t glue_buffer_size(void)
{
    return sizeof(buffer);
}

const char *glue_why(void)
{
    return why;
}

int64_t glue_value(void)
{
    return value;
}

int glue_parse_amount(const char *text)
{
    return kbdpanel_amount_parse(text, &value);
}

/* The program's side. */

static struct kbdpanel *panel;
static struct kbdpanel_till *till;
static struct kbdpanel_sale sale;

int glue_check_settings(const char *settings)
{
    return kbdpanel_check_settings(settings, why, sizeof(why));
}

int glue_start_till(const char *settings)
{
    static const struct kbdpanel_transport host = {
        .read = host_read, .write = host_write, .now = host_now};
    static uint8_t panel_storage[KBDPANEL_STORAGE_SIZE];
    static uint8_t till_storage[KBDPANEL_TILL_STORAGE_SIZE];
    int err = kbdpanel_init(&panel, panel_storage, sizeof(panel_storage), &host, settings);

    kbdpanel_on_trace(panel, host_trace, NULL);
    return err ? err : kbdpanel_till_init(&till, till_storage, sizeof(till_storage), panel);
}

struct kbdpanel *glue_panel(void)
{
    return panel;
}

struct kbdpanel_till *glue_till(void)
{
    return till;
}

int glue_next(void)
{
    return kbdpanel_till_next(till, 0, &value);
}

/* Returns the pending sale's number, or an error. The rest of it is in the calls below. */
int glue_get_sale(void)
{
    int err = kbdpanel_till_get_sale(till, &sale);

    return err ? err : sale.number;
}

int64_t glue_sale_fen(void)
{
    return sale.fen;
}

int glue_sale_kind(void)
{
    return sale.kind;
}

int glue_sale_origin(void)
{
    return sale.origin;
}

/* After the till has closed: says whether its last picture is still on its way. */
bool glue_poll_flush(void)
{
    return kbdpanel_poll(panel, 0) >= 0 && kbdpanel_is_online(panel) && !kbdpanel_is_flushed(panel);
}

/* The keypad's side. */

static struct kbdpanel_sim *sim;
static struct kbdpanel_transport cable;
static struct kbdpanel_sim_view view;

int glue_sim_check_settings(const char *settings)
{
    return kbdpanel_sim_check_settings(settings, why, sizeof(why));
}

int glue_sim_start(const char *settings)
{
    int err = kbdpanel_sim_new(&sim, settings);

    kbdpanel_sim_get_transport(sim, &cable);
    return err;
}

struct kbdpanel_sim *glue_sim(void)
{
    return sim;
}

int glue_sim_read(void)
{
    return cable.read(cable.context, (uint8_t *)buffer, sizeof(buffer));
}

int glue_sim_write(const uint8_t *bytes, size_t size)
{
    return cable.write(cable.context, bytes, size);
}

/* Looks at the display, and returns its text. The rest of the view is in the calls below. */
const char *glue_sim_look(void)
{
    kbdpanel_sim_look(sim, &view);
    return view.text;
}

const char *glue_view_keypad(void)
{
    return kbdpanel_keypad_name(view.keypad);
}

const uint8_t *glue_view_cells(void)
{
    return view.cells + sizeof(view.cells) - view.cell_count;
}

int glue_view_cell_count(void)
{
    return view.cell_count;
}

/* These two return -1 for what this display lacks. */
int glue_view_signal(void)
{
    return view.has_bars ? view.signal : -1;
}

int glue_view_icon(int icon)
{
    return view.has_icons >> icon & 1 ? view.icons >> icon & 1 : -1;
}

bool glue_view_speaks_keys(void)
{
    return view.speaks_keys;
}

uint32_t glue_view_spoken(void)
{
    return view.spoken;
}

uint32_t glue_view_faults(void)
{
    return view.faults;
}

int glue_view_phrase(void)
{
    return view.phrases[0];
}
