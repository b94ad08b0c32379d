"""The authors of a deposit, and the crate against the RO-Crate validator."""

import html
import json
import zipfile
from functools import cache
from importlib.resources import files

import pytest
import requests
from helpers import ROOT, assert_one_line_error, edit, snakemake
from markdown_it import MarkdownIt
from rdflib.plugins.sparql import processor
from rocrate.rocrate import ROCrate
from rocrate_validator import services
from rocrate_validator.utils.http import HttpRequester

from ris_core.artifact.files import UserError
from ris_core.artifact.publish import archive, citation, crate
from ris_core.artifact.publish.action import Action

OURS = "  - name: The ris-paper contributors\n"
MARKUP = "If a<b> & [c](https://example.org)"
# The ORCID is the one that orcid.org keeps for examples.
AUTHORS = """\
  - {given-names: Given, name-particle: van der, family-names: Family, name-suffix: Jr.,
     orcid: "https://orcid.org/0000-0002-1825-0097", affiliation: Université A & B}
  - {name: A group, city: A city}
  - {alias: a-handle}
"""


def cite(tmp_path, monkeypatch, new, old=OURS):
    (tmp_path / "CITATION.cff").write_text((ROOT / "CITATION.cff").read_text())
    edit(tmp_path / "CITATION.cff", old, new)
    monkeypatch.chdir(tmp_path)
    return citation.load_citation()


@pytest.fixture
def payload(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(crate, "source_files", lambda: {"Snakefile": ROOT / "Snakefile"})
    cited = cite(tmp_path, monkeypatch, AUTHORS).model_copy(update={"abstract": MARKUP})
    (tmp_path / "table.dat").write_text("x y\n")
    actions = [Action("table", "0123", ["settings.json"], ["table.dat"])]
    archive.archive({}, actions, cited, tmp_path / "bag.zip", tmp_path / "zenodo.json")
    zipfile.ZipFile("bag.zip").extractall()
    return tmp_path / "bag/data"


def test_every_author_reaches_the_crate_and_zenodo(payload, tmp_path):
    person, group, handle = ROCrate(payload).root_dataset["author"]
    assert (person.id, person.type) == ("https://orcid.org/0000-0002-1825-0097", "Person")
    assert (person["name"], person["familyName"]) == ("Given van der Family Jr.", "van der Family")
    assert person["affiliation"]["name"] == "Université A & B"
    assert (group.type, group["name"], handle["name"]) == ("Organization", "A group", "a-handle")
    assert json.loads((tmp_path / "zenodo.json").read_text())["metadata"]["creators"] == [
        {
            "person_or_org": {
                "type": "personal",
                "family_name": "van der Family",
                "given_name": "Given Jr.",
                "identifiers": [{"scheme": "orcid", "identifier": "0000-0002-1825-0097"}],
            },
            "affiliations": [{"name": "Université A & B"}],
        },
        {"person_or_org": {"type": "organizational", "name": "A group"}, "affiliations": []},
        {"person_or_org": {"type": "personal", "family_name": "a-handle"}, "affiliations": []},
    ]


def test_the_abstract_stays_text(payload, tmp_path):
    description = json.loads((tmp_path / "zenodo.json").read_text())["metadata"]["description"]
    for page in (description, MarkdownIt().render((payload / "README.md").read_text())):
        assert html.escape(MARKUP) in page


def test_the_validator_passes_the_crate_and_misses_a_url(payload, tmp_path, monkeypatch):
    def offline(self, url, **_):
        """The validator's one download is the context, of which the rocrate package has a copy."""
        response = requests.Response()
        response.url, response.status_code = url, 200 if url.endswith("/1.3/context") else 404
        response.headers["Content-Type"] = "application/ld+json"
        response._content = (files("rocrate") / "data/ro-crate.jsonld").read_bytes()
        return response

    for verb in ("get", "head", "fetch_fresh"):
        monkeypatch.setattr(HttpRequester, verb, offline, raising=False)
    # rdflib parses a query again for each node, which is nearly all of the validator's time.
    parse, translate = processor.parseQuery, processor.translateQuery
    prepared = cache(lambda text, base, names: translate(parse(text), base, dict(names)))
    monkeypatch.setattr(processor, "parseQuery", str)
    monkeypatch.setattr(
        processor,
        "translateQuery",
        lambda text, base, names: prepared(text, base, (*names.items(),)),
    )

    def issues():
        settings = {"rocrate_uri": str(payload), "profile_identifier": "ro-crate-1.3"}
        result = services.validate(settings | {"cache_path": tmp_path / "cache"})
        return [issue.message for issue in result.get_issues()]

    assert issues() == []
    edit(payload / "ro-crate-metadata.json", '"url"', '"sameAs"')
    assert "url" in " ".join(issues())


@pytest.mark.parametrize(
    "old, new, words",
    [
        (OURS, "  - {family-name: A}\n", "authors.0: unknown key.*'family-names'"),
        (OURS, "  - A B\n", "authors.0: expected family-names"),
        (OURS, "  - {affiliation: A}\n", "authors.0: needs family-names"),
        (OURS, "  - {name: A, orcid: 0000-0002-1825-0079}\n", "orcid: .*mistyped"),
        (OURS, "", "authors: "),
        ("date-released: ", "date-released: soon #", "date-released: "),
    ],
)
def test_a_bad_citation_is_named(tmp_path, monkeypatch, old, new, words):
    with pytest.raises(UserError, match=f"CITATION.cff: .*{words}"):
        cite(tmp_path, monkeypatch, new, old)


def test_it_is_refused_before_any_work(fresh):
    edit(fresh / "CITATION.cff", OURS, "  - A B\n")
    assert_one_line_error(snakemake(fresh, "archive", check=False), "CITATION.cff: authors")
    assert not (fresh / "data/runs").exists()
