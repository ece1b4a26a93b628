#include "capture/order.h"

#define ADVICE "; use hexdump -C, od -tx1 or plain xxd"

static bool count_frame(void *context, const struct kbdpanel_piece *piece)
{
    struct reading *reading = context;

    reading->frames += piece->type == KBDPANEL_PIECE_FRAME;
    return true;
}

void order_start(struct order *order)
{
    *order = (struct order){0};
    kbdpanel_decoder_init(&order->written.decoder, count_frame, &order->written);
    kbdpanel_decoder_init(&order->swapped.decoder, count_frame, &order->swapped);
}

static void feed_swapped(struct order *order, const struct row *row)
{
    for (size_t start = 0; start < row->size; start += row->group)
        for (size_t i = start + row->group; i > start; i--)
            if (i <= row->size)
                kbdpanel_decoder_feed(&order->swapped.decoder, &row->bytes[i - 1], 1);
}

static bool is_octal(const struct row *row)
{
    for (size_t i = 0; i < row->size; i++)
        if (row->bytes[i] & 0x88)
            return false;
    return true;
}

const char *order_check(struct order *order, const struct row *row, unsigned long line,
                        bool indented)
{
    bool grouped = row->group > 1 && row->group <= 16;
    bool plain_xxd = row->colon && row->group == 2;
    /* Without addresses, od still indents. */
    bool doubtful = grouped ? (row->address ? !plain_xxd : indented) : row->doubtful;

    if (row->group == 3 && doubtful && !row->colon && is_octal(row))
        return "the numbers are not hex bytes, but perhaps octal" ADVICE;
    if (doubtful && !order->doubted)
        order->doubted = line;
    if (grouped || order->doubted)
        kbdpanel_decoder_feed(&order->written.decoder, row->bytes, row->size);
    if (!grouped)
        return NULL;
    feed_swapped(order, row);
    if (order->swapped.frames > order->written.frames)
        return "the bytes of each group are swapped" ADVICE;
    return NULL;
}

const char *order_end(struct order *order)
{
    kbdpanel_decoder_finish(&order->written.decoder);
    kbdpanel_decoder_finish(&order->swapped.decoder);
    if (!order->doubted || order->written.frames > order->swapped.frames)
        return NULL;
    return "no good frame shows that these numbers are read in the right base and order" ADVICE;
}
