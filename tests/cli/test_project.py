"""Promises about the project as a whole."""

import re

from support import ROOT, CommandTest

# Each folder may include from its own layer and those before it.
LAYERS = [
    "compute",
    "topology",
    "noise collision",
    "isosurface smoothing cloth particles motion character",
    "terrain sculpt",
    "colony engine",
    "formats",
    "volumes meshes",
    "mesher models",
    "scene options",
    "objects",
    "render verify",
    "viewer bench service",
    "cli",
    "mpi",
]


class Project(CommandTest):
    def test_includes_point_one_way(self):
        rank = {name: index for index, names in enumerate(LAYERS) for name in names.split()}
        for path in (ROOT / "host").rglob("*.[ch]*"):
            own = path.relative_to(ROOT / "host").parts[0]
            for folder in re.findall(r'#include "(\w+)/', path.read_text()):
                self.assertTrue(folder == own or rank[folder] < rank[own], path)

    def test_the_public_functions_are_those_that_were_promised(self):
        """To add one, add it to the list. None may leave it."""
        headers = "".join(path.read_text() for path in (ROOT / "include/marchwind").iterdir())
        declared = set(re.findall(r"(mw_\w+)\(", re.sub(r"/\*.*?\*/", "", headers, flags=re.S)))
        self.assertEqual(sorted(declared), (ROOT / "tests/data/api.txt").read_text().split())

    def test_the_manual_names_every_option_and_scene_field(self):
        commands = (ROOT / "docs/commands.md").read_text()
        for name in re.findall(r"^  (\w+) ", self.command("--help").stdout, re.M):
            for option in re.findall(r"^  (-[\w-]+)", self.command(name, "--help").stdout, re.M):
                self.assertIn(f"`{option}", commands)

        scenes = (ROOT / "docs/scenes.md").read_text()
        for kind, rule in self.types().items():
            section = scenes.split(f"## {kind}\n")[1].split("\n## ")[0]
            for field in rule["properties"].keys() - {"type", "name"}:
                self.assertIn(f"`{field}`", section, kind)
