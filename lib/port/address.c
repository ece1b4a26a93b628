#include "port/address.h"

void kbdp_addresses_add(struct kbdp_addresses *addresses, const struct sockaddr *one, size_t size)
{
    if (addresses->count < KBDP_COUNT(addresses->at) && size <= sizeof(addresses->at[0]))
        memcpy(&addresses->at[addresses->count++], one, size);
}

void kbdp_addresses_add_list(struct kbdp_addresses *addresses, const struct addrinfo *list)
{
    for (; list; list = list->ai_next)
        kbdp_addresses_add(addresses, list->ai_addr, list->ai_addrlen);
}

int kbdp_addresses_find(struct kbdp_addresses *addresses, const char *host)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    struct addrinfo *found;
    int err = getaddrinfo(host, NULL, &hints, &found);

    if (err)
        return err == EAI_MEMORY ? KBDPANEL_ERR_NO_MEMORY : KBDPANEL_ERR_NOT_FOUND;
    kbdp_addresses_add_list(addresses, found);
    freeaddrinfo(found);
    return 0;
}

socklen_t kbdp_address_set_port(union kbdp_address *address, uint16_t port)
{
    if (address->any.sa_family == AF_INET6) {
        address->v6.sin6_port = htons(port);
        return sizeof(address->v6);
    }
    address->v4.sin_port = htons(port);
    return sizeof(address->v4);
}
