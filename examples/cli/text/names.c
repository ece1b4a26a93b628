#include "text/names.h"

const char *icon_name(int icon)
{
    static const char *const names[] = {
        [KBDPANEL_ICON_G] = "g",           [KBDPANEL_ICON_W] = "w",
        [KBDPANEL_ICON_PLUS] = "plus",     [KBDPANEL_ICON_MINUS] = "minus",
        [KBDPANEL_ICON_TIMES] = "times",   [KBDPANEL_ICON_DIVIDE] = "divide",
        [KBDPANEL_ICON_EQUALS] = "equals", [KBDPANEL_ICON_TICK] = "tick",
        [KBDPANEL_ICON_CROSS] = "cross",   [KBDPANEL_ICON_BLUETOOTH] = "bluetooth",
        [KBDPANEL_ICON_USB] = "usb",
    };

    return (size_t)icon < COUNT(names) ? names[icon] : NULL;
}

const char *phrase_name(int phrase)
{
    static const char *const names[] = {
        [KBDPANEL_PHRASE_FAILED] = "failed",       [KBDPANEL_PHRASE_ERROR] = "error",
        [KBDPANEL_PHRASE_PAID] = "paid",           [KBDPANEL_PHRASE_PAYING] = "paying",
        [KBDPANEL_PHRASE_CONNECTED] = "connected",
    };

    return (size_t)phrase < COUNT(names) ? names[phrase] : NULL;
}
