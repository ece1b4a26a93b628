/** @file
 * Amounts of money as text. An amount is a whole number of fen, and 100 fen are one yuan. These
 * functions do not depend on the locale.
 */
#ifndef KBDPANEL_AMOUNT_H
#define KBDPANEL_AMOUNT_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A buffer of this size holds any formatted amount and its terminating zero. */
#define KBDPANEL_AMOUNT_TEXT_SIZE 22

/** Reads an amount in yuan from text, and sets `*fen`. It accepts forms such as `12.5`, `1,234.50`
 * and `12.5000`, also in full-width digits.
 *
 * Spaces, one `+` or `-`, and a name of the currency may stand before or after the number. The
 * names are the yuan sign (U+00A5), alone or after `CN`; `CNY` and `RMB`, in upper or lower case;
 * and the Chinese words "yuan" (U+5143) and "renminbi". Other currencies are refused.
 *
 * It never rounds or guesses. Returns 0, #KBDPANEL_ERR_AMOUNT_COMMA (for `12,50`),
 * #KBDPANEL_ERR_AMOUNT_DECIMALS (for `1.005`, and for `1.500`, which may mean 1500),
 * #KBDPANEL_ERR_AMOUNT, #KBDPANEL_ERR_UTF8 or #KBDPANEL_ERR_RANGE. */
KBDPANEL_API int kbdpanel_amount_parse(const char *text, int64_t *fen);

/** Writes an amount in yuan with two decimals, such as `-0.07`. Returns 0, or
 * #KBDPANEL_ERR_TOO_LONG if the buffer is too small. */
KBDPANEL_API int kbdpanel_amount_format(int64_t fen, char *text, size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
