"""A remote player's URL, split into what may be shown and what must not."""

import re
from base64 import b64encode
from dataclasses import dataclass, field
from typing import Any, Self
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from ..base.errors import InputError

_URL_PUNCTUATION = "/%!$&'()*+,;=:@?"
_SHORTEST_SECRET = 6


@dataclass(frozen=True)
class Address:
    """An HTTP `Endpoint`. Its credentials are its user and password, or its query."""

    given: str = field(repr=False)
    scheme: str
    host: str
    port: int
    path: str
    query: str = field(repr=False)
    #: `user:password`, decoded.
    login: str | None = field(repr=False)

    @classmethod
    def parse(cls, url: str) -> Self:
        # The messages never quote the URL, which may hold a password.
        if len(url) > 2000 or re.search(r"[\x00-\x20\x7f]", url):
            raise InputError("a bot's URL has no spaces and at most 2,000 characters")
        try:
            parts = urlsplit(url)
            port, host = parts.port, (parts.hostname or "").encode("idna").decode()
            path, query = (quote(part, _URL_PUNCTUATION) for part in (parts.path, parts.query))
            login = unquote(parts.netloc.rpartition("@")[0]).encode().decode()
        except ValueError:
            raise InputError("a bot's URL has a host or a port that is not valid") from None
        if parts.scheme not in ("http", "https"):
            raise InputError("a bot's URL must start with http:// or https://")
        if not re.fullmatch(r"[\w.:-]+", host) or port == 0:
            raise InputError("a bot's URL needs a host and a port, as in http://127.0.0.1:9000")
        if "@" in parts.path + parts.fragment:
            raise InputError("write /, # and @ in a bot's password or path as %2F, %23 and %40")
        port = port or (443 if parts.scheme == "https" else 80)
        return cls(url, parts.scheme, host, port, path.rstrip("/"), query, login or None)

    @property
    def authority(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        usual = self.port == (443 if self.scheme == "https" else 80)
        return host if usual else f"{host}:{self.port}"

    @property
    def public(self) -> str:
        return f"{self.scheme}://{self.authority}{self.path}"

    @property
    def basic_token(self) -> str | None:
        if self.login is None:
            return None
        user, _, password = self.login.partition(":")
        return b64encode(f"{user}:{password}".encode()).decode()

    def scrub(self, text: str, secrets_only: bool = False) -> str:
        """Remove the credentials from text that may echo the request, such as an error page."""
        secrets = {self.query, self.basic_token or "", *(self.login or "").split(":", 1)}
        secrets |= {value for _, value in parse_qsl(self.query)}
        secrets |= {pair.partition("=")[2] for pair in self.query.split("&")}
        secrets |= {quote(secret, safe="") for secret in secrets}
        patterns = [
            # A short value, such as the a of ?mode=a, would otherwise be found in any word.
            re.escape(value)
            if len(value) >= _SHORTEST_SECRET
            else rf"(?<!\w){re.escape(value)}(?!\w)"
            for value in sorted(filter(None, secrets), key=len, reverse=True)
            if len(value) >= _SHORTEST_SECRET or not secrets_only
        ]
        return re.sub("|".join(patterns), "***", text) if patterns else text

    def to_json(self) -> dict[str, Any]:
        return {"url": self.given}
