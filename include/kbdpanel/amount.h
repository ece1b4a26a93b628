/** @file
 * Money as text. An amount is a whole number of fen; the locale plays no part.
 */
#ifndef KBDPANEL_AMOUNT_H
#define KBDPANEL_AMOUNT_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KBDPANEL_AMOUNT_TEXT_SIZE 22 /**< Holds any formatted amount and its terminator. */

/** Reads an amount as people type it: `12.5`, `-0.07`, `¥12.50`, `12.50元`, `1,234.50`,
 * full-width `１２．５０`, with spaces around. Nothing is rounded or guessed: returns 0,
 * #KBDPANEL_ERR_AMOUNT_COMMA (`12,50`), #KBDPANEL_ERR_AMOUNT_DECIMALS (`1.005`),
 * #KBDPANEL_ERR_AMOUNT, #KBDPANEL_ERR_UTF8 or #KBDPANEL_ERR_RANGE. */
KBDPANEL_API int kbdpanel_amount_parse(const char *text, int64_t *fen);

/** Writes an amount with two decimals, such as `-0.07`. Returns 0 or #KBDPANEL_ERR_TOO_LONG. */
KBDPANEL_API int kbdpanel_amount_format(int64_t fen, char *text, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
