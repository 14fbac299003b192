# shellcheck shell=bash
# Fetches and builds what the tests of other platforms need. Source this file after packages.sh.
# Everything comes from Debian's archive. It stays in the folder that each function is given, and in
# the system root that MARCHWIND_SYSROOT names.

# private_apt FOLDER ARGUMENT...: runs apt-get with lists of its own, for ARM and for sources.
private_apt() {
    local folder=$1 archive release
    shift
    local options=(-qq -o Dir::State::lists="$folder/lists" -o Dir::State::status="$folder/status"
        -o Dir::Cache="$folder/cache" -o Dir::Etc::sourcelist="$folder/sources.list"
        -o Dir::Etc::sourceparts=- -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o APT::Sandbox::User="$(id -un)")

    if [[ ! -f $folder/updated ]]; then
        mkdir -p "$folder"/{lists,cache/archives}/partial
        : >"$folder/status"
        release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
        # shellcheck disable=SC2016 # apt expands it.
        archive=$(apt-get indextargets --format '$(REPO_URI)' "Release: $release" 'Origin: Debian' |
            sed -n 1p)
        printf '%s %s %s main\n' deb "$archive" "$release" deb-src "$archive" "$release" \
            >"$folder/sources.list"
        apt-get "${options[@]}" update
        touch "$folder/updated"
    fi
    apt-get "${options[@]}" "$@"
}

# link_headers FOLDER HEADER...: lets a cross compiler see these of this system's headers.
link_headers() {
    local folder=$1 header
    shift
    mkdir -p "$folder"
    for header in "$@"; do
        ln -sfn "$header" "$folder/"
    done
}

# Debian's packages for ARM, with PoCL, unpacked as a system root.
prepare_aarch64() {
    local sysroot=$MARCHWIND_SYSROOT package link
    [[ ! -f $sysroot/ready ]] || return 0
    private_apt "$1/apt" install -y --download-only --no-install-recommends libc6-dev \
        ocl-icd-opencl-dev pocl-opencl-icd libcmocka-dev libjansson-dev libdeflate-dev zlib1g-dev \
        libbz2-dev libpng-dev libstb-dev
    for package in "$1"/apt/cache/archives/*.deb; do
        dpkg-deb -x "$package" "$sysroot"
        rm "$package"
    done

    # An absolute link would lead out of the root, to this computer's own library.
    find "$sysroot" -type l -lname '/*' | while read -r link; do
        ln -sfn "$sysroot$(readlink "$link")" "$link"
    done

    # PoCL links each kernel with a program of this name.
    local linker=$sysroot/linker/aarch64-unknown-linux-gnu-ld compilers=("$sysroot"/usr/lib/gcc/*/*)
    mkdir -p "$sysroot/linker"
    printf '#!/bin/sh\nexec aarch64-linux-gnu-ld --sysroot=%q -L%q "$@"\n' "$sysroot" \
        "${compilers[0]}" >"$linker"
    chmod +x "$linker"
    touch "$sysroot/ready"
}

# build_for_windows SOURCE [CMAKE OPTION...]: builds a static library into the system root.
build_for_windows() {
    local source=$1
    shift
    cmake -S "$source" -B "$source/for-windows" -G Ninja -DCMAKE_BUILD_TYPE=MinSizeRel \
        --toolchain "${root:?}/tests/platforms/windows.cmake" -DBUILD_SHARED_LIBS=OFF \
        -DCMAKE_INSTALL_PREFIX="$MARCHWIND_SYSROOT" "$@"
    cmake --build "$source/for-windows" --target install
}

# The libraries of the command, the viewer and the service, built from Debian's sources.
prepare_windows() {
    local sysroot=$MARCHWIND_SYSROOT sources=$1/windows-sources tool=x86_64-w64-mingw32
    [[ ! -f $sysroot/ready ]] || return 0
    rm -rf "$sources"
    mkdir -p "$sources" "$sysroot/lib/pkgconfig"
    (
        cd "$sources" || exit
        private_apt "$1/apt" source bzip2 cmocka glfw3 imgui jansson libdeflate libmicrohttpd \
            libpng1.6
        link_headers "$sysroot/include" /usr/include/{CL,cglm,stb,bzlib.h} /usr/include/stb/*
        ln -sfn "$sources"/imgui-*/ "$sysroot/imgui"
        ln -sf "/usr/$tool/lib/libz.a" "$sysroot/lib/"

        # Wine has OpenCL.dll, so only an import library is missing.
        { echo EXPORTS && grep -ohE '^cl[A-Z]\w+' /usr/include/CL/cl{,_gl}.h; } >opencl.def
        $tool-dlltool -d opencl.def -D OpenCL.dll -l "$sysroot/lib/libOpenCL.a"

        make -C bzip2-*/ CC=$tool-gcc-win32 AR=$tool-ar RANLIB=$tool-ranlib libbz2.a
        make -C libdeflate-*/ CC=$tool-gcc-win32 AR=$tool-ar libdeflatestatic.lib
        cp bzip2-*/libbz2.a "$sysroot/lib/"
        cp libdeflate-*/libdeflatestatic.lib "$sysroot/lib/libdeflate.a"
        cp libdeflate-*/libdeflate.h "$sysroot/include/"
        printf '%s\n' 'Name: libdeflate' 'Description:' 'Version: 1' \
            "Libs: -L$sysroot/lib -ldeflate" >"$sysroot/lib/pkgconfig/libdeflate.pc"

        build_for_windows cmocka-*/ -DWITH_EXAMPLES=OFF -DCMAKE_SHARED_LINKER_FLAGS=-static
        build_for_windows glfw3-*/ -DGLFW_BUILD_{DOCS,EXAMPLES,TESTS}=OFF
        build_for_windows jansson-*/ -DJANSSON_{BUILD_DOCS,EXAMPLES}=OFF -DJANSSON_WITHOUT_TESTS=ON
        build_for_windows libpng1.6-*/ -DPNG_{SHARED,EXECUTABLES,TESTS}=OFF

        cd libmicrohttpd-*/ || exit
        ./configure --host=$tool CC=$tool-gcc-win32 CFLAGS=-O1 --prefix="$sysroot" \
            --disable-{shared,doc,examples,curl,https,bauth,dauth,postprocessor}
        make -j "$(getconf _NPROCESSORS_ONLN)" install
        sed -i 's/^Libs:.*/& -lws2_32/' "$sysroot/lib/pkgconfig/libmicrohttpd.pc"
    )
    touch "$sysroot/ready"
}
