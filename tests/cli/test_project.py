"""Promises about the project as a whole."""

import re
import subprocess

from support import ROOT, CommandTest

# Each folder may include from its own layer and those before it.
LAYERS = [
    "compute",
    "topology",
    "noise collision",
    "isosurface smoothing cloth particles motion character",
    "terrain sculpt",
    "colony",
    "formats",
    "volumes meshes",
    "mesher models",
    "scene options",
    "render verify",
    "viewer bench service",
    "cli",
    "mpi",
]


class Project(CommandTest):
    def test_includes_point_one_way(self):
        rank = {name: index for index, names in enumerate(LAYERS) for name in names.split()}
        for path in (ROOT / "host").glob("*/*.[ch]*"):
            for folder in re.findall(r'#include "(\w+)/', path.read_text()):
                self.assertTrue(
                    folder == path.parent.name or rank[folder] < rank[path.parent.name], path
                )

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

    def test_the_manual_s_program_builds_on_the_library_alone(self):
        blocks = dict(
            re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
        )
        self.write("main.c", blocks["c"])
        self.write("CMakeLists.txt", blocks["cmake"])
        (self.folder / "marchwind").symlink_to(ROOT)
        for words in [
            ["cmake", "-G", "Ninja", "-B", "build"],
            ["cmake", "--build", "build"],
            ["build/sheet"],
        ]:
            done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn("The far corner is at height 0.77", done.stdout)
