"""The manual's links, the files that it names, and that it shows what the program offers."""

import os
import re
import subprocess

from runs import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "doc").rglob("*.md"))]
FOLDERS = [ROOT, ROOT / "include", ROOT / "include/mdgice", ROOT / "source"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    links = [(page, name, anchor) for page in PAGES for name, anchor in
             re.findall(r"[^[]\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())]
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


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert not [page.name for page in (ROOT / "doc").glob("*.md")
                if f"(doc/{page.name})" not in readme]


def test_every_option_of_the_program_is_shown():
    usage = subprocess.run([os.environ["MDGICE"], "--help"], check=True, capture_output=True,
                           text=True).stdout
    option = re.compile(r"--[a-z][a-z-]+")
    offered = set(option.findall(usage))
    assert "--restart" in offered
    assert not offered - set(option.findall((ROOT / "doc/running.md").read_text()))
