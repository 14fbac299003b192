import os

import numpy as np
from PIL import Image
from support import ROOT, CommandTest, ball, nifti

WINTER = ROOT / "examples/winter.json"
GREEN_BALL = {
    "type": "isosurface",
    "volume": "ball.nii",
    "iso": 0,
    "scale": 0.1,
    "color": [0, 1, 0],
}


class Rendering(CommandTest):
    def picture(self, *words, **options):
        self.command("render", *words, "-o", "out.png", "--size", "240x160", **options)
        return np.asarray(Image.open(self.folder / "out.png").convert("RGB")).astype(int)

    def test_the_winter_example_shows_a_sculpture_a_waving_flag_and_snow(self):
        pictures = [self.picture(WINTER, "--seconds", seconds) for seconds in (0, 3, 3.5)]
        self.assertEqual(pictures[0].shape, (160, 240, 3))

        flags = [picture[..., 0] > 2.5 * picture[..., 1] for picture in pictures]
        self.assertGreater(flags[1].sum(), 500)
        self.assertGreater((flags[1] != flags[2]).sum(), 100)
        self.assertGreater((pictures[0][60:130, 30:110, 0] > 190).sum(), 300)
        self.assertGreater((pictures[1][:20, :, 2] - pictures[0][:20, :, 2] > 10).sum(), 50)

    def test_the_showcase_has_a_bright_sky_green_hills_and_mist_at_their_foot(self):
        picture, clear = self.picture(), self.picture("--set", "mist=0.01")
        red, green, blue = np.moveaxis(picture, 2, 0)
        self.assertGreater(picture[:30].mean(), 130)
        self.assertGreater(((green > red) & (green > 1.5 * blue))[70:110].sum(), 1500)
        self.assertGreater(((red > 2 * green) & (red > 150))[:70].sum(), 50)
        self.assertGreater((blue - clear[..., 2])[150:, 80:160].mean(), 15)
        np.testing.assert_array_equal(picture[:90], clear[:90])

    def test_a_narrow_picture_loses_nothing_at_the_sides(self):
        self.write("ball.nii", nifti(ball()))
        camera = {"position": [0.55, 0.55, 3.5], "target": [0.55, 0.55, 0.55]}
        self.write("s.json", {"camera": camera, "objects": [GREEN_BALL]})
        widths = []
        for size in ["120x90", "120x200"]:
            self.command("render", "s.json", "-o", "a.png", "--size", size)
            picture = np.asarray(Image.open(self.folder / "a.png")).astype(int)
            widths.append((picture[..., 1] - picture[..., 0] > 40).any(axis=0).sum())
        self.assertGreater(widths[0], 30)
        self.assertAlmostEqual(*widths, delta=1)

    def test_the_camera_rides_a_path_or_keeps_an_object_in_the_middle(self):
        path = {"type": "path", "points": [[0, 1, 0], [0, 1, 6]], "duration": 2}
        path |= {"show_curve": False, "show_points": False}
        bead = {"type": "follower", "target": "path", "frequency": 100, "color": [0, 1, 0]}
        for camera in [
            {"ride": "path", "position": [0, 0, -2]},
            {"look_at": "follower", "position": [2, 1, 3]},
        ]:
            self.write("s.json", {"camera": camera, "objects": [path, bead]})
            picture = self.picture("s.json", "--seconds", 1)
            green = np.argwhere(picture[..., 1] > picture[..., 2] + 30)
            self.assert_near(green.mean(axis=0), [79.5, 119.5], 2)
            self.assertAlmostEqual(len(green), np.pi * (80 * 0.05 / 0.3153) ** 2, delta=60)

    def test_pendulums_leave_trails_on_every_path(self):
        for count in [3, 300]:
            self.write("s.json", {"objects": [{"type": "pendulum", "count": count}]})
            words = ["s.json", "--seconds", 1, "--interop"]
            drawn = self.picture(*words, "copy")
            bare = self.picture(*words, "copy", "--set", "pendulum.trail=0")
            self.assertGreater((drawn != bare).any(axis=2).sum(), 100)
            layer = {"OPENCL_LAYERS": os.environ["SHARING_LAYER"]}
            np.testing.assert_array_equal(self.picture(*words, "shared", env=layer), drawn)

    def test_every_path_and_back_end_draws_the_same(self):
        expected = self.picture("--seconds", 0.5, "--interop", "copy")
        layer = {"OPENCL_LAYERS": os.environ["SHARING_LAYER"]}
        np.testing.assert_array_equal(
            self.picture("--seconds", 0.5, "--interop", "mapped"), expected
        )
        np.testing.assert_array_equal(
            self.picture("--seconds", 0.5, "--interop", "shared", env=layer), expected
        )
        self.assertLess(
            np.abs(self.picture("--seconds", 0.5, "--backend", "reference") - expected).mean(), 0.1
        )
        self.refused(
            "cannot share buffers",
            "render",
            "-o",
            "a.png",
            "--interop",
            "shared",
            "--backend",
            "reference",
        )

    def test_a_surface_has_smooth_edges_and_a_shadow(self):
        self.write("ball.nii", nifti(ball()))
        camera = {"position": [0.55, 2, 3.5], "target": [0.55, 0.55, 0.55]}
        picture = self.picture(self.write("s.json", {"camera": camera, "objects": [GREEN_BALL]}))
        green = picture[..., 1] - picture[..., 0] > 60
        rows, columns = np.nonzero(green)
        self.assert_near([rows.mean(), columns.mean()], [80, 120], 4)

        # The sun is on the left, so the ground is darker on the right.
        self.assertLess(picture[88:96, 156:170, 0].mean(), 0.75 * picture[88:96, 70:84, 0].mean())

        # Without anti-aliasing, each row would go from ground to ball in a single jump.
        jumps = np.abs(np.diff(picture[55:75, 80:110, 1]))
        self.assertGreater((np.sort(jumps)[:, -2] > 20).sum(), 5)

    def test_a_cloth_shows_its_image_and_what_the_lab_asks_for(self):
        def share(picture, color):
            return (np.abs(picture - color).max(axis=2) < 50).mean()

        Image.fromarray(np.uint8([[[255, 0, 0]] * 8] * 4 + [[[0, 255, 0]] * 8] * 4)).save(
            self.folder / "i.png"
        )
        sheet = {
            "type": "cloth",
            "name": "c",
            "grid": [5, 5],
            "origin": [-0.5, 1.5, 0],
            "rotation": [90, 0, 0],
        }
        camera = {"position": [0, 1, 2], "target": [0, 1, 0]}
        self.write(
            "s.json",
            {"camera": camera, "objects": [sheet | {"texture": "i.png", "color": "#202020"}]},
        )
        textured = self.picture("s.json")
        self.assertEqual([textured[row, 120].argmax() for row in (45, 115)], [0, 1])

        plain = ["s.json", "--seconds", 0.02, "--set", "c.show_texture=off"]
        bare = self.picture(*plain)
        self.assertLess(bare[45, 120].max(), 70)
        for field, color in [
            ("show_particles=on", [255, 250, 235]),
            ("show_springs=kind", [70, 170, 255]),
            ("show_forces=on", [255, 225, 90]),
        ]:
            self.assertEqual(share(bare, color), 0)
            self.assertGreater(share(self.picture(*plain, "--set", "c." + field), color), 0.002)

    def test_a_volume_is_framed_at_any_size_and_place(self):
        pictures = []
        for size, place in [(1, 0), (0.001, 0), (50, 3000)]:
            sform = np.hstack([size * np.eye(3), np.full((3, 1), place)])
            pictures.append(self.picture(self.write("ball.nii", nifti(ball(), sform=sform))))
        self.assertGreater((pictures[0][..., 0] > 180).sum(), 1000)
        for picture in pictures[1:]:
            self.assertLess(np.abs(picture - pictures[0]).mean(), 1)

    def test_a_volume_takes_an_iso_value_and_a_scene_does_not(self):
        self.write("a.nii", nifti(ball()))
        pictures = []
        for words in [["--iso", -2], ["--set", "volume.iso=-2"], ["--iso", 2]]:
            self.command("render", "a.nii", "--size", "64x48", "-o", "a.png", *words)
            pictures.append((self.folder / "a.png").read_bytes())
        self.assertEqual(pictures[0], pictures[1])
        self.assertNotEqual(pictures[0], pictures[2])
        self.refused("--iso is for a volume", "render", "--iso", 1, "-o", "a.png")

    def test_a_folder_gets_every_frame(self):
        self.write("s.json", {"step": 0.1, "objects": [{"type": "emitter"}]})
        self.command("render", "s.json", "-o", "film", "--seconds", 0.3, "--size", "33x17")
        frames = sorted((self.folder / "film").iterdir())
        self.assertEqual(
            [frame.name for frame in frames], ["000001.png", "000002.png", "000003.png"]
        )
        self.assertEqual(np.asarray(Image.open(frames[0])).shape, (17, 33, 3))

    def test_bad_requests_are_refused(self):
        self.refused("-o picture.png", "render", status=2)
        self.refused("is not a .png file", "render", "-o", "a.jpg", status=2)
        self.refused('--size: "640" is not WxH', "render", "-o", "a.png", "--size", 640, status=2)
        self.refused("none.json: cannot open it", "render", "none.json", "-o", "a.png")
        self.refused("`marchwind render` needs none", "view", env={"DISPLAY": ""})
