"""Runs what the README and the manual show. test_install.py compiles their C and CMake."""

import gzip
import json
import os
import re
import socket
import subprocess
from pathlib import Path

from gltf import kitchen_sink
from serving import SHEET, ServiceTest
from support import COMMAND, MPIRUN, ROOT, ball, nifti

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]

# The same words reach the real command, but that a window is a picture and long work is cut short.
STAND_IN = """#!/bin/bash
words=("${@:-view}")
for i in "${!words[@]}"; do
    [[ ${words[i]} == --seconds ]] && words[i + 1]=${words[i + 1]}e-2
done
case ${words[0]} in
view) exec "$MARCHWIND" render "${words[@]:1}" --size 32x18 -o view.png ;;
render) exec "$MARCHWIND" "${words[@]}" --size 32x18 ;;
verify) exec "$MARCHWIND" "${words[@]}" --only "scan, short" ;;
bench) exec "$MARCHWIND" "${words[@]}" --quick ;;
serve) (($# > 1)) || exec "$MARCHWIND" serve --help ;;
esac
exec "$MARCHWIND" "${words[@]}"
"""
PREAMBLE = """trap 'kill $(jobs -p) 2>/dev/null || true' EXIT
curl() { command curl -fsS "$@"; }
"""


def blocks(*kinds):
    for page in PAGES:
        for kind, text in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.S | re.M):
            if kind in kinds:
                yield page.name, text


class Manual(ServiceTest):
    def setUp(self):
        super().setUp()
        scan = nifti(80.5 + 20 * ball())
        for name in ["head.nii.gz", "ch2better.nii.gz", "big.nii"]:
            self.write(name, scan)
        self.write("atlas.nii.gz", nifti(ball().clip(0).astype("u1")))
        header = b"NRRD0004\ntype: float\ndimension: 3\nsizes: 12 12 12\nendian: little\n"
        self.write("ct.nrrd", header + b"encoding: gzip\n\n" + gzip.compress(ball().tobytes()))
        self.write("Fox.glb", kitchen_sink().glb())
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "flag.json").symlink_to(ROOT / "examples/flag.json")

        for name, text in [
            ("bin/marchwind", STAND_IN),
            ("scripts/run", STAND_IN),
            ("scripts/test", "#!/bin/sh\n"),
            ("bin/srun", '#!/bin/sh\nexec mpirun -n 2 "$@"\n'),
            ("bin/mpirun", f'#!/bin/sh\nexec /usr/bin/{" ".join(MPIRUN)} "$@"\n'),
        ]:
            self.write(name, text).chmod(0o755)

    def test_every_command_runs(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = str(free.getsockname()[1])
        path = f"{self.folder}/bin:{Path(COMMAND).parent}:{os.environ['PATH']}"
        for page, text in blocks("", "bash"):
            done = subprocess.run(
                ["bash", "-eo", "pipefail", "-c", PREAMBLE + text.replace("8642", port)],
                cwd=self.folder,
                env=os.environ | {"PATH": path, "SLURM_ARRAY_TASK_ID": "1", "no_proxy": "*"},
                capture_output=True,
                text=True,
                timeout=300,
            )
            self.assertEqual(done.returncode, 0, f"{page}:\n{text}{done.stderr}")
        for name in ["brain.ply", "print.stl", "flag.png", "out.ply", "0.2.state", "hills.glb"]:
            self.assertGreater((self.folder / name).stat().st_size, 100)

    def test_every_scene_and_edit_is_taken(self):
        service = self.serve()
        for _, text in blocks("json"):
            if isinstance(json.loads(text), dict):
                self.command("run", self.write("s.json", text), "--seconds", 0.05)
            else:
                ground = {"type": "terrain", "name": "ground"}
                service.ask("POST", service.create(ground, SHEET) + "/edits", text)

    def test_only_the_library_page_has_code_to_compile(self):
        self.assertEqual({page for page, _ in blocks("c", "cmake")}, {"library.md"})

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    slugs = [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
                    self.assertIn(anchor, slugs, page.name)
        for page in PAGES[1:]:
            self.assertIn(f"({page.relative_to(ROOT)})", PAGES[0].read_text())
