"""Drives the census, diff and gaps pages."""

import csv
import io

import pytest

from tests.app.surveys import parameters_of

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)

_DROP = """([files, x]) => {
  const dataTransfer = new DataTransfer();
  for (const [name, text, lastModified] of files) {
    dataTransfer.items.add(new File([text], name, {lastModified}));
  }
  for (const type of ['dragover', 'drop']) {
    const how = {dataTransfer, clientX: x, clientY: 300, bubbles: true, cancelable: true};
    document.querySelector('main').dispatchEvent(new DragEvent(type, how));
  }
}"""


def job_is(tab, state):
    tab.page.wait_for_selector(f"body.ready #job[data-state={state}]", state="attached")


def with_results(tab):
    tab.settle()
    job_is(tab, "done")
    tab.page.wait_for_selector(".ag-row")
    return tab.settle()


def cell(tab, row, column):
    return tab.page.locator(f'.ag-row[row-index="{row}"] [col-id="{column}"]')


def example_shown(tab):
    """The verdict and the parameters of the side-by-side view, once it is there."""
    tab.page.wait_for_selector('#verdict:not([data-verdict=""])')
    return tab.settle().verdict, parameters_of(tab.page.url)


def downloaded(tab, button):
    with tab.page.expect_download() as download:
        tab.page.click(button)
    text = download.value.path().read_text(encoding="utf-8-sig")
    return download.value.suggested_filename, list(csv.DictReader(io.StringIO(text)))


def choose_file(tab, button, name, content):
    with tab.page.expect_file_chooser() as chooser:
        tab.page.click(button)
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
    return tab.settle()


def drop(tab, files, x=100):
    """`files` holds a name, the content and the time of the last change."""
    tab.page.evaluate(_DROP, [[(name, data.decode(), time) for name, data, time in files], x])
    return tab.settle()


def fits_the_window(tab):
    return tab.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
