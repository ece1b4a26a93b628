/* Steps that are read build the same bytes again; unpacking gives all that was asked, or nothing.
 */
#include "fuzz.h"

static int add(struct kbdpanel_script *script, const struct kbdpanel_step *step)
{
    switch (step->type) {
    case KBDPANEL_STEP_STB:
        return kbdpanel_script_add_stb(script, step->value);
    case KBDPANEL_STEP_READ:
        return kbdpanel_script_add_read(script, step->value);
    case KBDPANEL_STEP_WRITE:
        return kbdpanel_script_add_write(script, step->data, step->value);
    default:
        return kbdpanel_script_add_delay(script, step->value);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct kbdpanel_script script = {0};
    struct kbdpanel_reply reply = {0};
    struct kbdpanel_step step;
    uint8_t out[KBDPANEL_PAYLOAD_MAX] = {0};
    size_t offset = 0;
    size_t asked = 0;

    while (kbdpanel_script_next(data, size, &offset, &step) > 0) {
        CHECK(offset <= size);
        if (add(&script, &step)) {
            CHECK(offset > KBDPANEL_PAYLOAD_MAX);
            return 0;
        }
        asked += step.type == KBDPANEL_STEP_READ ? step.value : 0;
    }
    CHECK(script.size == offset && !memcmp(script.bytes, data, offset));

    /* What follows the last good step, and one byte more, is the reply. */
    for (size_t at = offset + 1; at < size && reply.size < sizeof(reply.data); at++)
        reply.data[reply.size++] = data[at];
    int count = kbdpanel_script_unpack(data, offset, &reply, out, sizeof(out));
    if (count < 0)
        CHECK(!memcmp(out, (uint8_t[sizeof(out)]){0}, sizeof(out)));
    else
        CHECK((size_t)count == asked && (!count || out[count - 1] == reply.data[reply.size - 1]));
    return 0;
}
