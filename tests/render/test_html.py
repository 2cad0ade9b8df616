import html
import json
import re
import subprocess

import pytest

from qdfn_sym import report

# What a reader does, in a frame of a phone's width.
VISIT = """
const page = document.querySelector("iframe").contentDocument, found = {};
const shown = () => [...page.querySelectorAll(".claim")].filter((claim) => claim.offsetParent);
const click = (element) => element.dispatchEvent(new MouseEvent("click", {bubbles: true, cancelable: true}));
found.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
found.all = shown().length;
found.scrolling = [...page.querySelectorAll(".formula")].filter((f) => f.scrollWidth > f.clientWidth + 1).length;
const goal = (link) => page.getElementById(link.getAttribute("href").slice(1));
found.brokenLinks = [...page.querySelectorAll("a")].filter((link) => !goal(link)).length;
found.images = [...page.images].filter((image) => image.naturalWidth).length;
const [top, bottom] = [...page.querySelector(".formula mfrac").children].map((part) => part.getBoundingClientRect());
found.stacked = top.bottom <= bottom.top;
const proof = page.querySelector("details"), folded = proof.offsetHeight;
proof.querySelector("summary").click();
found.unfolds = proof.offsetHeight > folded;
for (const box of page.querySelectorAll("#filter [type=checkbox]:not([value=refuted])")) box.click();
found.filtered = shown().map((claim) => claim.dataset.verdict);
const node = page.querySelector("#graph a.proved");
page.addEventListener("click", (event) => event.preventDefault());
click(node);
found.graphLeadsToClaim = Boolean(goal(node).offsetParent);
document.body.textContent = JSON.stringify(found);
"""


@pytest.fixture(scope="module")
def page(whole_paper, tmp_path_factory):
    return report(whole_paper, output=tmp_path_factory.mktemp("html"), format="html")


def test_it_is_one_file_that_fetches_nothing(page):
    assert [path.name for path in page.parent.iterdir()] == ["report.html"]
    assert re.findall(r'(?:src|href)="(?!#|data:)[^"]*|url\((?!#)|@import', page.read_text(encoding="utf-8")) == []


def test_all_mathematics_is_set_as_such(page):
    words = re.sub(r"(?s)<script>.*</script>|<[^>]*>", "", page.read_text(encoding="utf-8"))
    assert re.findall(r".{20}[\\$].{20}", words) == []


def test_in_a_browser_at_a_phones_width(page, whole_paper, program, tmp_path):
    frame = f'<iframe width="375" height="700" srcdoc="{html.escape(page.read_text(encoding="utf-8"))}"></iframe>'
    harness = f'<meta charset="utf-8">{frame}<script>onload = () => {{{VISIT}}}</script>'
    (tmp_path / "visit.html").write_text(harness, encoding="utf-8")
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    command = [program("chromium"), *options, f"--user-data-dir={tmp_path}/profile", (tmp_path / "visit.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=200).stdout.decode()
    found = json.loads(re.search(r"<body>(\{.*\})", dom)[1])
    assert found.pop("scrolling") < found["all"] / 20
    assert found == {
        "overflow": 0,
        "all": len(whole_paper.results + whole_paper.supporting),
        "brokenLinks": 0,
        "images": 4,
        "stacked": True,
        "unfolds": True,
        "filtered": ["refuted"] * 19,
        "graphLeadsToClaim": True,
    }


def test_awkward_text_stays_text(derivation, tmp_path):
    awkward = r'</title><script>alert(1)</script> $\text{<img src=x>}$ `<b>` "quoted"'
    text = report(derivation(), output=tmp_path, format="html", title=awkward, note=awkward).read_text(encoding="utf-8")
    assert (text.count("<script"), text.count("<img"), text.count("<b>"), text.count("</title>")) == (1, 0, 0, 1)
    assert "&lt;script&gt;alert(1)" in text
