"""The HTML report."""

import re
from html.parser import HTMLParser

import builds
from duk_pool.fitting import replayer
from duk_pool.formats.logs import read_log
from duk_pool.formats.table import Machine, arena_table


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.addresses, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href", "xlink:href")]

    def handle_data(self, data):
        self.text += data


def test_the_page_is_self_contained_repeatable_and_keeps_names_as_text(tool):
    name = tool.write("<script>alert(1)$x^$.log", builds.log_of("baseline").read_bytes())
    result = tool.json("report", name, "--out", "a.html")
    tool("report", name, "--out", "b.html")
    page = Page(tool.read("a.html"))
    assert tool.read("a.html") == tool.read("b.html")
    assert "script" not in page.tags
    assert name in page.text
    assert page.tags.count("svg") == 4
    assert all(address.startswith(("#", "data:")) for address in page.addresses)
    assert f"Fits in {result['ram_bytes']:,} bytes" in page.text
    parts = re.findall(r"<td>([\d,]+)</td><td>[\d.]+%", tool.read("a.html"))
    assert parts[0] == "23,505"
    assert sum(int(part.replace(",", "")) for part in parts) == result["ram_bytes"]


def test_a_table_that_fails_gets_a_page_that_says_so(tool):
    tool.write("x.log", "A 0x10 24\nA 0x20 24\nA 0x30 24\n")
    tool.write("c.json", {"pools": [{"size": 32, "count": 2}]})
    result = tool.json("report", "x.log", "--pool-config", "c.json", "--out", "x.html", status=1)
    assert result["smallest_region_bytes"] == 96
    assert re.search(r"Does not fit.*x\.log, line 3: no room for 24 bytes", Page(tool.read("x.html")).text, re.DOTALL)


def test_thinning_keeps_a_peak_of_one_event(tool):
    churn = "A 0x10 8\nF 0x10 8\n" * 30001
    log = read_log(tool.folder / tool.write("x.log", f"{churn}A 0x20 5000\nF 0x20 5000\n{churn}"))
    samples = replayer.watch(arena_table(8192, Machine()), log).samples
    assert len(samples) <= 1000
    assert max(sample.live_bytes for sample in samples) == 5000
