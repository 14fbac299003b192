"""What the service answers."""

import gzip
import io
import json
import signal
import zipfile
from concurrent.futures import ThreadPoolExecutor

from dicom_files import slices
from serving import ENDLESS, SHEET, ServiceTest
from support import ROOT, ball, nifti

GROUND = {"type": "terrain", "name": "ground", "size": [16, 16, 16], "height": 2}


class SameAsTheCommand(ServiceTest):
    def test_a_zip_of_dicom_becomes_parts_within_the_limits(self):
        def archive(*files):
            content = io.BytesIO()
            with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as entries:
                for index, file in enumerate(files):
                    entries.writestr(f"../{index}", file)
            return content.getvalue()

        service = self.serve("--max-memory", "64M")
        labels = ((ball() > 0) * (1 + (ball() > 2))).astype("u1")
        files = slices(labels, series=4) + slices(labels, series=6)
        self.write("a.zip", archive(*files))
        self.command("mesh", "a.zip", "--series", 6, "--labels", "all", "-o", "a.3mf")
        self.assertEqual(
            service.ask("POST", "/v1/mesh?series=6&labels=all&format=3mf", archive(*files)),
            (self.folder / "a.3mf").read_bytes(),
        )

        service.refuses(400, "glb or 3mf", "POST", "/v1/mesh?labels=all", archive(*files))
        service.refuses(422, "it holds 2 series", "POST", "/v1/mesh", archive(*files))
        service.refuses(422, "two or more grey slices", "POST", "/v1/mesh", files[0])
        service.refuses(422, "unpacks to more", "POST", "/v1/mesh", archive(bytes(100 << 20)))
        service.ask("POST", "/v1/mesh?series=4", archive(*files))
        self.assertIn("every label but 0", service.headers["Marchwind-Warning"])

    def test_meshes(self):
        service = self.serve()
        volume = gzip.compress(nifti(ball()))
        self.write("volume", volume)
        for query, words in [
            ("iso=0.5&format=ply", "--iso 0.5 -o out.ply"),
            (
                "closed&iso=-2&format=stl&spacing=1,2,3",
                "--closed --iso -2 -o out.stl --spacing 1,2,3",
            ),
            ("largest=true&smooth=2&format=glb&closed=0", "--largest --smooth 2 -o out.glb"),
        ]:
            self.command("mesh", "volume", *words.split())
            written = next(word for word in words.split() if word.startswith("out."))
            self.assertEqual(
                service.ask("POST", "/v1/mesh?" + query, volume),
                (self.folder / written).read_bytes(),
            )

        service.ask("POST", "/v1/mesh?iso=-99&closed", volume)
        self.assertIn(
            "the body: the iso value -99 is outside", service.headers["Marchwind-Warning"]
        )

    def test_a_scene_of_every_type(self):
        scene = self.write("scene.json", (ROOT / "tests/data/everything.json").read_text())
        volume = self.write("ball.nii", nifti(ball()))
        expected = self.result(
            "run", scene, "--seconds", 0.2, "-o", "out", "--every", 99, "--save", "a.state"
        )
        self.command("render", scene, "--seconds", 0.2, "--size", "160x90", "-o", "a.png")

        service = self.serve()
        service.ask("PUT", "/v1/assets/ball.nii", volume.read_bytes(), 201)
        other = service.create(SHEET)
        path = (
            "/v1/simulations/"
            + service.ask("POST", "/v1/simulations", scene.read_text(), 201)["id"]
        )
        service.step(path, 0.1)
        service.ask("GET", other + "/frame.png?size=32x32")
        service.ask("GET", path + "/frame.png?size=32x32")

        # The device changes hands in the middle of its steps.
        rival = service.step_for_ever(other)
        self.assertEqual(service.step(path, 0.1), expected)
        for name in expected["objects"]:
            [frame] = (self.folder / "out" / name).iterdir()
            self.assertEqual(
                service.ask("GET", f"{path}/objects/{name}.ply"), frame.read_bytes(), name
            )
        self.assertEqual(
            service.ask("GET", path + "/state"), (self.folder / "a.state").read_bytes()
        )
        self.assertEqual(
            service.ask("GET", path + "/frame.png?size=160x90"),
            (self.folder / "a.png").read_bytes(),
        )
        rival.close()

        later = self.result("run", "a.state", "--seconds", 0.3)
        service.ask("PUT", other + "/state", (self.folder / "a.state").read_bytes())
        self.assertEqual(service.step(other, 0.1), later)

    def test_devices_and_the_description(self):
        service = self.serve()
        names = [
            [each["name"] for each in listed["devices"]]
            for listed in (self.result("devices"), service.ask("GET", "/v1/devices"))
        ]
        self.assertEqual(*names)
        self.assertEqual(service.ask("GET", "/v1/health")["status"], "ok")

        manual = (ROOT / "docs/service.md").read_text()
        paths = service.ask("GET", "/v1/openapi.json")["paths"]
        for path, methods in paths.items():
            self.assertIn(
                path.replace("/v1/simulations/{id}/", "/")
                .replace("{id}", "ID")
                .replace("{name}", "NAME"),
                manual,
            )
            for method, operation in methods.items():
                self.assertIn("default", operation["responses"], method)
        self.assertIn("iso", [each["name"] for each in paths["/v1/mesh"]["post"]["parameters"]])
        self.assertEqual(
            service.figure(
                'marchwind_requests_total{method="GET",route="/v1/health",status="200"}'
            ),
            1,
        )


class Edits(ServiceTest):
    def test_digging_pinning_and_setting(self):
        service = self.serve()
        path = service.create(SHEET | {"origin": [9, 9, 9]}, GROUND)
        dig = {"brush": "dig", "center": [2, 2, 2], "radius": 1}
        expected = self.result(
            "run",
            self.write("dug.json", {"objects": [GROUND | {"edits": [dig]}]}),
            "--seconds",
            0.1,
        )
        found = service.ask("POST", path + "/edits", {"object": "ground"} | dig)
        self.assertEqual(found["objects"]["ground"], expected["objects"]["ground"])

        edits = [
            {"object": "sheet", "pin": 0, "position": [9, 9.5, 9]},
            {"object": "sheet", "unpin": 7},
            {"object": "sheet", "set": {"integrator": "rk4"}},
        ]
        service.ask("POST", path + "/edits", edits)
        sheet = service.step(path, 0.1)["objects"]["sheet"]
        self.assertEqual((sheet["pins"], sheet["integrator"]), (1, "rk4"))
        self.assertGreaterEqual(sheet["bounds"][1][1], 9.5)

        before = service.ask("GET", path + "/state")
        for message, edit in [
            ("must name the object", {"pin": 1}),
            ("sheet, ground", {"object": "shirt", "pin": 1}),
            ("64", {"object": "sheet", "pin": 64}),
            ("one of pin, unpin and set", {"object": "sheet"}),
            ("mass", {"object": "sheet", "set": {"mass": -1}}),
            ("[0]: center", [{"object": "ground", "radius": 1}]),
        ]:
            service.refuses(422, message, "POST", path + "/edits", edit)
        service.refuses(422, "not a saved state", "PUT", path + "/state", b"nonsense")
        self.assertEqual(service.ask("GET", path + "/state"), before)


class Sharing(ServiceTest):
    def test_a_long_step_starves_no_one_and_ends_with_its_client(self):
        service = self.serve()
        long, short = service.create(SHEET), service.create(SHEET)
        connection = service.step_for_ever(long)
        self.assertEqual(service.step(short, 0.5)["steps"], 30)
        self.assertEqual(service.figure("marchwind_queue_length"), 1)

        connection.close()
        service.wait_until(lambda: service.figure("marchwind_queue_length") == 0)
        self.assertGreater(service.step(long, 0)["steps"], 0)

    def test_others_come_between_the_launches_of_one_step(self):
        service = self.serve()
        slow = service.create(*[ENDLESS | {"name": f"s{i}"} for i in range(50)], step=1)
        quick = service.create(SHEET)
        connection = service.send("POST", slow + "/step", {"seconds": 1})
        service.wait_until(lambda: service.figure("marchwind_queue_length") == 1)
        service.step(quick, 0.1)
        self.assertEqual(service.figure("marchwind_steps_total"), 6)

        service.ask("DELETE", slow, status=204)
        service.receive(connection, 404)
        service.ask("DELETE", quick, status=204)
        self.assertLess(service.figure("marchwind_device_bytes"), 10000)

    def test_steps_from_many_clients_add_up(self):
        service = self.serve()
        path = service.create(SHEET)
        with ThreadPoolExecutor(8) as pool:
            steps = list(pool.map(lambda _: service.step(path, 0.05)["steps"], range(40)))
        self.assertEqual(sorted(steps), list(range(3, 121, 3)))


class Restarts(ServiceTest):
    def test_sigterm_saves_a_running_step(self):
        service = self.serve("--data-dir", "data")
        service.ask("PUT", "/v1/assets/in/ball.nii", nifti(ball()), 201)
        objects = [SHEET, {"type": "isosurface", "volume": "in/ball.nii", "iso": 0}]
        path, gone = service.create(*objects), service.create(SHEET)
        service.ask("DELETE", gone, status=204)
        self.refused("another service", "serve", "--port", 0, "--data-dir", "data")

        connection = service.step_for_ever(path)
        service.stop()
        self.assertIn("stopped at", service.receive(connection, 503)["error"])

        again = self.serve("--data-dir", "data")
        self.assertEqual(again.ask("GET", "/v1/simulations"), {"simulations": [path[-16:]]})
        found = again.step(path, 0.1)
        self.assertGreater(found["steps"], 6)
        scene = self.write("data/assets/same.json", {"objects": objects})
        self.assertEqual(found, self.result("run", scene, "--seconds", found["steps"] / 60))

    def test_a_kill_keeps_what_was_created_and_a_damaged_state_is_left_alone(self):
        service = self.serve("--data-dir", "data")
        path = service.create(SHEET)
        service.stop(signal.SIGKILL)
        damaged = self.write("data/simulations/0123456789abcdef.state", "nonsense")
        leftover = self.write("data/assets/.body-1", "half")

        again = self.serve("--data-dir", "data")
        self.assertEqual(again.step(path, 0.1)["steps"], 6)
        self.assertIn("0123456789abcdef is left as it is", again.stop())
        self.assertEqual((damaged.exists(), leftover.exists()), (True, False))

    def test_without_a_folder_sigterm_lets_work_end_and_leaves_nothing(self):
        service = self.serve()
        path = service.create(SHEET)
        connection = service.send("POST", path + "/step", json.dumps({"seconds": 20}))
        service.wait_until(lambda: service.figure("marchwind_steps_total") > 0)
        service.stop()
        self.assertEqual(service.receive(connection, 200)["steps"], 1200)
        self.assertEqual(list((self.folder / "tmp").glob("marchwind*")), [])
