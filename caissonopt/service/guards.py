"""What every request must pass: its host, its origin, its token and its size; and the language that it asks for."""

import hmac
import ipaddress
import json
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from caissonopt.forms.wording import for_the_page
from caissonopt.service.settings import MAX_BODY_BYTES, Settings
from studies.text.language import LANGUAGES, N_, speaking

UPLOAD_PATH = "/api/fits"
UPLOAD_PATHS = (UPLOAD_PATH, "/api/forms/fit", "/api/forms/reading")

_POLICIES = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str | None) -> bool:
    """Whether a name or an address can only mean this machine."""
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def refuse(status: int, detail: str, problems: Sequence[tuple[str, str]] = (), headers: Any = None) -> Response:
    """The one form of every error, in the language spoken."""
    listed = [{"key": key, "message": for_the_page(message)} for key, message in problems]
    body = {"detail": for_the_page(detail), "problems": listed}
    return Response(json.dumps(body), status, headers, "application/json")


def _parts(address: str) -> tuple[str | None, str | None]:
    """The host's name, and the name with its port."""
    try:
        split = urlsplit(address)
        return split.hostname, split.netloc.lower()
    except ValueError:
        return None, None


class Guards:
    """ASGI middleware. Without a token only loopback names are served, which defeats DNS rebinding."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.settings = app, settings

    def _refusal(self, scope: Scope, limit: int) -> Response | None:
        headers, token = Headers(scope=scope), self.settings.token
        name, host = _parts(f"//{headers.get('host', '')}")
        if not token and not is_loopback(name):
            return refuse(403, N_("this service answers to localhost only; start it with --token to use another name"))
        if "origin" in headers and (not host or _parts(headers["origin"])[1] != host):
            return refuse(403, N_("requests from other sites' pages are not accepted"))
        if scope["path"].startswith("/api/"):
            if headers.get("sec-fetch-site") in ("cross-site", "same-site"):
                return refuse(403, N_("requests from other sites' pages are not accepted"))
            if token and not hmac.compare_digest(headers.get("authorization", "").encode(), f"Bearer {token}".encode()):
                return refuse(
                    401,
                    N_("send the service's token, as Authorization: Bearer TOKEN"),
                    headers={"WWW-Authenticate": "Bearer"},
                )
        length = headers.get("content-length", "")
        if length.isdecimal() and (len(length) > 18 or int(length) > limit):
            return refuse(413, _too_large(limit))
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        limit, received = self.settings.max_upload_bytes if scope["path"] in UPLOAD_PATHS else MAX_BODY_BYTES, 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:  # a chunked body states no length
                raise HTTPException(413, _too_large(limit))
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _POLICIES.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        asked = QueryParams(scope["query_string"]).get("language")
        with speaking(asked if asked in LANGUAGES else "en"):
            return await (self._refusal(scope, limit) or self.app)(scope, counted, with_headers)


def _too_large(limit: int) -> str:
    return N_("the request is larger than the limit of {limit:g} MiB", limit=limit / 2**20)
