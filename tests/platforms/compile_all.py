"""Compiles every source file of the library and the programs for another system, with Zig's Clang.

    compile_all.py windows|macos BUILD_FOLDER

The options are those of this computer's own build. Libraries' headers are this computer's too.
Apple's frameworks cannot be had, so apple/ declares the little that Marchwind uses of them.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
HOST = HERE.parents[1] / "host"
PLATFORM = HOST / "base/platform"
WINDOWS_10 = ["-U_WIN32_WINNT", "-D_WIN32_WINNT=0x0A00"]  # Zig defines an older version.
TARGETS = {
    "windows": ["-target", "x86_64-windows-gnu", "-D_USE_MATH_DEFINES", *WINDOWS_10],
    "macos": ["-target", "aarch64-macos", "-isystem", str(HERE / "apple")],
}
LINUX_ONLY = [f"base/platform/posix/{name}.c" for name in ["opengl", "glfw_cursors", "lazy_x86_64"]]
HEADERS = (
    "CL GLFW assimp cglm bzlib.h jansson*.h libdeflate.h microhttpd.h png*.h "
    "gdcm* blosc*.h expat*.h zip*.h zstd*.h zconf.h zlib.h *-linux-gnu/tiff*.h"
)


def belongs_to(system, path):
    side = path.parent.name if PLATFORM in path.parents else ""
    if system == "windows":
        return side not in ("posix", "macos")
    return side != "windows" and str(path.relative_to(HOST)) not in LINUX_ONLY


def options_of(entry):
    """The language level, warnings, definitions and include folders of one file."""
    command = re.sub(r"-isystem ", "-isystem", entry["command"])
    kept = re.compile(r"-(std=|W|I|isystem|D(?!_DEFAULT_SOURCE|_FILE_OFFSET))")
    return [word for word in shlex.split(command) if kept.match(word)]


def main(system, build, scratch):
    for pattern in HEADERS.split():
        for header in Path("/usr/include").glob(pattern):
            (scratch / header.name).symlink_to(header)

    # This computer's GDCM is configured to use two of Linux's own headers.
    swaps = [f"#define bswap_{bits} __builtin_bswap{bits}\n" for bits in (16, 32, 64)]
    (scratch / "byteswap.h").write_text("".join(swaps))
    (scratch / "endian.h").touch()

    entries = json.loads((build / "compile_commands.json").read_text())
    options = {Path(entry["file"]): options_of(entry) for entry in entries}
    [zig] = build.glob("platforms/zig/lib/*/site-packages/ziglang/zig")
    env = os.environ | {f"ZIG_{it}_CACHE_DIR": str(scratch / "cache") for it in ["LOCAL", "GLOBAL"]}

    def compile_one(path):
        own = options.get(path, options[PLATFORM / "posix/opengl.c"])
        words = [zig, "c++" if path.suffix == ".cpp" else "cc", *TARGETS[system], *own]
        words += ["-isystem", scratch, "-O0", "-g0", "-fno-sanitize=all", "-c", path]
        done = subprocess.run([*words, "-o", scratch / f"{hash(path)}.o"], env=env)
        return done.returncode == 0

    paths = [path for path in HOST.rglob("*.c*") if belongs_to(system, path)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        compiled = list(pool.map(compile_one, paths))
    print(len(paths))
    return 0 if all(compiled) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(sys.argv[1], Path(sys.argv[2]), Path(folder)))
