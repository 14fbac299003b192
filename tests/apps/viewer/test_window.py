"""Drives the real window under Xvfb. `view --json` reports its state after each change."""

import json
import os
import queue
import struct
import subprocess
import threading
import time

import numpy as np
from PIL import Image
from support import COMMAND, CommandTest, ball, nifti

# Places in a window of 800x500, whose panel is 315 wide and status line 27 high.
PLAY, STEP, RESET = (45, 79), (120, 79), (193, 79)
ISO_ROW, MIDDLE = 164, (560, 240)
EXPORT_NAME, EXPORT = (270, 285), (220, 314)
ADD_CLOTH, CLEAR, SAVE, LOAD = (80, 230), (220, 230), (80, 259), (220, 259)
SHOW_ALL, HIDE_ALL, FIRST_PART = (80, 164), (220, 164), (22, 193)
MASS, INTEGRATOR = (270, 344), (200, 373)
SCENE = {
    "objects": [
        {"type": "isosurface", "name": "ball", "volume": "ball.nii", "iso": 0, "scale": 0.1},
        {"type": "cloth", "name": "sheet", "grid": [8, 8], "origin": [1.5, 1.6, 0], "pins": [0, 7]},
        {"type": "emitter", "name": "snow", "position": [0, 2, 0]},
    ]
}


class Window(CommandTest):
    def launch(self, *words, env=None, size="800x500", quality="medium"):
        server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1000x700x24"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        self.env = os.environ | {"DISPLAY": ":" + server.stdout.readline().decode().strip()}

        self.write("ball.nii", nifti(ball()))
        self.write("s.json", SCENE)
        self.viewer = subprocess.Popen(
            [COMMAND, "view", "--json", "--size", size, "--quality", quality, *words],
            cwd=self.folder,
            env=self.env | (env or {}),
            stdout=subprocess.PIPE,
            text=True,
        )
        self.states = queue.Queue()
        reader = threading.Thread(
            target=lambda: [self.states.put(json.loads(line)) for line in self.viewer.stdout]
        )
        reader.start()
        for cleanup in [self.viewer.stdout.close, reader.join, self.viewer.wait, self.viewer.kill]:
            self.addCleanup(cleanup)

    def start(self, *words, **options):
        self.launch(*words, **options)
        first = self.until(lambda state: True)
        self.window = self.xdotool("search", "--name", "Marchwind").split()[0]
        self.xdotool("windowfocus", self.window, "mousemove", "--window", self.window, *MIDDLE)
        return first

    def xdotool(self, *words):
        return subprocess.check_output(["xdotool", *map(str, words)], env=self.env, text=True)

    def until(self, condition):
        while True:
            state = self.states.get(timeout=120)
            if condition(state):
                return state

    def drag(self, button, start, end):
        """The panels see the mouse once a frame, so each move is given time."""
        for words in [
            ("mousemove", "--window", self.window, *start),
            ("mousedown", button),
            ("mousemove", "--window", self.window, *end),
            ("mouseup", button),
        ]:
            self.xdotool(*words)
            time.sleep(0.4)

    def click(self, place):
        self.drag(1, place, place)

    def drop(self, path):
        subprocess.run([os.environ["DROP_FILE"], self.window, path], env=self.env, check=True)

    def screenshot(self):
        dump = subprocess.check_output(["xwd", "-silent", "-id", self.window], env=self.env)
        header = struct.unpack_from(">25I", dump)
        pixels = np.frombuffer(dump, "u1", offset=header[0] + 12 * header[19])
        return pixels.reshape(header[5], -1, 4)[:, : header[4], 2::-1]

    def quit(self):
        self.xdotool("key", "ctrl+q")
        self.assertEqual(self.viewer.wait(60), 0)

    def test_play_pause_step_and_reset(self):
        self.assertFalse(self.start("s.json", "--paused")["playing"])
        self.xdotool("key", "period")
        self.until(lambda state: state["steps"] == 1)
        self.click(STEP)
        self.until(lambda state: state["steps"] == 2)

        self.click(PLAY)
        self.until(lambda state: state["playing"])
        time.sleep(1)
        self.xdotool("key", "space")
        paused = self.until(lambda state: not state["playing"])
        self.assertGreater(paused["steps"], 2)
        self.assertLess(paused["objects"]["sheet"]["centroid"][1], 1.6)

        self.click(RESET)
        objects = self.until(lambda state: state["steps"] == 0)["objects"]
        self.assertEqual(objects["snow"]["count"], 0)
        self.assertAlmostEqual(objects["sheet"]["centroid"][1], 1.6, places=5)
        self.quit()

    def test_orbit_pan_zoom_and_fit(self):
        def distance(camera):
            return np.linalg.norm(np.subtract(camera["position"], camera["target"]))

        home = self.start("s.json", "--paused")["camera"]
        self.drag(1, MIDDLE, (660, 260))
        orbited = self.until(lambda state: state["camera"] != home)["camera"]
        self.assertEqual(orbited["target"], home["target"])
        self.assertAlmostEqual(distance(orbited), distance(home), places=4)

        self.drag(3, MIDDLE, (600, 200))
        self.until(lambda state: state["camera"]["target"] != home["target"])
        self.xdotool("click", 4)
        self.until(lambda state: distance(state["camera"]) < 0.95 * distance(home))
        self.xdotool("key", "f")
        self.until(lambda state: state["camera"] == home)
        self.quit()

    def test_the_iso_slider_is_live_on_the_shared_path(self):
        first = self.start("s.json", "--paused", env={"OPENCL_LAYERS": os.environ["SHARING_LAYER"]})
        self.assertEqual(first["interop"], "shared")
        before = self.screenshot()

        self.xdotool(
            "mousemove", "--window", self.window, 270, ISO_ROW, "sleep", 0.4, "mousedown", 1
        )
        self.until(
            lambda state: 0 < state["objects"]["ball"]["count"] < first["objects"]["ball"]["count"]
        )
        self.xdotool("mousemove", "--window", self.window, 205, ISO_ROW)
        last = self.until(
            lambda state: state["objects"]["ball"]["count"] > first["objects"]["ball"]["count"]
        )
        self.xdotool("mouseup", 1)
        self.assertEqual(last["camera"], first["camera"])
        self.assertGreater((self.screenshot() != before)[:470, 315:].any(axis=2).sum(), 1000)
        self.quit()

    def test_the_parts_of_a_segmentation_can_be_hidden(self):
        def colours():
            """How many pixels are clearly red, and how many green."""
            time.sleep(1)
            red, green, _ = self.screenshot()[:470, 315:].astype(int).transpose(2, 0, 1)
            return [(own > 2 * other + 60).sum() for own, other in [(red, green), (green, red)]]

        header = (
            "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 12 12 12\nencoding: raw\n"
            "Segment0_Name:=left\nSegment0_Color:=1 0 0\nSegment0_LabelValue:=1\n"
            "Segment1_Name:=right\nSegment1_Color:=0 0.6 0\nSegment1_LabelValue:=2\n\n"
        )
        halves = ((ball() > 0) * np.repeat([1, 2], 6)).astype("u1")
        self.write("a.seg.nrrd", header.encode() + halves.tobytes())
        self.start("a.seg.nrrd")
        both = colours()
        self.assertGreater(min(both), 2000)

        self.click(FIRST_PART)
        red, green = colours()
        self.assertEqual(red, 0)
        self.assertGreater(green, 2000)
        self.click(HIDE_ALL)
        self.assertEqual(colours(), [0, 0])
        self.click(SHOW_ALL)
        np.testing.assert_allclose(colours(), both, 0.05)
        self.quit()

    def test_a_dropped_file_opens_and_a_bad_one_changes_nothing(self):
        first = self.start("s.json", "--paused")
        self.drop(self.write("cut.nii", nifti(ball())[:500]))
        refused = self.until(lambda state: "is it cut short?" in state["notice"])
        self.assertEqual(refused["objects"], first["objects"])

        self.drop(self.folder / "ball.nii")
        opened = self.until(lambda state: state["file"].endswith("ball.nii"))
        self.assertEqual((list(opened["objects"]), opened["notice"]), (["volume"], ""))
        self.assertEqual(self.xdotool("getwindowname", self.window), "ball.nii - Marchwind\n")
        self.quit()

    def test_the_export_button_writes_what_mesh_does_and_asks_before_replacing(self):
        self.write("ball.raw", ball().tobytes())
        volume = ["ball.raw", "--dims", "12,12,12", "--type", "float32"]
        self.start(*volume)
        self.command("mesh", *volume, "-o", "expected.ply")
        old = self.write("ball.ply", "old")

        self.click(EXPORT)
        self.until(lambda state: "ball.ply exists" in state["notice"])
        self.assertEqual(old.read_text(), "old")
        self.click(EXPORT)
        self.until(lambda state: "Exported" in state["notice"])
        self.assertEqual(old.read_bytes(), (self.folder / "expected.ply").read_bytes())

        self.click(EXPORT_NAME)
        self.xdotool("type", "--delay", 100, ".stl")
        self.click(EXPORT)
        self.until(lambda state: state["notice"].endswith("ball.ply.stl"))
        self.quit()

    def test_digging_building_undoing_and_saving_a_terrain(self):
        def centre(state):
            return state["objects"]["land"]["centroid"]

        land = {"type": "terrain", "name": "land", "size": [48, 32, 48], "height": 4, "chunk": 16}
        camera = {"position": [6, 14, 20], "target": [6, 4, 6]}
        self.write("land.json", {"camera": camera, "objects": [land]})
        first = self.start("land.json")
        self.xdotool("click", 1)
        dug = self.until(lambda state: centre(state) != centre(first))
        self.xdotool("key", "ctrl+z")
        self.until(lambda state: centre(state) == centre(first))
        self.xdotool("click", 3)
        built = self.until(lambda state: centre(state) != centre(first))
        self.assertEqual(dug["objects"]["land"]["bounds"], first["objects"]["land"]["bounds"])
        self.assertAlmostEqual(first["objects"]["land"]["bounds"][1][1], 4, places=2)
        self.assertGreater(built["objects"]["land"]["bounds"][1][1], 4.3)
        self.assertEqual(built["camera"], first["camera"])

        self.xdotool("key", "ctrl+q")
        self.until(lambda state: "not saved" in state["notice"])
        self.xdotool("key", "ctrl+s")
        self.until(lambda state: state["notice"].endswith("land.terrain"))
        self.quit()
        (saved,) = self.result("run", "land.terrain", "--seconds", 0)["objects"].values()
        self.assertEqual(saved["centroid"], centre(built))

    def test_flying_leaves_chunks_behind_undrawn(self):
        land = {"type": "terrain", "size": [64, 16, 64], "height": 2, "chunk": 8}
        self.write("land.json", {"objects": [land]})
        first = self.start("land.json")
        self.assertEqual(first["chunks_drawn"], 128)

        self.xdotool("key", "v", "keydown", "w")
        moved = self.until(lambda state: state["chunks_drawn"] < 100)
        self.xdotool("keyup", "w")
        self.assertNotEqual(moved["camera"]["position"], first["camera"]["position"])
        self.quit()

    def test_left_pulls_a_sculpt_up_and_right_pushes_it_down(self):
        camera = {"position": [0, 3, 1], "target": [0, 0, 0]}
        clay = {"type": "sculpt", "name": "clay", "accumulate": False}
        self.write("clay.json", {"camera": camera, "objects": [clay]})
        self.start("clay.json")
        self.xdotool("click", 1)
        self.until(lambda state: abs(state["objects"]["clay"]["bounds"][1][1] - 0.2) < 1e-6)
        self.xdotool("click", 3)
        pushed = self.until(lambda state: state["objects"]["clay"]["bounds"][0][1] < -0.19)
        self.assertEqual(pushed["objects"]["clay"]["bounds"][1][1], 0)
        self.xdotool("key", "ctrl+q")
        self.quit()

    def start_lab(self):
        """The middle of the picture is on particle 40, in the middle of a hanging sheet."""
        sheet = {"type": "cloth", "name": "sheet", "grid": [9, 9], "origin": [-0.5, 1.5, 0]}
        sheet |= {"rotation": [90, 0, 0], "pins": [0, 8], "drag": 5}
        camera = {"position": [0, 1, 3], "target": [0, 1, 0], "fov": 27.26}
        self.write("lab.json", {"camera": camera, "objects": [sheet]})
        return self.start("lab.json", "--paused")

    def test_dragging_pinning_and_weighing_a_particle(self):
        def chosen(condition):
            return self.until(lambda state: state["selected"] and condition(state["selected"]))

        first = self.start_lab()
        self.drag(1, MIDDLE, (560, 215))
        moved = chosen(lambda it: not it["dragged"])
        self.assertEqual((moved["selected"]["particle"], moved["selected"]["pinned"]), (40, False))
        self.assert_near(moved["selected"]["position"], [0, 1.1, 0], 0.005)
        self.assertEqual(moved["camera"], first["camera"])

        self.xdotool("mousedown", 1, "sleep", 0.4, "key", "space", "p")
        self.xdotool("mousemove", "--window", self.window, 610, 165, "sleep", 2.5, "mouseup", 1)
        self.xdotool("sleep", 0.5, "key", "space")
        pinned = self.until(lambda state: state["steps"] > 0 and not state["playing"])
        self.assertEqual(pinned["objects"]["sheet"]["pins"], 3)
        self.assert_near(pinned["selected"]["position"], [0.2, 1.3, 0], 0.02)

        self.xdotool("click", 3)
        self.assertEqual(chosen(lambda it: not it["pinned"])["objects"]["sheet"]["pins"], 2)
        self.click(MASS)
        chosen(lambda it: it["particle"] == 40 and it["mass"] > 0.05)

        self.click(INTEGRATOR)
        self.click((200, INTEGRATOR[1] + 94))
        self.until(lambda state: state["objects"]["sheet"]["integrator"] == "xpbd")
        self.quit()

    def test_adding_saving_clearing_and_loading_cloth(self):
        self.start_lab()
        self.click(ADD_CLOTH)
        self.xdotool("key", "period")
        saved = self.until(lambda state: state["steps"] == 1)
        self.assertEqual(saved["objects"]["cloth"]["count"], 24 * 24)
        self.click(SAVE)
        self.until(lambda state: state["notice"] == "Saved to lab.state")

        self.click(CLEAR)
        self.until(lambda state: state["objects"] == {})
        self.click(LOAD)
        loaded = self.until(lambda state: state["notice"] == "Loaded lab.state")
        self.assertEqual((loaded["steps"], loaded["objects"]), (1, saved["objects"]))

        before = self.screenshot()[:470, :300]
        self.xdotool("mousemove", "--window", self.window, 60, 400, "click", "--repeat", 5, 5)
        time.sleep(1)
        self.assertGreater((self.screenshot()[:470, :300] != before).any(axis=2).mean(), 0.2)
        self.quit()

    def test_editing_adding_and_removing_objects_and_writing_the_scene(self):
        jet = {"type": "emitter", "name": "jet", "rate": 7}
        jet["gradient"] = [{"at": 0, "color": "#ffcc00"}, {"at": 1, "color": "#ff0000"}]
        self.start(self.write("jet.json", {"objects": [jet]}), "--paused", size="800x660")
        emission, look, gradient, first_stop = (100, 162), (60, 266), (80, 424), (210, 470)
        header, scene, new_type, model = (60, 114), (60, 174), (200, 204), (170, 360)
        add, write, remove = (210, 232), (150, 347), (210, 313)

        for place in [
            emission,
            look,
            gradient,
            first_stop,
            look,
            header,
            scene,
            new_type,
            model,
            add,
        ]:
            self.click(place)
        self.until(lambda state: list(state["objects"]) == ["jet", "model"])
        for notice in ["jet.json exists", "Wrote"]:
            self.click(write)
            self.until(lambda state, notice=notice: notice in state["notice"])
        written, added = json.loads((self.folder / "jet.json").read_text())["objects"]
        self.assertAlmostEqual(written["gradient"][0].pop("at"), 0.5, delta=0.03)
        del jet["gradient"][0]["at"]
        self.assertEqual((written, added["type"]), (jet, "model"))

        self.click(header)
        self.click(remove)
        self.until(lambda state: list(state["objects"]) == ["model"])
        self.quit()

    def test_dragging_a_control_point_from_above_and_following_the_cursor(self):
        """From above, the middle of the picture is on the path's middle point."""
        points = [[-2, 1, -2], [0, 3, 0], [2, 1, 2]]
        path = {"type": "path", "points": points, "duration": 0.01}
        chaser = {"type": "follower", "target": "cursor", "frequency": 20, "damping": 1}
        first = self.start(self.write("path.json", {"objects": [path, chaser]}), "--paused")
        self.xdotool("key", "c")
        top = self.until(lambda state: state["camera"] != first["camera"])["camera"]
        self.assert_near(np.subtract(top["position"], top["target"])[::2], 0, 1e-4)

        self.drag(1, MIDDLE, (640, 240))
        self.xdotool("key", "--repeat", 9, "--delay", 50, "period")
        moved = self.until(lambda state: state["steps"] == 9)
        self.assertEqual(moved["camera"], top)
        before, after = (state["objects"]["path"]["centroid"] for state in (first, moved))
        self.assertGreater(after[0] - before[0], 0.2)
        self.assertAlmostEqual(moved["objects"]["path"]["bounds"][1][1], 2, delta=0.01)
        self.assert_near(moved["objects"]["follower"]["position"][::2], [0.8, 0], 0.1)
        self.quit()

    def test_placing_a_nest_and_steering_an_ant(self):
        ants = {"type": "colony", "name": "ants", "count": 1, "nest": [2, 2, 2]}
        land = {"type": "terrain", "size": [48, 16, 48], "height": 2}
        camera = {"position": [6, 10, 14], "target": [6, 2, 6]}
        self.write("ants.json", {"camera": camera, "objects": [ants, land]})
        self.start("ants.json", "--paused", size="800x660")
        self.click((80, 432))
        self.until(lambda state: state["notice"] == "Click on the ground")
        self.click((558, 316))
        placed = self.until(lambda state: state["objects"]["ants"]["nest"][0] != 2)["objects"]
        self.assert_near(placed["ants"]["nest"], [6, 2, 6], 0.05)

        def hold(key):
            self.xdotool(
                "keydown",
                key,
                "sleep",
                0.4,
                "key",
                "space",
                "sleep",
                0.8,
                "key",
                "space",
                "keyup",
                key,
            )
            self.until(lambda state: state["playing"])
            return self.until(lambda state: not state["playing"])

        turned = hold("Left")
        self.assert_near(turned["objects"]["ants"]["centroid"], placed["ants"]["centroid"], 1e-3)
        walked = hold("Up")
        way = np.subtract(walked["objects"]["ants"]["centroid"], placed["ants"]["centroid"])
        self.assertAlmostEqual(np.linalg.norm(way), 1.25 * (walked["time"] - turned["time"]), 2)
        self.quit()

    def test_the_showcase_its_help_and_the_menu_of_examples(self):
        first = self.start("--paused", size="900x600", quality="lowest")
        self.assertIn("F1", first["notice"])
        self.xdotool("mousemove", "--window", self.window, 480, 330, "sleep", 0.4, "click", 1)
        self.until(lambda state: state["objects"]["hills"] != first["objects"]["hills"])

        self.xdotool("key", "F1")
        self.until(lambda state: state["menu"] == "help")
        self.click((870, 560))
        self.until(lambda state: state["menu"] is None)

        examples, flag = (200, 24), (300, 182)
        for notice in ["not saved", "gusting wind"]:
            self.click(examples)
            self.click(flag)
            opened = self.until(lambda state, notice=notice: notice in state["notice"])
        self.assertEqual(list(opened["objects"]), ["flag"])
        self.assertEqual(self.xdotool("getwindowname", self.window), "flag - Marchwind\n")
        self.quit()

    def test_render_draws_what_the_window_shows_at_any_size(self):
        """What moves is drawn more plainly here, until it has come to rest."""
        first = self.start("s.json", "--paused", quality="auto")
        self.assertEqual(first["quality"], "low")
        self.until(lambda state: state["quality"] == "best")
        self.xdotool("windowsize", "--sync", self.window, 700, 400, "sleep", 0.5, "key", "f")
        self.command("render", "s.json", "-o", "same.png", "--size", "385x373")
        expected = np.asarray(Image.open(self.folder / "same.png"))
        end = time.monotonic() + 60
        while (self.screenshot()[:373, 315:] != expected).any():
            self.assertLess(time.monotonic(), end)
            time.sleep(0.2)
        self.quit()

    def test_a_first_run_shows_what_is_ready_and_can_be_closed(self):
        """The ball's program is in the cache, and the compiler of the cloth's is held up."""
        caches = {"MARCHWIND_CACHE": str(self.folder / "cache")}
        self.write("ball.nii", nifti(ball()))
        self.command("mesh", "ball.nii", "-o", "ball.ply", "--iso", 0, env=caches)
        self.launch("s.json", env=caches | {"POCL_CACHE_DIR": str(self.folder / "pocl")})

        end = time.monotonic() + 60
        stop = ["pkill", "-STOP", "-P", str(self.viewer.pid)]
        while subprocess.run(stop).returncode != 0:
            self.assertLess(time.monotonic(), end)
        self.window = self.xdotool("search", "--name", "Marchwind").split()[0]

        # The ball's picture appears, and the window follows a change of size.
        for width in [800, 900]:
            self.xdotool("windowsize", "--sync", self.window, width, 500)
            while self.screenshot()[:300, width - 200 :].mean() < 40:
                self.assertLess(time.monotonic(), end)
                time.sleep(0.1)

        self.assertTrue(self.states.empty())
        self.xdotool("windowfocus", self.window)
        self.quit()
