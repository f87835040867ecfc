"""Which addresses a remote player may have. This module opens no connection."""

from dataclasses import dataclass
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

Network = IPv4Network | IPv6Network

# Cloud metadata services that lie outside the link-local ranges, and ranges that embed an IPv4
# address in ways that only some routers undo.
_NEVER = [
    ip_network(network)
    for network in (
        "0.0.0.0/8",
        "100.100.100.200/32",
        "168.63.129.16/32",
        "192.0.0.0/24",
        "fd00:ec2::/32",
        "fd20:ce::254/128",
        "fd00:c1::a9fe:a9fe/128",
        "64:ff9b:1::/48",
        "2001::/32",
    )
]
_NAT64 = ip_network("64:ff9b::/96")


@dataclass(frozen=True)
class Guard:
    """Public addresses are allowed; link-local and metadata ones never; the rest by choice."""

    #: Allow all loopback and private addresses. Right wherever the caller is the operator.
    private: bool = True
    #: Loopback and private ranges to allow even so.
    networks: tuple[Network, ...] = ()

    def refusal(self, address: str) -> str | None:
        """Why a player may not be at this IP address, if it may not."""
        ip = _unwrapped(ip_address(address))
        if ip.is_link_local or any(ip in network for network in _NEVER):
            return (
                "it is in a link-local, metadata or special-purpose range, which is never allowed"
            )
        if not ip.is_loopback and (ip.is_multicast or ip.is_unspecified or ip.is_reserved):
            return "it is not the address of a host"
        public = ip.is_global and not (isinstance(ip, IPv6Address) and ip.is_site_local)
        if public or self.private or any(ip in network for network in self.networks):
            return None
        return "it is a loopback or private address that BATCHCOLOR_BOT_NETWORKS does not list"


def _unwrapped(ip: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """The IPv4 address that an IPv6 one stands for, if any."""
    if isinstance(ip, IPv4Address):
        return ip
    if ip in _NAT64:
        return IPv4Address(int(ip) & 0xFFFFFFFF)
    return ip.ipv4_mapped or ip.sixtofour or ip


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
