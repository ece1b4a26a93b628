/* version, echo, script and ports: one question, one answer. */
#include "commands/commands.h"
#include "commands/session.h"
#include "text/hex.h"
#include "text/output.h"

/* Returns the size of the operand's bytes, or exits. */
static size_t read_payload(const struct options *options, uint8_t *bytes)
{
    struct hex_reader reader = {0};
    size_t length = strlen(options->operand);
    size_t size = 0;

    for (size_t i = 0; i <= length; i++) {
        int byte = hex_take(&reader, i < length ? (uint8_t)options->operand[i] : ' ');

        if (byte == HEX_BAD)
            exit(complain(EXIT_INPUT, "%s is not hex: give two digits for each byte",
                          typed(options->operand)));
        if (byte >= 0 && size++ < KBDPANEL_PAYLOAD_MAX)
            bytes[size - 1] = (uint8_t)byte;
    }
    if (size > KBDPANEL_PAYLOAD_MAX)
        exit(complain(EXIT_INPUT, "%zu bytes are too long: a frame carries at most %d", size,
                      KBDPANEL_PAYLOAD_MAX));
    return size;
}

static void print_bytes(const struct options *options, const uint8_t *bytes, size_t size)
{
    print_line(options->json ? "{\"data\":\"%s\"}" : "%s", hex_of(bytes, size));
}

int run_version(const struct options *options)
{
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE];
    struct session session = session_open(options);
    int err = kbdpanel_firmware_version(session.panel, version, sizeof(version));

    if (!err && options->json)
        print_line("{\"version\":%s}", json_of(version));
    else if (!err)
        print_line("%s", inert(version));
    return session_status(&session, err);
}

int run_echo(const struct options *options)
{
    uint8_t bytes[KBDPANEL_PAYLOAD_MAX];
    struct kbdpanel_reply other;
    size_t size = read_payload(options, bytes);
    struct session session = session_open(options);
    int err = kbdpanel_echo(session.panel, bytes, size);

    if (!err)
        print_bytes(options, bytes, size);
    if (err != KBDPANEL_ERR_REPLY || kbdpanel_last_bad_reply(session.panel, &other))
        return session_status(&session, err);
    print_bytes(options, other.data, other.size);
    return complain(EXIT_DEVICE, "the returned bytes differ from those sent");
}

int run_script(const struct options *options)
{
    uint8_t steps[KBDPANEL_PAYLOAD_MAX];
    uint8_t read[KBDPANEL_PAYLOAD_MAX];
    struct kbdpanel_reply reply;
    struct kbdpanel_step step;
    size_t size = read_payload(options, steps);
    size_t offset = 0;
    int err;

    while ((err = kbdpanel_script_next(steps, size, &offset, &step)) > 0)
        ;
    if (err)
        return complain(EXIT_INPUT, "byte %zu (%02X): %s; give the steps without 8F and its length",
                        offset + 1, steps[offset], kbdpanel_strerror(err));
    struct session session = session_open(options);
    err = kbdpanel_run_script(session.panel, steps, size, 0, &reply);
    if (err)
        return session_status(&session, err);

    int count = kbdpanel_script_unpack(steps, size, &reply, read, sizeof(read));
    if (count < 0)
        return complain(EXIT_DEVICE, "the script ran, but its reply has an unknown layout: %s",
                        hex_of(reply.data, reply.size));
    if (count || options->json)
        print_bytes(options, read, (size_t)count);
    return 0;
}

static void print_port(void *context, const struct kbdpanel_port_info *port)
{
    const bool *json = context;

    if (*json)
        print_line("{\"name\":%s,\"usb\":%s,\"description\":%s}", json_of(port->name),
                   json_of(port->usb), json_of(port->description));
    else
        print_line("%s\t%s\t%s", inert(port->name), *port->usb ? inert(port->usb) : "-",
                   inert(port->description));
}

int run_ports(const struct options *options)
{
    int err = kbdpanel_list_ports(print_port, &(bool){options->json});

    return err ? complain(EXIT_DEVICE, "cannot list the ports: %s", kbdpanel_strerror(err)) : 0;
}
