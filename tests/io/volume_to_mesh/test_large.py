"""Volumes that go through in slabs, and work that is cut off."""

import os
import pty
import re
import resource
import signal
import subprocess
import unittest
from pathlib import Path

import numpy as np
from support import COMMAND, HEAD_SCAN, CommandTest, nifti

NOISE = np.random.default_rng(5).integers(0, 255, (70, 33, 65), "u1")


class Slabs(CommandTest):
    def check(self, name, output, limit, *options, **settings):
        whole = self.result("mesh", name, "-o", "whole" + output, *options, **settings)
        parts = self.result(
            "mesh", name, "-o", "parts" + output, "--max-memory", limit, *options, **settings
        )
        self.assertEqual(whole["slabs"], 1)
        self.assertGreater(parts["slabs"], 1)
        for key in ["iso", "vertices", "triangles", "area", "volume", "bounds"]:
            self.assertEqual(parts[key], whole[key])
        self.assertEqual(
            *((self.folder / (each + output)).read_bytes() for each in ["whole", "parts"])
        )

    def test_slabs_give_the_same_file_as_one_piece(self):
        self.write("a.nii.gz", nifti(NOISE))
        for backend, profile in [("reference", ""), ("opencl", "cpu"), ("opencl", "gpu")]:
            for limit in ["40K", "150K", "3M"]:
                for closed in [[], ["--closed"]]:
                    with self.subTest((backend, profile, limit, closed)):
                        self.check(
                            "a.nii.gz",
                            ".ply",
                            limit,
                            "--backend",
                            backend,
                            *closed,
                            env={"MARCHWIND_PROFILE": profile},
                        )

    def test_in_every_format_and_for_converted_samples(self):
        self.write("a.nii", nifti(NOISE[:20].astype(">f8")))
        for output in [".stl", ".obj", ".glb"]:
            self.check("a.nii", output, "0.5MiB", "--iso", 200, "--closed")
        self.check("a.nii", ".ply", "100k", "--label", 7)
        self.assertEqual([path for path in self.folder.iterdir() if path.name.startswith(".")], [])

    def test_an_edit_works_on_slabs_if_the_mesh_fits(self):
        sparse = np.zeros((200, 64, 64), "f4")
        sparse[20:180, 30:33, 30:33] = 1
        self.check(self.write("a.nii", nifti(sparse)), ".ply", "2M", "--smooth", 2, "--largest")
        self.refused(
            "need --max-memory 1M", "mesh", "a.nii", "--max-memory", "400K", "--simplify", 0.5
        )

    def test_a_limit_too_small_for_four_planes_is_refused(self):
        self.refused(
            "raise --max-memory", "mesh", self.write("a.nii", nifti(NOISE)), "--max-memory", "10K"
        )
        self.refused("such as 512M", "mesh", "a.nii", "--max-memory", "lots", status=2)

    def test_nans_are_counted_once(self):
        samples = NOISE.astype("f4")
        samples[:, 3, 3] = np.nan
        for iso in ["auto", 100]:
            done = self.command(
                "mesh", self.write("a.nii", nifti(samples)), "--max-memory", "200K", "--iso", iso
            )
            self.assertIn("70 samples are NaN", done.stderr)

    @unittest.skipIf(b"libasan" in Path(COMMAND).read_bytes(), "ASan keeps freed memory")
    def test_over_2_to_the_31_samples_stay_within_the_limit(self):
        """The file is sparse, with a block in its last planes."""
        side = 1300
        with (self.folder / "a.raw").open("wb") as file:
            file.truncate(side**3)
            file.seek(side**2 * (side - 3))
            file.write(
                np.pad(np.full((2, 100, 50), 9, "u1"), ((0, 1), (600, 600), (1200, 50))).tobytes()
            )

        words = [
            "mesh",
            "a.raw",
            "--dims",
            "1300,1300,1300",
            "--type",
            "uint8",
            "--iso",
            "4.5",
            "--max-memory",
            "600M",
            "-o",
            "a.ply",
        ]
        with subprocess.Popen(
            [COMMAND, *words], cwd=self.folder, stdout=subprocess.PIPE, text=True
        ) as process:
            _, status, usage = os.wait4(process.pid, 0)
            self.assertEqual(status, 0)
            self.assertIn(
                "(1199.5, 599.5, 1296.5) to (1249.5, 699.5, 1298.5)", process.stdout.read()
            )
        self.assertLess(usage.ru_maxrss, 600 * 1024)


class CutOff(CommandTest):
    def assert_only_the_old_file(self):
        self.assertEqual([path.name for path in (self.folder / "out").iterdir()], ["a.obj"])
        self.assertEqual((self.folder / "out/a.obj").read_text(), "old")

    def test_a_terminal_shows_progress_and_ctrl_c_leaves_the_old_file(self):
        old = self.write("out/a.obj", "old")
        for number in [signal.SIGINT, signal.SIGKILL]:
            screen, terminal = pty.openpty()
            process = subprocess.Popen(
                [COMMAND, "mesh", HEAD_SCAN, "--iso", "80.5", "--max-memory", "64M", "-o", old],
                stderr=terminal,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
            os.close(terminal)
            shown = b""
            while not re.search(rb"Writing +\[", shown):
                shown += os.read(screen, 1000)
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            os.close(screen)
            self.assert_only_the_old_file()

    def test_a_full_disk_in_the_middle_of_the_slabs_leaves_the_old_file(self):
        self.refused(
            "cannot store the mesh's slabs",
            "mesh",
            self.write("a.nii", nifti(NOISE)),
            "--backend",
            "reference",
            "--max-memory",
            "100K",
            "-o",
            self.write("out/a.obj", "old"),
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500000, 500000)),
        )
        self.assert_only_the_old_file()
