#include "capture/row.h"

void row_add(struct row *row, int byte)
{
    if (row->size == ROW_MAX) {
        row_send(row);
        row->size = 0;
    }
    row->bytes[row->size++] = (uint8_t)byte;
}

void row_send(const struct row *row)
{
    for (size_t i = 0; i < row->size; i++)
        row->io->byte(row->io->context, row->direction, row->bytes[i]);
}

bool row_starts_frame(const struct row *row)
{
    size_t ack = row->size && row->bytes[0] == 0x06;
    size_t rest = row->size - ack;

    return row->size && !memcmp(row->bytes + ack, "\x02\x00", rest < 2 ? rest : 2);
}
