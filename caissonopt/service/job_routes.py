"""The routes that submit, follow and fetch jobs."""

import json
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Form, Header, HTTPException, Query, Response, UploadFile
from fastapi.concurrency import run_in_threadpool

from caissonopt.export import study_file
from caissonopt.forms.pointers import advice_in, with_pointers
from caissonopt.result import Result
from caissonopt.service.contract import STUDY_BODY, Job, document
from caissonopt.service.guards import UPLOAD_PATH
from caissonopt.service.settings import Settings
from caissonopt.service.store import Store
from caissonopt.service.submitting import Queue
from caissonopt.service.summary import sea_files, summary_of
from caissonopt.service.supervisor import Supervisor
from caissonopt.service.worker import in_language, sheet_document
from caissonopt.sheets import numbered, sheet_names
from studies.calculation.subjects import obstacle
from studies.fitting.sea_fit import FitOptions, fit_geometry
from studies.inputs.files import parse_json
from studies.inputs.schema import validate
from studies.kinds import parse_study
from studies.results import typed
from studies.text.language import N_, spoken

Body = Annotated[dict[str, Any], Depends(document)]
RequestKey = Annotated[str | None, Header(alias="Idempotency-Key", max_length=200, description="Makes a retry safe")]

File = Literal[
    "results.json", "results.csv", "results.xlsx", "report.html", "study.toml", "sea.toml", "breakwater.html",
    "calculation.html", "calculation.xlsx", "section.dxf", "section.pdf",
]  # fmt: skip

_MEDIA_TYPES = {
    "results.json": "application/json",
    "results.csv": "text/csv",
    "results.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "report.html": "text/html",
    "calculation.html": "text/html",
    "breakwater.html": "text/html",
    "calculation.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "section.dxf": "image/vnd.dxf",
    "section.pdf": "application/pdf",
    "study.toml": "application/toml",
    "sea.toml": "application/toml",
}
_REPORT_POLICY = "sandbox; default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'"


def accepted(queue: Queue, job: str, response: Response) -> Job:
    """The answer to a request that made this job."""
    response.headers["Location"] = f"/api/studies/{job}"
    return Job.of(queue.job(job))


def job_routes(settings: Settings, store: Store, supervisor: Supervisor) -> APIRouter:
    """The routes, bound to one service."""
    router, queue = APIRouter(), Queue(settings, store, supervisor)

    async def rendered(job: str, name: str, row: int | None = None) -> bytes:
        """Drawn when first asked for, in the language spoken."""
        name = in_language(name)
        if (content := await run_in_threadpool(store.document, job, name)) is not None:
            return content
        await run_in_threadpool(queue.result, job)  # refuses a job that is missing or not done
        async with supervisor.rendering:
            reason = await run_in_threadpool(lambda: None if store.document(job, name) else supervisor.render(job, row))
        if (content := await run_in_threadpool(store.document, job, name)) is None:
            raise HTTPException(
                409, N_("the report could not be drawn: {reason}", reason=reason or N_("the job was deleted"))
            )
        return content

    @router.post("/api/studies", status_code=202, openapi_extra=STUDY_BODY)
    def submit_study(body: Body, response: Response, key: RequestKey = None) -> Job:
        """Queue a study of any kind. Sea areas go by name or by their tables, never by path."""
        return accepted(queue, queue.submit_study(parse_study(body, queue.catalogue), key), response)

    @router.post("/api/check", openapi_extra=STUDY_BODY)
    def check_study(body: Body) -> dict[str, int]:
        """Validate a study and count its cases, without queueing it."""
        return {"cases": queue.counted(parse_study(body, queue.catalogue))}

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
        return accepted(queue, queue.submit_fit(records, chosen, key), response)

    @router.get("/api/studies")
    def list_jobs(
        limit: Annotated[int, Query(ge=1, le=1000)] = 200, offset: Annotated[int, Query(ge=0, le=10**9)] = 0
    ) -> list[Job]:
        """Jobs, newest first, without their results."""
        return [Job.of(row) for row in store.jobs(limit, offset)]

    @router.get("/api/studies/{id}", response_model=Job)
    def get_job(id: str, brief: bool = False) -> Response:
        """A job's state and progress; and, unless `brief`, its result when it is done."""
        job = Job.of(queue.job(id))
        result = store.document(id, "result") if job.state == "done" and not brief else None
        head = job.model_dump_json(exclude={"result"}).encode()  # a large result goes out as stored, unparsed
        return Response(head[:-1] + b',"result":' + (result or b"null") + b"}", media_type="application/json")

    @router.post("/api/studies/{id}/cancel")
    def cancel_job(id: str) -> Job:
        """Stop a job. One that has ended stays as it is."""
        store.cancel(id)
        return Job.of(queue.job(id))

    @router.delete("/api/studies/{id}", status_code=204)
    def delete_job(id: str) -> None:
        """Stop a job, and remove it with its result."""
        queue.job(id)
        store.delete(id)

    @router.get("/api/studies/{id}/summary")
    def get_summary(id: str) -> dict[str, Any]:
        """The result's inputs, its verdict, its tables of text, and its remarks merged across rows."""
        result = typed(json.loads(queue.result(id)))
        supervisor.expect_trials()
        return with_pointers(summary_of(result), advice_in(result), queue.form(id))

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
        elif file == "breakwater.html":
            await run_in_threadpool(check_whole, id)
            content = await rendered(id, sheet_document(file, 1), 1)
        elif file.endswith(("json", "toml")):
            content = await run_in_threadpool(plain_file, id, file)
        else:
            content = await rendered(id, file)
        headers = {"Content-Disposition": f'attachment; filename="{name}"', "Content-Security-Policy": _REPORT_POLICY}
        return Response(content, media_type=_MEDIA_TYPES[file], headers=headers)

    def check_sheet(job: str, file: str, row: int) -> None:
        document = typed(json.loads(queue.result(job)))
        if file not in sheet_names(document, row - 1):
            raise HTTPException(
                404,
                N_(
                    "row {row} has no {file}: {obstacle}",
                    row=row,
                    file=file,
                    obstacle=obstacle(document, row - 1) or N_("it is no caisson"),
                ),
            )

    def check_whole(job: str) -> None:
        if not typed(json.loads(queue.result(job))).has_wholes:
            needs = N_("this job has no sheet of a whole breakwater; that needs optimize or assess, with lengths")
            raise HTTPException(404, needs)

    def plain_file(job: str, file: str) -> bytes | str:
        if file == "results.json":
            stored = queue.result(job)
            return stored if spoken() == "en" else Result(json.loads(stored)).in_language(spoken()).to_json()
        if file == "sea.toml":
            result = json.loads(queue.result(job))
            texts = sea_files(result["kind"], result["files"])
        else:
            study = queue.request(job).get("study")
            texts = [study_file(study)] if study else []
        if len(texts) != 1:
            raise HTTPException(404, N_("this job has no single {file}; see the files in its results.json", file=file))
        return str(texts[0])

    return router
