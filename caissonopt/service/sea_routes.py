"""The routes for sea areas and examples."""

from functools import cache
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Response

from caissonopt.service.contract import SEA_BODY, document
from caissonopt.service.settings import MAX_STORED_SEAS
from caissonopt.service.store import Conflict, Full, Store
from studies.inputs import examples
from studies.inputs.schema import validate
from studies.inputs.toml_writer import to_toml
from studies.seas.bundled import bundled_name, bundled_sea, bundled_seas, korean_name
from studies.seas.schema import Sea
from studies.seas.summary import summary
from studies.text.language import N_, _


def check_new_name(store: Store, name: str) -> None:
    """Refuse a name that is taken, or one more sea area than may be kept."""
    added = store.seas()
    if bundled_name(name) or name in added:
        raise Conflict(N_("there is a sea area {name!r} already; choose another name", name=name))
    if len(added) >= MAX_STORED_SEAS:
        raise Full(
            N_(
                "this service holds its limit of {max_stored_seas} sea areas; delete one",
                max_stored_seas=MAX_STORED_SEAS,
            )
        )


@cache
def _bundled() -> list[dict[str, Any]]:
    listed = (summary(validate(Sea, tables)) for tables in bundled_seas().values())
    return [sea | {"bundled": True, "korean_name": korean_name(sea["name"])} for sea in listed]


def sea_routes(store: Store) -> APIRouter:
    """The routes, bound to one service."""
    router = APIRouter()

    @router.get("/api/seas")
    def list_seas() -> list[dict[str, Any]]:
        """The added sea areas, then the bundled ones."""
        return [summary(validate(Sea, tables)) | {"bundled": False} for tables in store.seas().values()] + _bundled()

    @router.post("/api/seas", status_code=201, openapi_extra=SEA_BODY)
    def add_sea(body: Annotated[dict[str, Any], Depends(document)]) -> dict[str, Any]:
        """Keep a sea area, for studies to use by name."""
        sea = validate(Sea, body)
        check_new_name(store, sea.name)
        store.add_sea(sea.model_dump(mode="json", exclude_none=True))
        return summary(sea) | {"bundled": False}

    @router.get(
        "/api/seas/{name:path}", response_model=dict[str, Any], responses={200: {"content": {"application/toml": {}}}}
    )
    def get_sea(name: str, toml: bool = False) -> Response:
        """A sea area's tables; with `toml`, as a file to edit."""
        tables, bundled = store.seas().get(name), bundled_name(name)
        sea = validate(Sea, tables) if tables else bundled_sea(bundled) if bundled else None
        if sea is None:
            raise HTTPException(404, N_("there is no such sea area"))
        return Response(
            to_toml(sea) if toml else sea.model_dump_json(exclude_none=True),
            media_type=f"application/{'toml' if toml else 'json'}",
        )

    @router.delete("/api/seas/{name:path}", status_code=204)
    def delete_sea(name: str) -> None:
        """Remove an added sea area. Results that used it keep their own copy."""
        if not store.delete_sea(name):
            raise HTTPException(404, N_("there is no such added sea area"))

    @router.get("/api/examples")
    def list_examples() -> list[dict[str, str]]:
        """The example studies, with their TOML."""
        return [
            {"name": name, "summary": _(examples.summary(name)), "toml": examples.example(name)}
            for name in examples.example_names()
        ]

    return router
