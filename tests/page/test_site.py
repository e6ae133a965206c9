import json
import re

from tests.running import ROOT


def test_what_goes_into_the_site_is_pinned_and_names_no_registry():
    package = json.loads((ROOT / "web/package.json").read_text())
    wheels = re.findall(r"(?m)^[\w-]+(.*)", (ROOT / "web/requirements.txt").read_text())
    versions = [*package["dependencies"].values(), *package["devDependencies"].values(), *wheels]
    assert [version for version in versions if not re.fullmatch(r"(==)?[\d.]+", version)] == []
    assert '"resolved"' not in (ROOT / "web/package-lock.json").read_text()
