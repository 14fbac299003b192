"""Cloth that a character wears, real fabrics, and groups of pins, as scenes give them."""

import shutil
import subprocess
import sys

import numpy as np
from frames import FramesTest, crossings_between, worst_stretch
from support import ROOT

WALK = [{"clip": "walk", "fade_in": 0.3}]
ACTS = [
    {"clip": "idle", "fade_in": 0.3},
    {"clip": "jump", "start": 0.3, "fade_in": 0.15, "end": 1.6, "fade_out": 0.15, "loop": False},
    {"clip": "throw", "start": 1.7, "fade_in": 0.2, "end": 2.9, "fade_out": 0.25, "loop": False},
]
WORN = {"type": "cloth", "worn_by": "figure", "self_collision": True, "fabric": "cotton", "drag": 1}
CAPE = WORN | {"name": "cape", "mesh": "cape.obj", "pin_above": 1.44}
SKIRT = WORN | {"name": "skirt", "mesh": "skirt.obj", "pin_above": 0.95}


def figure(layers, **fields):
    return {"type": "character", "name": "figure", "layers": layers} | fields


class Wearing(FramesTest):
    def setUp(self):
        super().setUp()
        for name in ["cape.obj", "skirt.obj"]:
            shutil.copy(ROOT / "examples" / name, self.folder)

    def test_a_cape_and_a_skirt_stay_outside_a_walker(self):
        """The skirt starts through the figure in places, and must first come free."""
        frames = self.play([figure(WALK), CAPE, SKIRT], 2, every=12)
        self.assert_never_crossed(frames, "cape", "skirt")
        for frame in frames[1:]:
            for name in ["cape", "skirt"]:
                self.assertEqual(crossings_between(frame[name], frame["figure"]), 0)

    def test_they_come_free_after_a_jump_and_a_throw(self):
        frames = self.play([figure(ACTS), CAPE, SKIRT], 4, every=20)
        self.assert_never_crossed(frames, "cape", "skirt")
        collars = [frame["cape"].positions[0, 1] for frame in frames]
        self.assertGreater(max(collars), collars[0] + 0.2)
        for name in ["cape", "skirt"]:
            self.assertEqual(crossings_between(frames[-1][name], frames[-1]["figure"]), 0)
            self.assertLess(worst_stretch(frames[0][name], frames[-1][name]), 0.25)

    def test_a_fine_collar_is_not_torn_between_an_arm_and_the_back(self):
        """Bound to the nearest skin alone, two of its pins would part by nine times their edge."""
        subprocess.run([sys.executable, ROOT / "bench/garments.py", self.folder, "4"], check=True)
        cape = CAPE | {"self_collision": False, "substeps": 1}
        start, end = self.play([figure(WALK), cape], 0.5)
        edges = start["cape"].triangles[:, :2]
        edges = edges[(start["cape"].positions[edges, 1] > 1.441).all(axis=1)]
        before, after = (
            np.linalg.norm(np.diff(frame["cape"].positions[edges], axis=1), axis=2)
            for frame in (start, end)
        )
        self.assertGreater(len(edges), 1000)
        self.assertLess((after / before).max(), 1.7)

    def test_max_stray_keeps_a_cape_near_its_skinned_place(self):
        for limit in [0.02, 0.06]:
            start, end = self.play([figure([]), CAPE | {"max_stray": limit}], 0.5)
            strays = np.linalg.norm(end["cape"].positions - start["cape"].positions, axis=1)
            self.assert_near(strays.max(), limit, 0.001)

    def test_a_skirt_goes_along_when_its_wearer_teleports(self):
        path = {"type": "path", "name": "lane", "points": [[0, 0, 0], [0, 0, 1]], "duration": 0.6}
        path["repeat"] = "loop"
        objects = [path, figure(WALK, ride="lane"), SKIRT | {"ride": "figure"}]
        frames = self.play(objects, 0.7, every=1)
        places = np.array([frame["figure"].positions[:, 2].mean() for frame in frames])
        jump = np.diff(places).argmin()
        self.assertLess(places[jump + 1] - places[jump], -0.8)
        for i in range(jump, len(frames)):
            self.assert_near(frames[i]["skirt"].positions[:, 2].mean(), places[i], 0.2)
            self.assertLess(worst_stretch(frames[0]["skirt"], frames[i]["skirt"]), 0.5)

    def test_a_resumed_run_gives_the_same_bits(self):
        """The banner is carried far enough to move its origin, and lets go after the break."""
        top = {"name": "top", "pins": [0, 4], "release": 0.3}
        banner = {"type": "cloth", "name": "banner", "grid": [5, 5], "origin": [3, 0, 0]}
        banner |= {"integrator": "xpbd", "pin_groups": [top], "pin_velocity": [50, 0, 0]}
        self.write("s.json", {"objects": [figure(WALK), SKIRT | {"max_stray": 0.1}, banner]})
        whole = self.result("run", "s.json", "--seconds", 0.4)
        self.command("run", "s.json", "--seconds", 0.2, "--save", "s.state")
        self.assertEqual(self.result("run", "s.state", "--seconds", 0.4), whole)
        self.assertEqual(whole["objects"]["banner"]["pins"], 0)

    def test_the_wearer_must_be_a_character(self):
        self.write("s.json", {"objects": [CAPE]})
        self.refused("worn_by", "run", "s.json", "--seconds", 0)
        self.write("s.json", {"objects": [{"type": "collider", "name": "figure"}, CAPE]})
        self.refused("worn_by", "run", "s.json", "--seconds", 0)


class Fabrics(FramesTest):
    def summary(self, **fields):
        cloth = {"type": "cloth", "grid": [6, 6], "origin": [0, 1, 0], "pins": [0, 5]} | fields
        self.write("s.json", {"objects": [cloth]})
        return self.result("run", "s.json", "--seconds", 0)["objects"]["cloth"]

    def test_any_field_overrides_the_preset(self):
        """A square metre at a height of 1 m, so the energy gives the mass."""
        self.assertEqual(self.summary(fabric="denim")["integrator"], "xpbd")
        self.assertEqual(self.summary(fabric="denim", integrator="rk4")["integrator"], "rk4")
        plain = self.summary(mass=1)["energy"]
        for fields, mass in [({}, 0.37), ({"density": 0.5}, 0.5), ({"mass": 2}, 2)]:
            self.assert_near(self.summary(fabric="denim", **fields)["energy"] / plain, mass, 0.02)

    def test_a_stiff_cantilever_drops_as_beam_theory_says(self):
        strip = {"type": "cloth", "integrator": "xpbd", "grid": [9, 42], "size": [0.02, 0.1025]}
        strip |= {"density": 0.2, "drag": 8, "bend_stiffness": 200, "stiffness": 2000}
        for substeps in [0, 4000]:
            end = self.play([strip | {"pins": list(range(18)), "substeps": substeps}], 2)[-1]
            self.assert_near(end["cloth"].positions[:, 1].min(), -0.0123, 0.0015)
            self.assertEqual(self.warnings, "")

        self.play([strip | {"pins": list(range(18)), "substeps": 40}], 0)
        self.assertIn("of its bend_stiffness; set substeps to", self.warnings)

    def test_a_sheet_keeps_its_plane_a_kilometre_from_its_start(self):
        carried = {"type": "cloth", "integrator": "xpbd", "grid": [16, 16], "rotation": [90, 0, 0]}
        carried |= {"pins": list(range(16)), "pin_velocity": [0, 0, 50], "velocity": [0, 0, 50]}
        self.assert_near(self.play([carried], 20)[-1]["cloth"].positions[:, 2], 1000, 0.002)


class PinGroups(FramesTest):
    def test_each_rides_its_own_object_and_lets_go_in_its_own_time(self):
        hands = [
            {"type": "collider", "name": name, "radius": 0.01, "velocity": [0, speed, 0]}
            for name, speed in [("left", 0.2), ("right", -0.2)]
        ]
        groups = [
            {"name": "a", "pins": [0], "ride": "left"},
            {"name": "b", "box": [[0.9, -1, -1], [2, 1, 0.1]], "ride": "right", "release": 0.5},
        ]
        cloth = {"type": "cloth", "grid": [6, 6], "pin_groups": groups, "collide": False}
        _, held, released = self.play([*hands, cloth], 0.8, every=29)
        self.assert_near(held["cloth"].positions[[0, 5], 1], [0.2 * 29 / 60, -0.2 * 29 / 60], 1e-5)
        self.assert_near(released["cloth"].positions[0], [0, 0.16, 0], 1e-5)
        self.assertLess(released["cloth"].positions[5, 1], -0.4)

    def test_mistakes_are_named(self):
        for group, message in [
            ({"box": [[5, 5, 5], [6, 6, 6]]}, "they choose no particle"),
            ({"box": [[0, 0, 0]]}, "it needs two corners"),
            ({"pins": [99999]}, "99999"),
            ({"pins": [0], "ride": "nobody"}, "nobody"),
            ({"pins": [0], "release": -1}, "release"),
        ]:
            self.write("s.json", {"objects": [{"type": "cloth", "pin_groups": [group]}]})
            self.refused(message, "run", "s.json", "--seconds", 0)
