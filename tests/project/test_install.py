"""What an outside program and a user get."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from support import COMMAND, ROOT, CommandTest

BUILD = Path(COMMAND).parent
BLOCKS = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
[PROGRAM] = [text for kind, text in BLOCKS if kind == "c"]
[FOUND, FETCHED] = [text for kind, text in BLOCKS if kind == "cmake"]
ANSWER = "The far corner is at height 0.77"


class Installed(CommandTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        first, cls.prefix = Path(folder.name) / "first", Path(folder.name) / "moved"
        subprocess.run(
            ["cmake", "--install", BUILD, "--prefix", first], check=True, capture_output=True
        )
        first.rename(cls.prefix)
        [cls.static] = cls.prefix.rglob("libmarchwind.a")

    def shell(self, line):
        env = os.environ | {
            "PATH": f"{self.prefix}/bin:{os.environ['PATH']}",
            "CMAKE_PREFIX_PATH": str(self.prefix),
            "CMAKE_GENERATOR": "Ninja",
            "PKG_CONFIG_PATH": str(self.static.parent / "pkgconfig"),
            "PREFIX": str(self.prefix),
        }
        done = subprocess.run(
            ["bash", "-ec", line],
            cwd=self.folder,
            env=env,
            capture_output=True,
            text=True,
            timeout=300,
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_find_package(self):
        self.write("main.c", PROGRAM)
        for target in ["marchwind::marchwind", "marchwind::shared"]:
            self.write("CMakeLists.txt", FOUND.replace("marchwind::marchwind", target))
            self.assertIn(ANSWER, self.shell("cmake -B build; cmake --build build; build/sheet"))
            self.assertEqual("libmarchwind.so" in self.shell("ldd build/sheet"), "shared" in target)

    def test_pkg_config(self):
        self.write("main.c", PROGRAM)
        line = "cc main.c $(pkg-config --cflags --libs {}); {} ./a.out"
        self.assertIn(
            ANSWER, self.shell(line.format("marchwind", f"LD_LIBRARY_PATH={self.static.parent}"))
        )
        self.assertIn(ANSWER, self.shell(line.format("marchwind-static", "")))

    def test_fetch_content_builds_the_library_alone(self):
        origin = self.folder / "origin"
        for name in ["cmake", "host", "include", "kernels", "tools"]:
            shutil.copytree(ROOT / name, origin / name)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        self.shell(
            "cd origin; git init -qb main; git add .;"
            "git -c user.name=test -c user.email= commit -qm test"
        )
        self.write("main.c", PROGRAM)
        self.write("CMakeLists.txt", FETCHED.replace("file:///path/to/marchwind", origin.as_uri()))
        self.assertIn(ANSWER, self.shell("cmake -B build; cmake --build build; build/sheet"))

    def test_the_libraries_export_only_our_names(self):
        def names(line):
            return set(re.findall(r"^\w+ [A-Z] (\S+)$", self.shell(line), re.M))

        headers = "".join(
            path.read_text() for path in (self.prefix / "include/marchwind").iterdir()
        )
        declared = set(re.findall(r"(mw_\w+)\(", re.sub(r"/\*.*?\*/", "", headers, flags=re.S)))
        self.assertEqual(names(f"nm -D --defined-only {self.static.with_suffix('.so')}"), declared)
        every = names(f"nm -g --defined-only {self.static}")
        self.assertEqual({name for name in every if not name.startswith("mw_")}, set())
        self.assertLess(declared, every)

    def test_each_header_stands_alone_in_c_and_c_plus_plus(self):
        for compiler in ["cc -x c -std=c11", "c++ -x c++ -std=c++11"]:
            self.shell(
                f"{compiler} -Wall -Wextra -Wpedantic -Werror "
                "-fsyntax-only $PREFIX/include/marchwind/*.h"
            )
        self.write("main.cpp", PROGRAM)
        self.assertIn(
            ANSWER,
            self.shell("c++ main.cpp $(pkg-config --cflags --libs marchwind-static); ./a.out"),
        )

    def test_the_command_runs_away_from_the_checkout(self):
        self.assertEqual(
            self.shell("command -v marchwind").strip(), str(self.prefix / "bin/marchwind")
        )
        result = json.loads(
            self.shell(
                "marchwind run $PREFIX/share/marchwind/examples/flag.json --seconds 0.1 --json"
            )
        )
        self.assertEqual(result["steps"], 6)

    def test_the_manual_page_and_completion(self):
        page = self.shell("groff -man -ww -Tascii -P-cbou $PREFIX/share/man/man1/marchwind.1 2>&1")
        self.assertNotIn("warning", page)
        self.assertRegex(page, r"--iso V\|auto\|bone\|skin\s+The level")

        def complete(*words):
            return self.shell(
                "source $PREFIX/share/bash-completion/completions/marchwind;"
                f"COMP_WORDS=(marchwind {' '.join(words)}); COMP_CWORD={len(words)};"
                "_marchwind || true;"
                'echo "${COMPREPLY[@]}"'
            ).split()

        self.assertEqual(complete("me"), ["mesh"])
        self.assertEqual(complete("run", "--se"), ["--seconds", "--set"])
        self.assertEqual(complete("mesh", "--backend", "r"), ["reference"])
        self.assertEqual(complete("mesh", "he"), [])

    def test_the_debian_package(self):
        self.shell(
            f"cpack --config {BUILD}/CPackConfig.cmake -B packed; dpkg-deb -x packed/*.deb root"
        )
        self.assertIn("libjansson", self.shell("dpkg-deb -f packed/*.deb Depends"))
        self.assertEqual(
            self.shell("root/usr/bin/marchwind --version"), self.command("--version").stdout
        )

    def test_the_engine_draws_in_its_own_window(self):
        self.shell("cmake -S $PREFIX/share/marchwind/examples/engine -B build; cmake --build build")
        server = subprocess.Popen(
            [
                "Xvfb",
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                "800x600x24",
                "-fbdir",
                self.folder,
                "-noreset",
            ],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        env = os.environ | {"DISPLAY": ":" + server.stdout.readline().decode().strip()}
        with subprocess.Popen([self.folder / "build/flag", "300"], env=env) as engine:
            red = 0
            while engine.poll() is None:
                screen = np.fromfile(self.folder / "Xvfb_screen0", "u1")[-800 * 600 * 4 :].reshape(
                    -1, 4
                )
                red = max(red, (screen[:, 2] > 2 * screen[:, 0].astype(int)).mean())
                time.sleep(0.05)
        self.assertEqual(engine.returncode, 0)
        self.assertTrue(0.2 < red < 0.7, red)
