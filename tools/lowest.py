"""Prints pip constraints that hold each dependency of the product at its lowest declared version."""

import re
import tomllib
from pathlib import Path

EXTRAS = ("service", "netcdf", "cluster")

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [requirement for extra in EXTRAS for requirement in project["optional-dependencies"][extra]]
    for requirement in [*project["dependencies"], *extras]:
        name, version = re.sub(r"\[\w+]", "", requirement).split(">=")
        print(f"{name}=={version}")
