"""Home, the sidebar, and what the server promises about uploads."""

import asyncio
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.requests import Request
from streamlit.testing.v1 import AppTest

from pages.widgets.shared.site import HOME, PAGES
from tests.support import ROOT


@pytest.fixture(scope="module")
def home():
    app = AppTest.from_file(str(ROOT / HOME), default_timeout=60).run()
    assert not app.exception
    return app


def test_the_sidebar_leads_to_every_page(home):
    assert {HOME, *(f"pages/{path.name}" for path in ROOT.glob("pages/*.py"))} == set(PAGES)
    labels = [page.label for page in PAGES.values()]
    assert [link.proto.label for link in home.sidebar.get("page_link")] == labels


def test_a_large_upload_never_touches_the_disk(home, monkeypatch):
    content = b"12.5\n" * 2_000_000
    part = b'--cut\r\nContent-Disposition: form-data; name="f"; filename="f.csv"\r\n\r\n'
    headers = [(b"content-type", b"multipart/form-data; boundary=cut")]

    async def receive():
        return {"type": "http.request", "body": part + content + b"\r\n--cut--\r\n"}

    async def upload():
        async with Request({"type": "http", "headers": headers}, receive).form() as form:
            return await form["f"].read()

    monkeypatch.setattr(tempfile, "TemporaryFile", lambda *_, **__: pytest.fail("on disk"))
    with ThreadPoolExecutor(1) as thread:
        # Playwright may have left an event loop running on the tests' own thread.
        assert thread.submit(asyncio.run, upload()).result() == content
