import html
import json
import math
import os
import platform
import re
import subprocess
import unittest
from xml.etree import ElementTree

from support import COMMAND, CommandTest, ball, nifti


class Usage(CommandTest):
    @unittest.skipUnless(platform.machine() == "x86_64", "only x86-64 loads lazily")
    def test_meshing_loads_no_library_for_windows_models_or_http(self):
        self.write("ball.nii", nifti(ball(8, 3)))
        words = [COMMAND, "mesh", "ball.nii", "--iso", "0", "-o", "ball.ply"]
        env = os.environ | {"LD_DEBUG": "files"}
        done = subprocess.run(words, cwd=self.folder, env=env, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr[-1000:])
        loaded = set(re.findall(r"file=lib(\w+)", done.stderr))
        self.assertIn("OpenCL", loaded)
        self.assertFalse(loaded & {"assimp", "glfw", "GL", "EGL", "microhttpd", "tiff", "zip"})

    def test_every_command_has_help(self):
        listing = self.command("--help").stdout
        for name in ["mesh", "run", "devices", "verify", "bench"]:
            self.assertIn(name, listing)
            self.assertIn(f"Usage: marchwind {name}", self.command(name, "--help").stdout)

    def test_wrong_usage_exits_2_and_says_what_is_wrong(self):
        for message, words in [
            ("Usage", []),
            ('did you mean "mesh"', ["mseh"]),
            ("no file is given", ["mesh"]),
            ("did you mean --closed", ["mesh", "a.nii", "--close"]),
            ("--iso needs a value", ["mesh", "a.nii", "--iso"]),
            ('--iso: "80,5" is not a number', ["mesh", "a.nii", "--iso", "80,5"]),
            ('--iso: "nan" is not a number', ["mesh", "a.nii", "--iso=nan"]),
            ("a whole number from 1 to", ["mesh", "a.nii", "--repeat", "0"]),
            ("one of opencl, reference", ["mesh", "a.nii", "--backend", "cuda"]),
            ("one argument too many", ["mesh", "a.nii", "b.nii"]),
            ("--seconds 2", ["run", "a.json"]),
            ("from 0 to", ["run", "a.json", "--seconds", "-1"]),
            ("no case has", ["verify", "--only", "nothing"]),
        ]:
            with self.subTest(words):
                self.refused(message, *words, status=2)


class Devices(CommandTest):
    def test_one_device_is_chosen_and_can_be_named(self):
        chosen = [device for device in self.result("devices")["devices"] if device["chosen"]]
        self.assertEqual(len(chosen), 1)
        self.write("empty.json", {})
        for wanted in [chosen[0]["index"], chosen[0]["name"][:9].upper()]:
            ran = self.result("run", "empty.json", "--seconds", 0, "--device", wanted)
            self.assertEqual(ran["device"], chosen[0]["name"])
        self.refused(
            '"abacus" is not one of 0', "run", "empty.json", "--seconds", 0, "--device", "abacus"
        )
        self.refused("is not one of gpu, cpu", "verify", env={"MARCHWIND_PROFILE": "fast"})

    def test_without_opencl_the_reference_carries_on(self):
        (self.folder / "vendors").mkdir()
        bare = {"OCL_ICD_VENDORS": str(self.folder / "vendors")}
        self.write("ball.nii", nifti(ball()))

        done = self.command("mesh", "ball.nii", "--iso", 0, "--json", env=bare)
        self.assertIn("pocl-opencl-icd", done.stderr)
        self.assertIn("reference back end", done.stderr)
        self.assertIn('"backend": "reference"', done.stdout)
        self.assertEqual(self.result("devices", env=bare), {"devices": []})
        self.refused("pocl-opencl-icd", "mesh", "ball.nii", "--backend", "opencl", env=bare)
        self.refused("pocl-opencl-icd", "verify", env=bare)


class Checks(CommandTest):
    def test_verify_gives_each_error_and_tolerance(self):
        result = self.result("verify", "--quick", "--only", "cloth")
        cases = {check["case"] for check in result["checks"]}
        self.assertIn("cloth, rk4", cases)
        self.assertEqual((result["passed"], result["failed"]), (len(cases), 0))
        for check in result["checks"]:
            self.assertLessEqual(check["error"], check["tolerance"])

    def test_a_broken_kernel_fails_verify_and_is_not_timed(self):
        if "Portable" not in self.command("devices").stdout.split("(chosen)")[1].splitlines()[2]:
            self.skipTest("only PoCL lets a test change how kernels are compiled")
        broken = {"POCL_EXTRA_BUILD_FLAGS": "-DNOISE_CURL", "MARCHWIND_CACHE": "off"}
        self.assertIn(
            "MISMATCH", self.command("verify", "--only", "perlin", status=1, env=broken).stdout
        )
        done = self.command("bench", "--quick", "--only", "particles", status=1, env=broken)
        self.assertIn("its positions are off", done.stderr)

    def test_bench_compares_the_reference_with_each_device(self):
        devices = len(self.result("devices")["devices"])
        rows = self.result("bench", "--quick")["rows"]
        self.assertEqual(len(rows), 3)
        for row in rows:
            reference, *others = row["runs"]
            self.assertEqual((reference["backend"], len(others)), ("reference", devices))
            self.assertAlmostEqual(
                others[0]["speedup"], reference["ms"] / others[0]["ms"], places=3
            )
            self.assertGreater(others[0]["launches"], 0)
            self.assertGreater(others[0]["share_of_limit"], 0)

    def test_bench_writes_a_report_with_a_bar_for_each_row(self):
        self.refused("none/a.html", "bench", "--quick", "-o", "none/a.html")
        done = self.command("bench", "--quick", "--device", 0)
        [report] = self.folder.glob("marchwind-bench-*.html")
        self.assertIn(report.name, done.stderr)

        page = report.read_text()
        results = json.loads(html.unescape(re.search("<pre>(.*)</pre>", page, re.S)[1]))
        chart = ElementTree.fromstring(re.search("<svg.*?</svg>", page, re.S)[0])
        widths = [float(bar.get("width")) for bar in chart.iter("rect")]
        speedups = [run.get("speedup", 1) for row in results["rows"] for run in row["runs"]]
        decades = [1 + math.log10(speedup) for speedup in speedups]
        self.assert_near(
            [width / widths[0] for width in widths], [it / decades[0] for it in decades], 0.01
        )
        self.assertNotIn(str(self.folder), page)


class KernelCache(CommandTest):
    def verify(self, cache):
        self.command("verify", "--only", "scan, short", env={"MARCHWIND_CACHE": str(cache)})

    def test_an_entry_is_reused_and_a_bad_one_replaced(self):
        cache = self.folder / "deep" / "cache"
        self.verify(cache)
        (entry,) = cache.iterdir()
        first = entry.stat()
        self.verify(cache)
        self.assertEqual(entry.stat().st_ino, first.st_ino)
        self.assertEqual(cache.stat().st_mode & 0o077, 0)

        good = entry.read_bytes()
        for bad in [b"", good[: len(good) // 2], good[:100] + bytes(200) + good[300:]]:
            entry.write_bytes(bad)
            self.verify(cache)
            self.assertNotEqual(entry.read_bytes(), bad)

        os.chmod(entry, 0o666)
        self.verify(cache)
        self.assertEqual(entry.stat().st_mode & 0o077, 0)

    def test_a_cache_that_cannot_be_written_does_no_harm(self):
        self.verify(self.write("file", "") / "cache")
