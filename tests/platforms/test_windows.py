"""The command as it is built for Windows, under Wine."""

import http.client
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
from PIL import Image
from support import COMMAND, ROOT, CommandTest, Ply, ball, nifti

BUILD = Path(COMMAND).parent
STOPPED_BY_CTRL_C = 0xC000013A & 0xFF

# Wine turns SIGINT into Ctrl-C, but crashes if the signal lands on one of PoCL's threads.
WITHOUT_POCL = ["--backend", "reference"]
SHEET = {"type": "cloth", "name": "sheet", "grid": [8, 8], "origin": [0, 1, 0], "pins": [0, 7]}


def on_windows(path):
    return "Z:" + str(path).replace("/", "\\")


class Windows(CommandTest):
    launcher = ["wine", COMMAND]

    def setUp(self):
        super().setUp()
        self.limit_time(120)

    def start(self, *words):
        process = subprocess.Popen(
            [*self.launcher, *map(str, words)], cwd=self.folder, stdout=subprocess.PIPE
        )
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def names(self, folder="."):
        return sorted(path.name for path in (self.folder / folder).iterdir())

    def test_names_in_any_script_with_drives_and_backslashes(self):
        self.write("мозг 雪/🐜.nii.gz", nifti(ball()))
        self.write("мозг 雪/é.ply", "earlier")
        output = on_windows(self.folder / "мозг 雪/é.ply")
        summary = self.result("mesh", "мозг 雪\\🐜.nii.gz", "--iso", 0, "-o", output)

        mesh = Ply(self.folder / "мозг 雪/é.ply")
        self.assert_watertight(mesh)
        self.assertEqual(len(mesh.positions), summary["vertices"])
        self.assertEqual(self.names("мозг 雪"), ["é.ply", "🐜.nii.gz"])
        self.refused("雪.nii: cannot open it: No such file", "mesh", "雪.nii", "-o", "a.ply")

    def test_text_has_no_carriage_returns(self):
        self.write("a.nii", nifti(ball()))
        printed = self.start("mesh", "a.nii", "--iso", 0, "-o", "a.obj", "--json").stdout.read()
        self.assertTrue(printed.endswith(b"}\n"))
        self.assertNotIn(b"\r", (self.folder / "a.obj").read_bytes())

    def test_slabs_give_the_same_mesh_and_nul_discards_it(self):
        self.write("a.nii", nifti(ball(200, 90)))
        words = ["mesh", "a.nii", "--iso", 0]
        self.command(*words, "-o", "whole.ply")
        self.assertGreater(
            self.result(*words, "--max-memory", "16M", "-o", "slabs.ply")["slabs"], 1
        )
        self.command(*words, "--max-memory", "16M", "-o", "NUL")

        whole, slabs = (Ply(self.folder / name) for name in ["whole.ply", "slabs.ply"])
        self.assertAlmostEqual(slabs.volume() / whole.volume(), 1, places=6)
        self.assertEqual(self.names(), ["a.nii", "slabs.ply", "whole.ply"])

    def test_kernels_are_cached_under_localappdata(self):
        [profile] = Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/AppData/Local")
        for entry in profile.glob("marchwind/*"):
            entry.unlink()
        self.write("s.json", {"objects": [SHEET]})
        self.command("run", "s.json", "--seconds", 0.1)

        written = {entry: entry.stat().st_mtime_ns for entry in profile.glob("marchwind/*")}
        self.assertEqual({entry.suffix for entry in written}, {".kernel"})
        self.command("run", "s.json", "--seconds", 0.1)
        self.assertEqual({entry: entry.stat().st_mtime_ns for entry in written}, written)

    def test_a_state_from_linux_goes_on_as_it_did_there(self):
        later = json.loads((ROOT / "tests/data/everything_v1_later.json").read_text())
        self.write("ball.nii", nifti(ball()))
        self.write("a.state", (ROOT / "tests/data/everything_v1.state").read_bytes())
        found = self.result("run", "a.state", "--seconds", 0.35)["objects"]
        for name, (count, centroid) in later.items():
            self.assertEqual(found[name]["count"], count, name)
            self.assert_near(found[name]["centroid"], centroid, 2e-3)

    def test_ctrl_c_saves_the_run(self):
        self.write("s.json", {"objects": [SHEET]})
        run = self.start(
            "run", "s.json", "--seconds", 1e6, "--save", "a.state", "-o", "frames", *WITHOUT_POCL
        )
        while not list(self.folder.glob("frames/sheet/*.ply")):
            self.assertIsNone(run.poll())
            time.sleep(0.05)
        run.send_signal(signal.SIGINT)

        self.assertEqual(run.wait(60), STOPPED_BY_CTRL_C)
        self.refused("the clock reads", "run", "a.state", "--seconds", 0)

    def test_a_hidden_window_draws_what_linux_draws(self):
        self.write("s.json", {"objects": [SHEET]})
        words = ["render", "s.json", "--seconds", "0.2", "--size", "160x90", "-o"]
        self.command(*words, "windows.png")
        self.run_tool(ROOT / "build/marchwind", *words, "linux.png")

        windows, linux = (
            np.asarray(Image.open(self.folder / f"{name}.png"), float)
            for name in ["windows", "linux"]
        )
        self.assertGreater(linux.std(), 10)
        self.assertLess(np.abs(windows - linux).mean(), 0.5)

    def test_the_viewer_takes_keys_and_closes(self):
        self.write("s.json", {"objects": [SHEET]})
        viewer = self.start("view", "s.json", "--paused", "--json", "--size", "640x400")
        states = map(json.loads, viewer.stdout)
        self.assertEqual(next(states)["steps"], 0)

        window = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "Marchwind"]
        self.run_tool(
            *window, "windowfocus", "--sync", "sleep", "0.5", "key", "--window", "0", "period"
        )
        self.assertTrue(any(state["steps"] == 1 for state in states))
        self.run_tool("xdotool", "key", "ctrl+q")
        self.assertEqual(viewer.wait(60), 0)

    def test_the_service_keeps_to_its_folder_and_stops_cleanly(self):
        service = self.start("serve", "--port", 0, "--data-dir", "données", *WITHOUT_POCL)
        port = int(service.stdout.readline().rsplit(b":", 1)[1])
        self.refused("already in use", "serve", "--port", port)
        self.refused("another service", "serve", "--port", 0, "--data-dir", "données")

        def ask(method, path, body, status):
            connection = http.client.HTTPConnection("127.0.0.1", port, timeout=200)
            self.addCleanup(connection.close)
            connection.request(method, "/v1/" + path, body)
            answer = connection.getresponse()
            content = answer.read()
            self.assertEqual(answer.status, status, content)
            return content

        def scene(volume):
            return json.dumps({"objects": [{"type": "isosurface", "volume": volume, "iso": 0}]})

        outside = self.write("outside.nii", nifti(ball()))
        ask("PUT", "assets/in/a.nii", outside.read_bytes(), 201)
        ask("PUT", "assets/in/a.nii", outside.read_bytes(), 200)
        for name in ["nul", "a.nii:stream", "in./a.nii"]:
            ask("PUT", "assets/" + name, b"x", 400)
        for name in ["..\\..\\outside.nii", on_windows(outside), "in\\a.nii::$DATA"]:
            self.assertIn(b"outside the assets", ask("POST", "simulations", scene(name), 422))

        made = json.loads(ask("POST", "simulations", scene("in\\a.nii"), 201))["id"]
        self.assertTrue(ask("GET", f"simulations/{made}/state", None, 200).startswith(b"MWSTAT"))
        service.send_signal(signal.SIGINT)
        self.assertEqual(service.wait(60), 0)
        self.assertEqual(self.names("données"), ["assets", "simulations"])
        self.assertEqual(self.names("données/assets"), ["in"])

    def test_the_dll_exports_the_public_functions(self):
        dump = ["x86_64-w64-mingw32-objdump", "-p", BUILD / "libmarchwind.dll"]
        table = subprocess.check_output(dump, text=True).partition("Name Pointer] Table")[2]
        exported = re.findall(r"\] (\w+)", table.partition("\n\n")[0])
        self.assertEqual(exported, (ROOT / "tests/data/api.txt").read_text().split())

    def test_a_missing_package_costs_one_feature_and_one_line(self):
        self.assertEqual(
            (BUILD / "left-out.txt").read_text().splitlines(),
            [
                "Marchwind is built without reading meshes. Not found: Assimp.",
                "Marchwind is built without reading TIFF. Not found: libtiff 4.5.",
                "Marchwind is built without reading OME-TIFF and .vti. Not found: Expat.",
                "Marchwind is built without reading zip archives. Not found: libzip.",
                "Marchwind is built without reading compressed Zarr. "
                "Not found: Blosc and Zstandard.",
                "Marchwind is built without reading DICOM. Not found: GDCM.",
            ],
        )
        self.write("a.tif", b"II*\0")
        self.refused("cannot read TIFF; install libtiff", "mesh", "a.tif", "-o", "a.ply")
        self.write("s.json", {"objects": [{"type": "cloth", "mesh": "a.obj"}]})
        self.refused("cannot read meshes; install Assimp", "run", "s.json", "--seconds", 0)
