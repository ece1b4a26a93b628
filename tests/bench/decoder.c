#include "bench.h"
#include "support/heap.h"

enum {
    SMALL = 2000000,
    LARGE = 10 * SMALL,
    CHUNK = 4096,
    ROUNDS = 5
};

static bool count_piece(void *context, const struct kbdpanel_piece *piece)
{
    *(size_t *)context += piece->type == KBDPANEL_PIECE_BAD_LRC ? 0 : piece->size;
    return true;
}

static double megabytes_per_second(const uint8_t *input, size_t size)
{
    double rates[ROUNDS];

    for (int round = 0; round < ROUNDS; round++) {
        struct kbdpanel_decoder decoder;
        size_t seen = 0;
        double start = thread_cpu_us();

        kbdpanel_decoder_init(&decoder, count_piece, &seen);
        for (size_t at = 0; at < size; at += CHUNK)
            kbdpanel_decoder_feed(&decoder, input + at, size - at < CHUNK ? size - at : CHUNK);
        kbdpanel_decoder_finish(&decoder);
        rates[round] = (double)size / (thread_cpu_us() - start);
        assert_int_equal(seen, size);
    }
    return percentile(rates, ROUNDS, 50);
}

void bench_decoder(void)
{
    static uint8_t input[LARGE];
    /* In the worst case every fourth byte starts a frame of 125 that fails only at its LRC. */
    static const char *const kinds[][2] = {
        {"Decoder, clean input", "02 0006 00 A3 0000 0104 03 A3 06 02 0004 02 1C 0000 03 19"},
        {"Decoder, random input", ""},
        {"Decoder, worst-case input", "02 0078 03"},
    };
    uint32_t seed = 1;

    for (size_t kind = 0; kind < COUNT(kinds); kind++) {
        struct bytes pattern = hex(kinds[kind][1]);
        unsigned long calls = heap.calls;

        for (size_t i = 0; i < LARGE; i++)
            input[i] =
                pattern.size ? pattern.at[i % pattern.size] : (uint8_t)next_random(&seed, 256);
        double small = megabytes_per_second(input, SMALL);
        double large = megabytes_per_second(input, LARGE);
        row(kinds[kind][0], "linear time, constant memory",
            large > small / 1.25 && heap.calls == calls,
            "%.0f MB/s on 2 MB, %.0f MB/s on 20 MB, in %zu bytes", small, large,
            sizeof(struct kbdpanel_decoder));
    }
}
