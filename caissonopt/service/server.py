"""Putting the service together, and starting it."""

import contextlib
import socket
import sys
from collections.abc import AsyncIterator
from typing import Annotated

import uvicorn
from fastapi import Depends, FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from caissonopt.service.contract import REFUSALS, describe
from caissonopt.service.form_routes import form_routes
from caissonopt.service.guards import Guards, is_loopback, refuse
from caissonopt.service.job_routes import job_routes
from caissonopt.service.page_routes import page_routes
from caissonopt.service.result_routes import result_routes
from caissonopt.service.sea_routes import sea_routes
from caissonopt.service.settings import MAX_UPLOAD_FILES, Settings
from caissonopt.service.store import Conflict, Full, Store
from caissonopt.service.submitting import Queue
from caissonopt.service.supervisor import Supervisor
from studies.errors import InputError
from studies.text.language import N_, Language, clauses, joined

SHORTEST_TOKEN = 8


def _explain(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException) and str(error.detail).startswith("Too many files"):
        return refuse(
            413,
            N_(
                "the request has more than the limit of {max_upload_files:,} files; join some of them",
                max_upload_files=MAX_UPLOAD_FILES,
            ),
        )
    if isinstance(error, HTTPException):
        return refuse(error.status_code, error.detail, headers=error.headers)
    if isinstance(error, RequestValidationError):
        problems = [(".".join(map(str, item["loc"][1:])), N_(item["msg"])) for item in error.errors()]
        return refuse(422, clauses(*(joined(": ", problem) for problem in problems)), problems)
    if isinstance(error, InputError):
        return refuse(422, str(error), error.problems)
    return (
        refuse(429, str(error), headers={"Retry-After": "10"}) if isinstance(error, Full) else refuse(409, str(error))
    )


def _language(language: Annotated[Language, Query(description="Of sentences, tables and reports")] = "en") -> None:
    """For the API's description, and to refuse another. `Guards` has put it into effect."""


def create_app(settings: Settings, store: Store) -> FastAPI:
    """The application, for a store that is `serving`."""
    supervisor = Supervisor(settings, store)

    @contextlib.asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        supervisor.start()
        try:
            yield
        finally:
            supervisor.stop()

    app = FastAPI(docs_url=None, redoc_url=None, lifespan=lifespan, responses=REFUSALS, redirect_slashes=False)
    queue = Queue(settings, store, supervisor)
    for routes in (
        job_routes(settings, store, supervisor),
        result_routes(queue),
        form_routes(queue),
        sea_routes(store),
    ):
        app.include_router(routes, dependencies=[Depends(_language)])
    app.include_router(page_routes())
    for kind in (HTTPException, RequestValidationError, InputError, Full, Conflict):
        app.add_exception_handler(kind, _explain)
    app.add_middleware(Guards, settings=settings)
    app.openapi = lambda: describe(app)  # type: ignore[method-assign]
    return app


def check_exposure(host: str, token: str | None) -> None:
    """Refuse to listen beyond this machine without a usable token."""
    if not token and not is_loopback(host):
        raise InputError(
            "--host {host} can be reached from other machines, so it needs --token (or $CAISSONOPT_TOKEN)", host=host
        )
    if token and not (len(token) >= SHORTEST_TOKEN and token.isascii() and token.isprintable() and " " not in token):
        raise InputError(
            "the token must be at least {shortest_token} ASCII characters, with no spaces",
            shortest_token=SHORTEST_TOKEN,
        )


def start(settings: Settings, host: str, port: int) -> None:
    """Serve until interrupted."""
    check_exposure(host, settings.token)
    store = Store(settings.data)
    with store.serving():
        app = create_app(settings, store)
        try:
            listener = socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=1024
            )
        except OSError as error:
            raise InputError(
                "cannot listen on {host} port {port} ({strerror}); choose another --host or --port",
                host=host,
                port=port,
                strerror=error.strerror,
            ) from None
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        print(
            N_("serving on {address}, with its data in {data}", address=address, data=settings.data),
            file=sys.stderr,
            flush=True,
        )
        config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=5, proxy_headers=False, ws="none")
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
