# shellcheck shell=bash
# The packages that each script needs, and installing those that are missing. Source this file.
# It must work in Bash 3.2, which macOS has.

# shellcheck disable=SC2034 # The scripts that source this file use the lists.
# These names are Debian's and Ubuntu's.
build_packages=(
    gcc g++ libc6-dev cmake ninja-build pkgconf
    ocl-icd-opencl-dev pocl-opencl-icd
    libjansson-dev libdeflate-dev zlib1g-dev libbz2-dev libpng-dev libtiff-dev
    libgdcm-dev libexpat1-dev libzip-dev libblosc-dev libzstd-dev
    libstb-dev libassimp-dev libmicrohttpd-dev
    libglfw3-dev python3-glad libcglm-dev libimgui-dev fonts-inter
    libgl-dev libopengl-dev libegl-dev libegl-mesa0 libglx-mesa0 libgl1-mesa-dri
)
fedora_packages=(
    gcc gcc-c++ cmake ninja-build pkgconf-pkg-config git-core python3
    ocl-icd-devel opencl-headers pocl
    jansson-devel libdeflate-devel zlib-devel bzip2-devel libpng-devel libtiff-devel
    gdcm-devel expat-devel libzip-devel blosc-devel libzstd-devel
    stb_image-devel stb_sprintf-devel assimp-devel libmicrohttpd-devel
    glfw-devel cglm-devel rsms-inter-fonts libglvnd-devel mesa-libEGL mesa-dri-drivers
)
arch_packages=(
    gcc cmake ninja pkgconf git python ocl-icd opencl-headers pocl
    jansson libdeflate zlib bzip2 libpng libtiff expat libzip blosc zstd stb assimp libmicrohttpd
    glfw cglm inter-font libglvnd mesa
)
# macOS itself has OpenCL, OpenGL, zlib and bzip2, and the compilers, Git and Python come with Xcode.
homebrew_packages=(
    cmake ninja pkgconf jansson libdeflate libpng libtiff assimp libmicrohttpd
    gdcm expat libzip c-blosc zstd glfw cglm
)
wayland_packages=(libwayland-client0 libwayland-cursor0 libwayland-egl1 libxkbcommon0)
test_packages=(
    libcmocka-dev libx11-dev oclgrind xvfb xdotool x11-apps mricron-data assimp-utils
    git procps dpkg-dev file groff-base libopenmpi-dev openmpi-bin curl jq
    python3 python3-jsonschema python3-numpy python3-pil python3-tifffile
    python3-pydicom libgdcm-tools python3-zarr
)
# GPU compilers, and the libraries that the drivers in install_drivers() need.
driver_packages=(
    clang-15 rocm-device-libs libclc-15 glslang-tools python3-venv
    libigc1 libigdfcl1 libigdgmm12 libclang-cpp15 libllvmspirvlib15
)
# Cross compilers, emulators and a Wayland compositor.
platform_packages=(
    gcc-mingw-w64-x86-64-win32 g++-mingw-w64-x86-64-win32 libz-mingw-w64-dev wine wine64 make
    gcc-aarch64-linux-gnu qemu-user weston python3-venv "${wayland_packages[@]}"
)
fuzz_packages=(clang libclang-rt-dev)
lint_packages=(git mingw-w64-x86-64-dev clang-format clang-tidy shellcheck python3-venv)
peer_packages=(libbullet-dev mricron-data python3-dev python3-vtk9 python3-numpy python3-venv)

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# The linters and the tests share a build, so they must ask for the same one.
test_options=(-DMARCHWIND_TESTS=ON -DMARCHWIND_MPI=ON -DMARCHWIND_WERROR=ON
    -DMARCHWIND_TEST_CACHE="$root/build/test-cache")

# Prints the system's package manager, or nothing if it is none that we know.
package_manager() {
    local name
    if [[ $(uname -s) == Darwin ]]; then
        set -- brew
    else
        set -- apt-get dnf pacman
    fi
    for name in "$@"; do
        if command -v "$name" >/dev/null; then
            echo "$name"
            return
        fi
    done
}

is_installed() {
    case $manager in
    apt-get) [[ $(dpkg-query -W -f '${db:Status-Status}' "$1") == installed* ]] ;;
    dnf) rpm -q --whatprovides "$1" ;;
    pacman) pacman -T "$1" ;;
    brew) [[ -d $(brew --prefix)/opt/$1 ]] ;;
    esac
} >/dev/null 2>&1

is_offered() {
    case $manager in
    apt-get) [[ $(apt-cache show "$1") ]] ;;
    dnf) [[ $(dnf -q repoquery --whatprovides "$1") ]] ;;
    pacman) pacman -Sp "$1" ;;
    brew) brew info --formula "$1" ;;
    esac
} >/dev/null 2>&1

as_root() {
    if ((EUID == 0)); then
        "$@"
    else
        sudo "$@"
    fi
}

install_now() {
    echo "Installing: $*"
    case $manager in
    apt-get)
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "$@"
        ;;
    dnf) as_root dnf install -y -q "$@" ;;
    pacman) as_root pacman -S --needed --noconfirm "$@" ;;
    brew) brew install --quiet "$@" ;;
    esac
} >&2

# Installs those of these packages that are missing. One that the system does not offer is noted in
# a file, so that it is asked for only once; the build then says which feature it costs.
install_missing() {
    local package missing=() offered=() noted=$root/build/packages-not-offered.txt
    for package in "$@"; do
        if ! is_installed "$package" && ! grep -qsxF "$package" "$noted"; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0

    if [[ $manager != brew ]] && ((EUID != 0)) && ! command -v sudo >/dev/null; then
        echo "Packages are missing. As root, install with $manager: ${missing[*]}" >&2
        return 1
    fi
    if [[ $manager == apt-get ]]; then
        as_root apt-get update -qq >&2 || return
    fi

    mkdir -p "$root/build"
    for package in "${missing[@]}"; do
        if is_offered "$package"; then
            offered+=("$package")
        else
            echo "$manager does not offer $package. To ask again, delete $noted." >&2
            echo "$package" >>"$noted"
        fi
    done
    ((${#offered[@]} == 0)) || install_now "${offered[@]}"
}

# Takes Debian's names. On other systems it only lists them.
install_packages() {
    if [[ $manager == apt-get ]]; then
        install_missing "$@"
    else
        echo "Marchwind needs your system's equivalents of these Debian packages:" >&2
        echo "$*" | fold -s -w 96 | sed 's/^/    /' >&2
    fi
}

install_build_packages() {
    case $manager in
    dnf) install_missing "${fedora_packages[@]}" ;;
    pacman) install_missing "${arch_packages[@]}" ;;
    brew) install_missing "${homebrew_packages[@]}" ;;
    *) install_packages "${build_packages[@]}" ;;
    esac
}

manager=$(package_manager)

# unpack_package FOLDER PACKAGE: puts a Debian package's files into FOLDER/PACKAGE, and leaves the
# system as it is.
unpack_package() {
    local folder=$1 package=$2
    [[ ! -d $folder/$package ]] || return 0
    echo "Unpacking into $folder: $package" >&2
    mkdir -p "$folder"
    (cd "$folder" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$package") >&2 &&
        dpkg-deb -x "$folder/$package"_*.deb "$folder/unpacking" &&
        mv "$folder/unpacking" "$folder/$package" &&
        rm "$folder/$package"_*.deb
}

# build FOLDER [CMAKE OPTION...]: quiet unless it fails, and never on standard output.
build() {
    local folder=$1 log
    shift
    if [[ ! -f $folder/CMakeCache.txt ]]; then
        echo "Building in $folder" >&2
        set -- -G Ninja "$@"
    fi
    if ! log=$({ (($# == 0)) || cmake -S "$root" -B "$folder" "$@"; } 2>&1 &&
        cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" 2>&1); then
        echo "$log" >&2
        # A configuration that failed must be made again next time.
        [[ -f $folder/build.ninja || -f $folder/Makefile ]] || rm -f "$folder/CMakeCache.txt"
        return 1
    fi
}

# python_tools FOLDER PACKAGE...: a virtual environment with these packages from PyPI.
python_tools() {
    local folder=$1
    shift
    if [[ $(cat "$folder/installed" 2>/dev/null) != "$*" ]]; then
        echo "Installing into $folder: $*" >&2
        /usr/bin/python3 -m venv "$folder" &&
            "$folder/bin/pip" install --quiet --disable-pip-version-check "$@" >&2 &&
            echo "$*" >"$folder/installed"
    fi
}

# install_drivers FOLDER: other vendors' OpenCL drivers and compilers, for the tests. They are
# unpacked rather than installed, so that none joins the system's list and becomes a user's default.
install_drivers() {
    local folder=$1
    python_tools "$folder/python" intel-opencl-rt==2026.2.1 intel-cmplr-lib-rt==2026.2.1 \
        nvidia-cuda-nvcc-cu12==12.9.86

    unpack_package "$folder" intel-opencl-icd
    unpack_package "$folder" mesa-opencl-icd

    mkdir -p "$folder/vendors/intel" "$folder/vendors/rusticl"
    echo "$folder/python/lib/libintelocl.so" >"$folder/vendors/intel/intel.icd"
    echo "$folder"/mesa-opencl-icd/usr/lib/*/libRusticlOpenCL.so.1 >"$folder/vendors/rusticl/mesa.icd"
}
