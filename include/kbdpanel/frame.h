/** @file
 * The frame codec, usable alone: `02 LenH LenL Seq Cmd Data 03 LRC`.
 */
#ifndef KBDPANEL_FRAME_H
#define KBDPANEL_FRAME_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KBDPANEL_FRAME_MAX 128   /**< Bytes in the longest frame. */
#define KBDPANEL_DATA_MAX 121    /**< Bytes in the longest Data field. */
#define KBDPANEL_PAYLOAD_MAX 119 /**< Bytes in the longest echo, script or reply. */

/** The command codes. */
enum kbdpanel_command {
    KBDPANEL_CMD_ECHO = 0x16,    /**< Returns its payload. */
    KBDPANEL_CMD_VERSION = 0x1A, /**< Returns the firmware version. */
    KBDPANEL_CMD_SCRIPT = 0x1C,  /**< Runs a script on the display chip. */
    KBDPANEL_CMD_VOICE = 0xA0,   /**< Speaks, on some models; see kbdpanel_say(). */
    KBDPANEL_CMD_KEY = 0xA3      /**< A key report; only the keypad sends it. */
};

/** The fields of a frame. */
struct kbdpanel_frame {
    uint8_t sequence;    /**< Seq. */
    uint8_t command;     /**< Cmd. */
    const uint8_t *data; /**< Data; in a reply it starts with the status word. */
    size_t size;         /**< Bytes of data. */
};

/** Encodes a frame into `out`. Returns its length, or #KBDPANEL_ERR_TOO_LONG. */
KBDPANEL_API int kbdpanel_frame_encode(const struct kbdpanel_frame *frame, uint8_t *out,
                                       size_t capacity);

/** What a decoder finds. Each input byte is in exactly one frame, ACK or noise piece. */
enum kbdpanel_piece_type {
    KBDPANEL_PIECE_FRAME,  /**< A frame with the right length, ETX and LRC. */
    KBDPANEL_PIECE_ACK,    /**< The optional 06 between frames. */
    KBDPANEL_PIECE_NOISE,  /**< Bytes that belong to no frame. */
    KBDPANEL_PIECE_BAD_LRC /**< A notice only: these bytes are searched again and follow. */
};

/** A stretch of the input. Its pointers last until the callback returns. */
struct kbdpanel_piece {
    int type;                    /**< A #kbdpanel_piece_type. */
    const uint8_t *bytes;        /**< The bytes as they came. */
    size_t size;                 /**< How many. */
    struct kbdpanel_frame frame; /**< The fields, for a frame or a bad LRC. */
    uint8_t expected_lrc;        /**< The LRC that those fields call for. */
    /** The frame's STX, which `bytes` omits, was also the LRC of the frame before. One of the
     * two frames has lost a byte. */
    bool shares_stx;
};

/** Takes a piece and returns true. Returning false for a frame says that it makes no sense
 * despite its LRC, and has its bytes searched again. Must not call into the same decoder. */
typedef bool (*kbdpanel_piece_fn)(void *context, const struct kbdpanel_piece *piece);

/** A streaming decoder. Its fields are private. */
struct kbdpanel_decoder {
    /** @privatesection */
    kbdpanel_piece_fn callback;
    void *context;
    uint8_t held[KBDPANEL_FRAME_MAX];
    uint8_t size;
    bool borrowed;
};

/** Starts an empty decoder that hands each piece to `callback`. */
KBDPANEL_API void kbdpanel_decoder_init(struct kbdpanel_decoder *decoder,
                                        kbdpanel_piece_fn callback, void *context);

/** Decodes more input. How the input is cut up does not change which frames are found. */
KBDPANEL_API void kbdpanel_decoder_feed(struct kbdpanel_decoder *decoder, const uint8_t *bytes,
                                        size_t size);

/** Says that the line has paused. An unfinished frame is given up only if a whole frame waits
 * behind its start, so a false STX hides nothing and a slow frame stays whole. */
KBDPANEL_API void kbdpanel_decoder_pause(struct kbdpanel_decoder *decoder);

/** Says that no more is coming: hands over all that is held, and leaves the decoder empty. */
KBDPANEL_API void kbdpanel_decoder_finish(struct kbdpanel_decoder *decoder);

/** Returns how many input bytes wait for the rest of their frame. */
KBDPANEL_API size_t kbdpanel_decoder_pending(const struct kbdpanel_decoder *decoder);

#ifdef __cplusplus
}
#endif

#endif
