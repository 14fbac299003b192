"""Compiles every program of the gpu profile for AMD, Intel and NVIDIA GPUs, and checks its memory.

Scratch (or stack) memory is private memory that did not fit in registers. It lives in the device's
main memory, so a kernel that uses it is slow. Set REPORT=1 to print each kernel's figures.
"""

import os
import re
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from support import COMMAND

DRIVERS = Path(os.environ["MARCHWIND_DRIVERS"])

# Bytes of scratch memory that a work-item may use, spills included. Any other kernel may use none.
# Testing a pair of moving primitives, within a walk through a tree, takes more than the 256
# registers of AMD and NVIDIA. Intel has half as many, and rounds its spills up to a power of two.
AMD_BUDGETS = {"step_cloths WITH_CONTACTS": 640}
NVIDIA_BUDGETS = {"step_cloths WITH_CONTACTS": 352}
INTEL_BUDGETS = {
    "emit_walls": 128,
    "step_cloths": 128,
    "step_cloths WITH_CONTACTS": 4096,
    "collide WITH_SKINS": 1024,
}


class Usage(NamedTuple):
    kernel: str
    registers: int
    scratch: int


def run(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, f"{words}\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def options_of(program):
    return program.read_text().partition("\n")[0].removeprefix("// ").split()


def clang(program, *target):
    words = ["clang-15", "-x", "cl", "-D__OPENCL_VERSION__=120", *options_of(program), "-O3"]
    return run(*words, *target, "-S", program, "-o", "-")


def compile_for_amd(program):
    [bitcode] = Path("/usr/lib").glob("*/amdgcn/bitcode")
    target = ["-target", "amdgcn-amd-amdhsa", "-mcpu=gfx1030", f"--rocm-device-lib-path={bitcode}"]
    metadata = clang(program, *target).partition("amdhsa.kernels:")[2]

    for entry in metadata.split("\n  - .args:")[1:]:
        field = dict(re.findall(r"^    \.(\w+): +(\S+)$", entry, re.M))
        yield Usage(
            field["name"], int(field["vgpr_count"]), int(field["private_segment_fixed_size"])
        )


def compile_for_nvidia(program):
    target = ["-target", "nvptx64--nvidiacl", "-march=sm_86"]
    for word in ["-target-feature", "+ptx75", "-mlink-builtin-bitcode"]:
        target += ["-Xclang", word]
    ptx = program.with_suffix(".ptx")
    ptx.write_text(clang(program, *target, "-Xclang", "/usr/lib/clc/nvptx64--nvidiacl.bc"))

    [ptxas] = DRIVERS.glob("python/lib/*/site-packages/nvidia/cuda_nvcc/bin/ptxas")
    log = run(ptxas, "-v", "-arch=sm_86", ptx, "-o", program.with_suffix(".cubin"))
    pattern = r"entry function '(\w+)'.*?(\d+) bytes stack frame.*?Used (\d+) registers"
    for kernel, stack, registers in re.findall(pattern, log, re.S):
        yield Usage(kernel, int(registers), int(stack))


def compile_for_intel(program):
    root = DRIVERS / "intel-opencl-icd/usr"
    [libraries] = root.glob("lib/*")
    env = os.environ | {"LD_LIBRARY_PATH": str(libraries)}
    folder = program.with_suffix(".intel")
    words = ["-file", program, "-device", "tgllp", "-options", " ".join(options_of(program))]
    words += ["--format", "zebin", "-out_dir", folder, "-output", "program", "-output_no_suffix"]
    run(root / "bin/ocloc", "compile", *words, env=env)

    # The binary describes its kernels in a section of YAML.
    binary = next(folder.glob("program*")).read_bytes().decode("latin-1")
    kernels = binary.partition("\nkernels:")[2].partition("\n...")[0]
    for entry in re.split(r"\n\w", kernels)[0].split("\n  - name:")[1:]:
        buffers = entry.partition("per_thread_memory_buffers:")[2]
        per_thread = sum(map(int, re.findall(r" size: +(\d+)", buffers)))
        registers = int(re.search(r"grf_count: +(\d+)", entry)[1])
        lanes = int(re.search(r"simd_size: +(\d+)", entry)[1])
        yield Usage(entry.split()[0], registers, -(-per_thread // lanes))


class Compilers(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        env = os.environ | {
            "MARCHWIND_PROFILE": "gpu",
            "MARCHWIND_CACHE": "off",
            "OPENCL_LAYERS": os.environ["SOURCE_LAYER"],
            "SOURCE_LAYER_FOLDER": folder.name,
        }
        run(COMMAND, "verify", env=env)
        cls.programs = sorted(Path(folder.name).glob("*.cl"))

    def check(self, compiler, budgets):
        def compile_one(program):
            parts = [word[2:] for word in options_of(program) if word.startswith("-DWITH_")]
            return [it._replace(kernel=" ".join([it.kernel, *parts])) for it in compiler(program)]

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(compile_one, self.programs))
        self.assertGreater(len(results), 20)
        self.assertTrue(all(results), "a compiler's report was not understood")

        usages = sorted({usage for result in results for usage in result})
        if os.environ.get("REPORT"):
            print(compiler.__name__, *usages, sep="\n")
        over = [usage for usage in usages if usage.scratch > budgets.get(usage.kernel, 0)]
        self.assertEqual(over, [])

    def test_amd(self):
        self.check(compile_for_amd, AMD_BUDGETS)

    def test_intel(self):
        self.check(compile_for_intel, INTEL_BUDGETS)

    def test_nvidia(self):
        self.check(compile_for_nvidia, NVIDIA_BUDGETS)
