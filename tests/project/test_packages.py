"""Installing packages on other systems, against mocks of their tools, and building without some."""

import json
import os
import re
import shutil
import subprocess

from support import ROOT, CommandTest

# Each mock logs its words. Only cmake is installed, and no system offers libzip.
MOCK = """#!/bin/sh
echo "${0##*/} $*" >>calls.txt
case "${0##*/} $*" in
"uname -s") echo "$SYSTEM" ;;
"brew --prefix") echo "$PWD" ;;
"rpm -q"* | "pacman -T"*) case "$*" in *" cmake") ;; *) exit 1 ;; esac ;;
*libzip*) exit 1 ;;
sudo*) exec "$@" ;;
*) echo found ;;
esac
"""


class Managers(CommandTest):
    def install(self, system, *tools):
        """Returns the packages that were asked for, and what the user was told."""
        (self.folder / "opt/cmake").mkdir(parents=True, exist_ok=True)
        for tool in ["uname", "sudo", *tools]:
            self.write(f"bin/{tool}", MOCK).chmod(0o755)
        for tool in ["dirname", "grep", "mkdir", "fold", "sed"]:
            shutil.copy(shutil.which(tool), self.folder / "bin")

        calls = self.write("calls.txt", "")
        script = f"set -eu; source {ROOT}/scripts/packages.sh; root=$PWD; install_build_packages"
        done = subprocess.run(
            [shutil.which("bash"), "-c", script],
            cwd=self.folder,
            env={"PATH": str(self.folder / "bin"), "SYSTEM": system},
            capture_output=True,
            text=True,
            check=True,
        )
        self.assertEqual(done.stdout, "")
        installs = re.findall(
            r"^(?:dnf install|pacman -S|brew install) (.*)", calls.read_text(), re.M
        )
        return " ".join(installs).split(), done.stderr

    def check(self, glfw, *system):
        asked, told = self.install(*system)
        self.assertIn(glfw, asked)
        self.assertNotIn("cmake", asked)
        self.assertIn("does not offer libzip", told)
        self.assertNotIn("libzip", self.install(*system)[1])

    def test_fedora(self):
        self.check("glfw-devel", "Linux", "dnf", "rpm")

    def test_arch(self):
        self.check("glfw", "Linux", "pacman")

    def test_homebrew(self):
        self.check("glfw", "Darwin", "brew")
        self.assertNotIn("sudo", (self.folder / "calls.txt").read_text())

    def test_another_system_gets_a_list(self):
        asked, told = self.install("FreeBSD")
        self.assertEqual(asked, [])
        self.assertIn("libglfw3-dev", told)


class MissingPackages(CommandTest):
    def configure(self, *words, env=None):
        """Returns the lines about what is left out, and the targets."""
        words = ["cmake", "-S", ROOT, "-B", self.folder, "--preset", "default", *words]
        done = subprocess.run(words, env=os.environ | (env or {}), capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        rules = (self.folder / "build.ninja").read_text()
        return done.stderr.splitlines(), set(re.findall(r"libmarchwind(\w*)\.a", rules))

    def test_a_feature_comes_back_with_its_package(self):
        lines, targets = self.configure("-DCMAKE_DISABLE_FIND_PACKAGE_glfw3=ON")
        self.assertEqual(
            lines, ["Marchwind is built without view and render. Not found: GLFW 3.3."]
        )
        self.assertEqual(targets & {"_viewer", "_service"}, {"_service"})

        lines, targets = self.configure("-DCMAKE_DISABLE_FIND_PACKAGE_glfw3=OFF")
        self.assertEqual(lines, [])
        self.assertIn("_viewer", targets)

    def test_the_library_needs_none(self):
        lines, targets = self.configure(env={"PKG_CONFIG_LIBDIR": str(self.folder)})
        self.assertEqual(
            lines, ["Marchwind is built without the command. Not found: Jansson, libdeflate."]
        )
        self.assertEqual(targets, {""})

    def test_the_manifest_s_default_features_are_all_of_them(self):
        manifest = json.loads((ROOT / "vcpkg.json").read_text())
        self.assertEqual(manifest["default-features"], list(manifest["features"]))
