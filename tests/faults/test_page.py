"""The report in Chromium."""

import pytest

from tests.support.browser import chromium
from tests.support.command import sstflow

pytestmark = pytest.mark.faults
NAME = "<img><script>alert(1)</script> $x^$"


def test_the_page_is_whole_offline_and_fits_a_phone(backfill, tmp_path):
    named = f"{NAME}={backfill.folder}/insitu"
    sstflow("report", "--archive", backfill.folder / "out", "--dataset", named, cwd=tmp_path)
    with chromium() as browser:
        for width in (1280, 375):
            page, asked = browser.new_page(viewport={"width": width, "height": 800}), []
            page.on("request", lambda request, asked=asked: asked.append(request.url))
            page.goto((tmp_path / "report.html").as_uri())
            page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
            assert [url for url in asked if not url.startswith("data:")] == [page.url]
            assert page.evaluate("document.documentElement.scrollWidth") == width
            assert set(page.evaluate("[...document.images].map(image => image.naturalWidth)")) == {810}
            assert page.get_by_role("cell", name=NAME).count() > 1
            assert page.get_by_role("cell", name="replaces noaa-7").count() == 2
