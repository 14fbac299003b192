"""Promises about the project as a whole."""

import json
import re
from pathlib import Path

import check_faults
import graphlib
import scene_tables
from support import ROOT, CommandTest

# A folder may include from itself and from the layers before its own.
LAYERS = [
    "base",
    "device",
    "geometry",
    "systems/noise systems/collision systems/smoothing",
    "systems/isosurface systems/particles systems/motion systems/character",
    "systems/labels systems/cloth systems/terrain systems/sculpt",
    "systems/colony",
    "systems",
    "io",
    "io/volumes io/meshes io/rigs",
    "io/gltf io/volume_to_mesh io/missing",
    "scene",
    "scene/objects",
    "scene/files",
    "render",
    "apps/shared apps/verify",
    "apps/viewer apps/bench apps/service",
    "apps/cli apps/mpi apps/dicom",
]
RANKS = {folder: rank for rank, folders in enumerate(LAYERS) for folder in folders.split()}
HOST = ROOT / "host"
SOURCES = sorted(path for path in HOST.rglob("*") if path.suffix in (".c", ".h", ".cpp"))

# The definition of a function or a variable that other files can use.
DEFINITION = re.compile(
    r"^(?!static|typedef|extern)\w[^;(){}=#]*?\b((?:mw|cli)_\w+)(?:\([^;{}]*\) \{|(?:\[\w*\])* =)",
    re.M,
)


def includes_of(path):
    """The project's own headers that a file includes, relative to host/."""
    names = re.findall(r'#include "([^"]+)"', path.read_text())
    return [Path(name) for name in names if (HOST / name).exists()]


def layer_of(path):
    return next(str(folder) for folder in path.parents if str(folder) in RANKS)


def code_of(path):
    return re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', "", path.read_text(), flags=re.S)


def module_of(path):
    """A source file and its header count as one module, as do the platform layer's sides."""
    name = str((HOST / path).relative_to(HOST).with_suffix(""))
    return re.sub(r"platform/(posix|windows|macos)/", "platform/", name)


def module_dependencies():
    """For each module, the others that it includes or whose functions and variables it uses."""
    bodies = {
        path: code_of(path)
        for path in SOURCES
        if path.suffix != ".h" and path.parent.name != "missing"
    }
    defined_in = {
        name: module_of(path) for path, code in bodies.items() for name in DEFINITION.findall(code)
    }

    graph = {module_of(path): set() for path in SOURCES}
    for path in SOURCES:
        used = set(re.findall(r"\w+", bodies.get(path, ""))) & defined_in.keys()
        others = {defined_in[name] for name in used} | set(map(module_of, includes_of(path)))
        graph[module_of(path)] |= others - {module_of(path)}
    return graph


# Headers that every system has: those of standard C and C++, and those of our libraries.
PORTABLE_HEADER = re.compile(
    r"(assert|ctype|errno|float|inttypes|limits|locale|math|setjmp|string|time)\.h"
    r"|std(align|arg|atomic|bool|def|int|io|lib)\.h|algorithm|c(math|stdio|stdlib|string)"
    r"|istream|set|sstream|string|vector"
    r"|(marchwind|assimp|cglm|glad|GLFW)/.*|(stb_|imgui|gdcm).*"
    r"|(blosc|bzlib|expat|jansson|libdeflate|microhttpd|mpi|png|tiffio|zip|zlib|zstd)\.h"
)
SYSTEM_MACRO = re.compile(r"\b(_WIN32|_MSC_VER|__APPLE__|__linux__|__GLIBC__|_GNU_SOURCE)\b")

# Standard C's functions that take a path, which on Windows is not UTF-8.
PATH_FUNCTION = re.compile(r"(?<![\w>.])(fopen|freopen|remove|rename|tmpfile|tmpnam)\(")


class Project(CommandTest):
    def test_includes_point_one_way(self):
        for path in SOURCES:
            own = layer_of(path.relative_to(HOST))
            for header in includes_of(path):
                other = layer_of(header)
                self.assertTrue(other == own or RANKS[other] < RANKS[own], f"{path}: {header}")

    def test_only_the_platform_layer_knows_the_system(self):
        for path in SOURCES:
            if HOST / "base/platform" not in path.parents:
                for header in re.findall(r"#\s*include <(.*)>", path.read_text()):
                    self.assertTrue(PORTABLE_HEADER.fullmatch(header), f"{path}: {header}")
                self.assertNotRegex(code_of(path), SYSTEM_MACRO, path)
                self.assertNotRegex(code_of(path), PATH_FUNCTION, path)

    def test_no_files_include_or_call_each_other(self):
        graph = module_dependencies()
        self.assertIn("io/volumes/nifti", graph["io/volumes/detect"], "a call was not seen")
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            self.fail(" is used by ".join(error.args[1]))

    def test_each_header_opens_with_its_purpose(self):
        for path in SOURCES:
            if path.suffix == ".h":
                self.assertTrue(path.read_text().startswith("/*"), path)

    def test_the_public_functions_are_those_that_were_promised(self):
        """To add one, add it to the list. None may leave it."""
        headers = "".join(code_of(path) for path in (ROOT / "include/marchwind").iterdir())
        declared = set(re.findall(r"(mw_\w+)\(", headers))
        self.assertEqual(sorted(declared), (ROOT / "tests/data/api.txt").read_text().split())

    def test_each_fault_for_verify_still_fits_its_kernel(self):
        kernels = {path: path.read_text() for path in (ROOT / "kernels").rglob("*.*")}
        faults = check_faults.read_faults()
        for fault in faults:
            self.assertIn(fault.old, kernels[ROOT / fault.file], fault.file)
            self.assertEqual(sum(text.count(fault.old) for text in kernels.values()), 1, fault)

        folders = {Path(fault.file).parent.name for fault in faults}
        self.assertEqual(folders, {path.parent.name for path in kernels})

    def test_the_manual_names_every_option(self):
        commands = (ROOT / "docs/commands.md").read_text()
        for name in re.findall(r"^  (\w+) ", self.command("--help").stdout, re.M):
            for option in re.findall(r"^  (-[\w-]+)", self.command(name, "--help").stdout, re.M):
                self.assertIn(f"`{option}", commands)

    def test_the_tables_of_scene_fields_are_up_to_date(self):
        page = scene_tables.PAGE.read_text()
        schema = json.loads(self.command("schema").stdout)
        self.assertEqual(page, scene_tables.fill_in(page, schema), "run tools/scene_tables.py")

    def test_the_files_and_functions_that_the_manual_names_exist(self):
        code = "".join(map(code_of, [*SOURCES, *(ROOT / "include/marchwind").iterdir()]))
        names = set(re.findall(r"\w+", code))
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
            text = page.read_text()
            for path in re.findall(r"`((?:host|kernels|include|tests|tools|bench)/[\w./]*)`", text):
                self.assertTrue((ROOT / path).exists(), f"{page.name}: {path}")
            for name in re.findall(r"`((?:mw|MW)_\w+)(?:\(\))?`", text):
                self.assertIn(name, names, page.name)
