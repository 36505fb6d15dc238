import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import caissonopt
from support import record_text, service, synthetic_record

BROWSER = os.environ.get("CAISSONOPT_BROWSER") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
pytestmark = pytest.mark.skipif(
    not BROWSER, reason="no Chromium on PATH or in $CAISSONOPT_BROWSER, so the web page is not tested"
)


@pytest.fixture
def page(tmp_path):
    expect.set_options(timeout=90_000)
    with service(tmp_path / "data", "--token", "long-enough") as (_, address), sync_playwright() as playwright:
        opened = playwright.chromium.launch(executable_path=BROWSER).new_page(viewport={"width": 1280, "height": 680})
        faults = []
        opened.on("pageerror", faults.append)
        opened.on(
            "request", lambda request: request.url.startswith((address, "data:", "blob:")) or faults.append(request.url)
        )
        opened.goto(address)
        opened.get_by_label("This service needs its token").fill("long-enough")
        opened.keyboard.press("Enter")
        expect(opened.get_by_label("busan", exact=True)).to_be_visible()
        yield opened
        assert not faults


def test_from_the_empty_form_to_a_downloaded_report_by_keyboard(page):
    run = page.get_by_role("button", name="Run", exact=True)
    expect(run).to_be_in_viewport()
    assert page.locator("#sea-list label").first.bounding_box()["height"] > 15
    run.press("Enter")
    expect(page.get_by_text("Choose at least one sea area.")).to_be_visible()
    page.get_by_label("Filter the sea areas").focus()
    for key in ("Tab", "ArrowRight", "Space", "Tab", "Control+a", "3"):
        page.keyboard.press(key)
    base = page.locator("#optimize").get_by_label("Base depth")
    base.fill("25")
    base.press("Tab")
    expect(page.get_by_text("under the sea bed")).to_be_visible()
    base.fill("")
    base.press("Enter")

    expected = caissonopt.optimize(["gunsan"], 3).rows[0]
    expect(page.locator("#results table").first).to_contain_text(f"{expected['weight_n_m'] / 1e6:.2f}")
    expect(page.locator("#results img").first).to_have_attribute("alt", re.compile("The section"))
    with page.expect_download() as started:
        page.get_by_role("button", name="Download Report").press("Enter")
    assert f"{expected['beta']:.3f}" in started.value.path().read_text(encoding="utf-8")


@pytest.mark.slow
def test_adding_fitting_other_kinds_and_comparing(page, tmp_path):
    name = "<img src=x onerror=boom()> 항"
    page.get_by_role("button", name="Add a sea area").click()
    expect(page.locator("#sea textarea")).not_to_have_value("")
    page.locator("#sea textarea").fill(f'name = "{name}"\nwaves = {{ hs50 = 5, cov = 0.15 }}\nsection.standard = true')
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.get_by_label(name, exact=True)).to_be_checked()

    (tmp_path / "r.csv").write_text(record_text(*synthetic_record([4, 5, 4.4, 6, 5.2, 4.8, 7, 5.5])))
    page.get_by_role("button", name="Fit a wave record").click()
    page.get_by_label("Records").set_input_files(tmp_path / "r.csv")
    for label, value in {"Name of the new": "buoy", "Toe depth": "20", "Base depth": "18", "Freeboard": "5"}.items():
        page.locator("#fit").get_by_label(label).fill(value)
    page.get_by_role("button", name="Fit", exact=True).click()
    expect(page.locator("#sea-list")).to_contain_text("buoy")

    page.get_by_role("button", name="Other studies").click()
    page.get_by_label("Start from an example").select_option("crest")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator("#results")).to_contain_text("Expected overtopping probability")
    for box in page.locator("#runs input").all():
        box.check()
    page.get_by_role("button", name="Compare ticked runs").click()
    expect(page.locator("#results article")).to_have_count(2)
    expect(page.locator("#results")).to_contain_text("Return levels")
