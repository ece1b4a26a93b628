/* version, echo, script and ports: one question, one answer. */
#include "cli.h"

/* Returns the size of the operand's bytes, or exits. */
static size_t read_payload(uint8_t *bytes)
{
    struct hex_reader reader = {0};
    size_t length = strlen(options.operand);
    size_t size = 0;

    for (size_t i = 0; i <= length; i++) {
        int byte = hex_take(&reader, i < length ? (uint8_t)options.operand[i] : ' ');

        if (byte == HEX_BAD)
            exit(complain(EXIT_INPUT, "%s is not hex: give two digits for each byte",
                          typed(options.operand)));
        if (byte >= 0 && size++ < KBDPANEL_PAYLOAD_MAX)
            bytes[size - 1] = (uint8_t)byte;
    }
    if (size > KBDPANEL_PAYLOAD_MAX)
        exit(complain(EXIT_INPUT, "%zu bytes are too long: a frame carries at most %d", size,
                      KBDPANEL_PAYLOAD_MAX));
    return size;
}

static void print_bytes(const uint8_t *bytes, size_t size)
{
    print_line(options.json ? "{\"data\":\"%s\"}" : "%s", hex_of(bytes, size));
}

int run_version(void)
{
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE];
    int err = kbdpanel_firmware_version(open_panel(), version, sizeof(version));

    if (!err && options.json)
        print_line("{\"version\":%s}", json_of(version));
    else if (!err)
        print_line("%s", inert(version));
    return panel_status(err);
}

int run_echo(void)
{
    uint8_t bytes[KBDPANEL_PAYLOAD_MAX];
    struct kbdpanel_reply other;
    size_t size = read_payload(bytes);
    struct kbdpanel *panel = open_panel();
    int err = kbdpanel_echo(panel, bytes, size);

    if (!err)
        print_bytes(bytes, size);
    if (err != KBDPANEL_ERR_REPLY || kbdpanel_last_bad_reply(panel, &other))
        return panel_status(err);
    print_bytes(other.data, other.size);
    return complain(EXIT_DEVICE, "the returned bytes differ from those sent");
}

int run_script(void)
{
    uint8_t steps[KBDPANEL_PAYLOAD_MAX];
    uint8_t read[KBDPANEL_PAYLOAD_MAX];
    struct kbdpanel_reply reply;
    struct kbdpanel_step step;
    size_t size = read_payload(steps);
    size_t offset = 0;
    int err;

    while ((err = kbdpanel_script_next(steps, size, &offset, &step)) > 0)
        ;
    if (err)
        return complain(EXIT_INPUT, "byte %zu (%02X): %s; give the steps without 8F and its length",
                        offset + 1, steps[offset], kbdpanel_strerror(err));
    err = kbdpanel_run_script(open_panel(), steps, size, 0, &reply);
    if (err)
        return panel_status(err);

    int count = kbdpanel_script_unpack(steps, size, &reply, read, sizeof(read));
    if (count < 0)
        return complain(EXIT_DEVICE, "the script ran, but its reply has an unknown layout: %s",
                        hex_of(reply.data, reply.size));
    if (count || options.json)
        print_bytes(read, (size_t)count);
    return 0;
}

static void print_port(void *context, const struct kbdpanel_port_info *port)
{
    (void)context;
    if (options.json)
        print_line("{\"name\":%s,\"usb\":%s,\"description\":%s}", json_of(port->name),
                   json_of(port->usb), json_of(port->description));
    else
        print_line("%s\t%s\t%s", inert(port->name), *port->usb ? inert(port->usb) : "-",
                   inert(port->description));
}

int run_ports(void)
{
    int err = kbdpanel_list_ports(print_port, NULL);

    return err ? complain(EXIT_DEVICE, "cannot list the ports: %s", kbdpanel_strerror(err)) : 0;
}
