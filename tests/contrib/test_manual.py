"""The manual's links and the files that it names."""

import re

from runs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "doc").rglob("*.md"))]
FOLDERS = [ROOT, ROOT / "include", ROOT / "include/mdgice", ROOT / "source"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    links = [(page, name, anchor) for page in PAGES for name, anchor in
             re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())]
    assert len(links) > len(PAGES)
    assert not [f"{page.relative_to(ROOT)}: {name}#{anchor}" for page, name, anchor in links
                for target in [page.parent / name if name else page]
                if not target.exists() or anchor and anchor not in anchors(target)]


def test_every_named_source_file_exists():
    names = [(page, name) for page in PAGES for name in
             re.findall(r"`([a-z0-9_-]+/[a-z0-9_/-]+\.(?:h|cc|py|prm))[` ]", page.read_text())]
    assert len(names) > len(PAGES)
    assert not [f"{page.relative_to(ROOT)}: {name}" for page, name in names
                if not any((folder / name).exists() for folder in FOLDERS)]
