"""The routes that submit, follow and fetch jobs."""

import asyncio
import contextlib
import gzip
import io
import json
import zlib
from dataclasses import asdict
from pathlib import PureWindowsPath
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Form, Header, HTTPException, Query, Response, UploadFile
from fastapi.concurrency import run_in_threadpool

from caissonopt.export import study_file
from caissonopt.formatting import label
from caissonopt.service.contract import STUDY_BODY, Job, document
from caissonopt.service.guards import UPLOAD_PATH
from caissonopt.service.sea_routes import check_new_name
from caissonopt.service.settings import Settings
from caissonopt.service.store import Store
from caissonopt.service.supervisor import Supervisor
from caissonopt.service.worker import sheet_document
from caissonopt.sheets import numbered, sheet_names
from caissonopt.views import present
from caissonopt.views.table import MOST_ROWS
from caissonopt.views.verdict import basis_views
from studies.calculation.subjects import obstacle
from studies.errors import InputError
from studies.extremes.sea_fit import FitOptions, fit_geometry
from studies.files import parse_json
from studies.kinds import parse_study
from studies.periods import BETA_WORDS
from studies.records.providers import HDF5
from studies.records.tables import GZIP
from studies.results import typed
from studies.schema import validate
from studies.seas.resolve import Catalogue
from studies.study import Study

Body = Annotated[dict[str, Any], Depends(document)]
RequestKey = Annotated[str | None, Header(alias="Idempotency-Key", max_length=200, description="Makes a retry safe")]

File = Literal[
    "results.json", "results.csv", "results.xlsx", "report.html", "study.toml", "sea.toml",
    "calculation.html", "calculation.xlsx", "section.dxf",
]  # fmt: skip

_MEDIA_TYPES = {
    "results.json": "application/json",
    "results.csv": "text/csv",
    "results.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "report.html": "text/html",
    "calculation.html": "text/html",
    "calculation.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "section.dxf": "image/vnd.dxf",
    "study.toml": "application/toml",
    "sea.toml": "application/toml",
}
_REPORT_POLICY = "sandbox; default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"


def _title(study: dict[str, Any]) -> str:
    inner = study.get("base", study)
    names, betas = [sea["name"] for sea in inner["seas"]], inner.get("targets", {}).get("beta")
    seas = ", ".join(names) if len(names) <= 3 else f"{len(names)} sea areas"
    period = BETA_WORDS[inner.get("targets", {}).get("beta_period", "annual")]
    return str(
        study.get("title") or seas + (f" at {period} {', '.join(f'{beta:g}' for beta in betas[:5])}" if betas else "")
    )


def _sea_files(kind: str, files: dict[str, str]) -> list[str]:
    """A calibration's files are codes."""
    return [] if kind == "calibrate" else [*files.values()]


def _is_hdf5(content: bytes) -> bool:
    with contextlib.suppress(OSError, EOFError, zlib.error):
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(len(HDF5)) if content.startswith(GZIP) else content
    return content.startswith(HDF5)


def job_routes(settings: Settings, store: Store, supervisor: Supervisor) -> APIRouter:
    """The routes, bound to one service."""
    router, rendering = APIRouter(), asyncio.Lock()

    def checked(body: dict[str, Any]) -> Study:
        study = parse_study(body, Catalogue(folder=None, extra=store.seas()))
        if (count := study.count_cases()) > settings.max_cases:
            raise InputError(
                f"{count:,} cases are more than this service's limit of {settings.max_cases:,}; split the study"
            )
        return study

    def found(job: str) -> dict[str, Any]:
        if (row := store.job(job)) is None:
            raise HTTPException(404, "there is no such job")
        return row

    def result_of(job: str) -> bytes:
        row = found(job)
        if (result := store.document(job, "result")) is None:
            raise HTTPException(409, f"the job is {row['state']}, so it has no result")
        return result

    def queue(
        kind: str, title: str, total: int, documents: dict[str, bytes], key: str | None, response: Response
    ) -> Job:
        job = store.submit(kind, title, total, documents, key or None, settings.max_queue)
        supervisor.notify()
        response.headers["Location"] = f"/api/studies/{job}"
        return Job.of(found(job))

    async def rendered(job: str, name: str, row: int | None = None) -> bytes:
        """Drawn when first asked for. Requests wait their turn here, where waiting holds no thread."""
        if (content := await run_in_threadpool(store.document, job, name)) is not None:
            return content
        await run_in_threadpool(result_of, job)  # refuses a job that is missing or not done
        async with rendering:
            reason = await run_in_threadpool(lambda: None if store.document(job, name) else supervisor.render(job, row))
        if (content := await run_in_threadpool(store.document, job, name)) is None:
            raise HTTPException(409, f"the report could not be drawn: {reason or 'the job was deleted'}")
        return content

    @router.post("/api/studies", status_code=202, openapi_extra=STUDY_BODY)
    def submit_study(body: Body, response: Response, key: RequestKey = None) -> Job:
        """Queue a study of any kind. Sea areas go by name or by their tables, never by path."""
        study = checked(body)
        tables = study.model_dump(mode="json", exclude_none=True)
        return queue(
            study.kind,
            _title(tables),
            study.count_cases(),
            {"input": json.dumps({"study": tables}).encode()},
            key,
            response,
        )

    @router.post("/api/check", openapi_extra=STUDY_BODY)
    def check_study(body: Body) -> dict[str, int]:
        """Validate a study and count its cases, without queueing it."""
        return {"cases": checked(body).count_cases()}

    @router.post(UPLOAD_PATH, status_code=202)
    def submit_fit(
        records: list[UploadFile],
        options: Annotated[
            str, Form(description='JSON, as {"name": "x", "section": {"depth": 20, "base_depth": 18, "freeboard": 5}}')
        ],
        response: Response,
        key: RequestKey = None,
    ) -> Job:
        """Queue a fit to wave records. When it is done, its sea area can be used by name."""
        chosen = validate(FitOptions, parse_json(options, "options"))
        fit_geometry(chosen)
        check_new_name(store, chosen.name)
        names = [
            "".join(filter(str.isprintable, PureWindowsPath(record.filename or "").name))[:100] or "record"
            for record in records
        ]
        request = {"records": names, "options": chosen.model_dump(mode="json", exclude_none=True)}
        contents = {f"record {index}": record.file.read() for index, record in enumerate(records)}
        if settings.token and any(map(_is_hdf5, contents.values())):
            raise InputError("a NetCDF-4 file can name other files, so a shared service does not open one; send CSV")
        return queue("fit", chosen.name, 1, {"input": json.dumps(request).encode(), **contents}, key, response)

    @router.get("/api/studies")
    def list_jobs(
        limit: Annotated[int, Query(ge=1, le=1000)] = 200, offset: Annotated[int, Query(ge=0, le=10**9)] = 0
    ) -> list[Job]:
        """Jobs, newest first, without their results."""
        return [Job.of(row) for row in store.jobs(limit, offset)]

    @router.get("/api/studies/{id}", response_model=Job)
    def get_job(id: str) -> Response:
        """A job's state and progress, and its result when it is done."""
        job = Job.of(found(id))
        result = store.document(id, "result") if job.state == "done" else None
        head = job.model_dump_json(exclude={"result"}).encode()  # a large result goes out as stored, unparsed
        return Response(head[:-1] + b',"result":' + (result or b"null") + b"}", media_type="application/json")

    @router.post("/api/studies/{id}/cancel")
    def cancel_job(id: str) -> Job:
        """Stop a job. One that has ended stays as it is."""
        store.cancel(id)
        return Job.of(found(id))

    @router.delete("/api/studies/{id}", status_code=204)
    def delete_job(id: str) -> None:
        """Stop a job, and remove it with its result."""
        found(id)
        store.delete(id)

    @router.get("/api/studies/{id}/summary")
    def get_summary(id: str) -> dict[str, Any]:
        """The result's verdict, its tables of text, and its remarks merged across rows."""
        document = typed(json.loads(result_of(id)))
        shown = present(document)
        return {
            "headline": asdict(shown.headline),
            "tables": [asdict(view) for view in (*shown.tables, *basis_views(document))],
            "has_sea": bool(_sea_files(document.kind, document.files)),
            "sheets": [
                {"row": index + 1, "label": label(row), "files": files}
                for index, row in enumerate(document.results[:MOST_ROWS])
                if (files := sheet_names(document, index))
            ],
            "remarks": [asdict(found) for found in shown.remarks[:400]],
            "warnings": [(found.cases, found.text) for found in shown.warnings[:200]],
            "assumptions": [(found.cases, found.text) for found in shown.notes[:200]],
        }

    @router.get("/api/studies/{id}/figures", response_model=list[dict[str, str]])
    async def get_figures(id: str) -> Response:
        """The report's figures."""
        return Response(await rendered(id, "figures"), media_type="application/json")

    @router.get(
        "/api/studies/{id}/{file}", responses={200: {"content": {media: {} for media in _MEDIA_TYPES.values()}}}
    )
    async def download(id: str, file: File, row: Annotated[int, Query(ge=1, le=10**9)] = 1) -> Response:
        """One of a job's files. `sea.toml` is the sea area that a fit or a refit made.

        The calculation sheet, its workbook and the drawing are those of one `row`.
        """
        name: str = file
        content: bytes | str
        if file.startswith(("calculation", "section")):
            await run_in_threadpool(check_sheet, id, file, row)
            name, content = numbered(file, row - 1), await rendered(id, sheet_document(file, row), row)
        elif file.endswith(("json", "toml")):
            content = await run_in_threadpool(plain_file, id, file)
        else:
            content = await rendered(id, file)
        headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Security-Policy": _REPORT_POLICY}
        return Response(content, media_type=_MEDIA_TYPES[file], headers=headers)

    def check_sheet(job: str, file: str, row: int) -> None:
        document = typed(json.loads(result_of(job)))
        if file not in sheet_names(document, row - 1):
            raise HTTPException(404, f"row {row} has no {file}: {obstacle(document, row - 1) or 'it is no caisson'}")

    def plain_file(job: str, file: str) -> bytes | str:
        if file == "results.json":
            return result_of(job)
        if file == "sea.toml":
            result = json.loads(result_of(job))
            texts = _sea_files(result["kind"], result["files"])
        else:
            found(job)
            study = json.loads(store.document(job, "input") or "{}").get("study")
            texts = [study_file(study)] if study else []
        if len(texts) != 1:
            raise HTTPException(404, f"this job has no single {file}; see the files in its results.json")
        return str(texts[0])

    return router
