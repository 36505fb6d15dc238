"""How long the page waits for a trial section, while a long sweep holds the queue."""

import statistics
import time
from pathlib import Path

import httpx

from support import example, service, wait_for

_READING_SECONDS = 3
_SITE = "hs=7.5&ts=13&cov=0.15&seabed=-17&base=-13.5&crest=7&high_water=1.9"
_FORMS = {
    "own site": _SITE,
    "with a low water": f"{_SITE}&low_water=0",
    "busan": "sea=busan",
    "with slip circles": f"{_SITE}&beta=2.5&mode=sliding&mode=mound&ground=mound&layer1_cohesion=200&cohesion_cov=0.2",
}


def trials(folder: Path) -> None:
    """The result is first shown and read, as on the page. Each width is new to the cache."""
    endless = {"kind": "sweep", "base": example("optimize"), "grid": {"seed": list(range(400))}}
    with (
        service(folder / "data", "--cache", folder / "cache") as (_, address),
        httpx.Client(base_url=address, timeout=120, trust_env=False) as client,
    ):
        jobs = {
            name: client.post("/api/forms/run", json={"form": form}).headers["Location"]
            for name, form in _FORMS.items()
        }
        wait_for(lambda: all(client.get(job).json()["state"] == "done" for job in jobs.values()))
        for _ in range(4):
            client.post("/api/studies", json=endless).raise_for_status()
        for name, job in jobs.items():
            client.get(f"{job}/summary").raise_for_status()
            time.sleep(_READING_SECONDS)
            seconds = []
            for width in range(24, 35):
                start = time.perf_counter()
                client.post(f"{job}/try", json={"width": width, "density": 2050}).raise_for_status()
                seconds.append(time.perf_counter() - start)
            first, *later = seconds
            print(
                f"{name}: median {statistics.median(later):.2f} s, longest {max(later):.2f} s; the first {first:.2f} s"
            )
