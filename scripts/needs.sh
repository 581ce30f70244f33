# Sourced by the other scripts: finds what the machine lacks, and installs it where apt can.

missing=()

has_library() { { /sbin/ldconfig -p || ldconfig -p; } 2>/dev/null | grep -F "$1" >/dev/null; }
has_file() { compgen -G "$1" >/dev/null; }
has_display() { [[ $(uname) != Linux || -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; }
as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# lack WHAT PACKAGE...
lack() {
    echo "This machine has no $1." >&2
    missing+=("${@:2}")
}

need_linker() {
    command -v cc >/dev/null || lack "C linker, which Rust needs" gcc libc6-dev
}

need_vulkan() {
    has_library libvulkan.so.1 && { has_file '/usr/share/vulkan/icd.d/*.json' || has_file '/etc/vulkan/icd.d/*.json'; } ||
        lack "Vulkan graphics driver; Mesa's software one will do" libvulkan1 mesa-vulkan-drivers
}

need_gl() {
    has_library libEGL.so.1 && has_file '/usr/share/glvnd/egl_vendor.d/*.json' &&
        { has_file '/usr/lib*/*/dri/*_dri.so' || has_file '/usr/lib*/dri/*_dri.so'; } ||
        lack "OpenGL driver; Mesa's software one will do" libegl1 libegl-mesa0 libgl1-mesa-dri
}

need_x11_libraries() {
    has_library libxkbcommon-x11.so.0 && has_library libXcursor.so.1 && has_library libXi.so.6 &&
        has_library libX11-xcb.so.1 ||
        lack "libraries to open an X11 window with" libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1
}

need_xvfb() {
    command -v Xvfb >/dev/null || lack "Xvfb, in which the tests open windows" xvfb
}

need_glslang() {
    command -v glslangValidator >/dev/null || lack "glslang, which checks translated shaders" glslang-tools
}

need_sway() {
    command -v sway >/dev/null && command -v grim >/dev/null && has_library libwayland-egl.so.1 ||
        lack "sway, in which the tests open Wayland windows" sway grim libwayland-egl1
}

need_validation() {
    has_file '/usr/share/vulkan/explicit_layer.d/*khronos_validation.json' ||
        lack "Vulkan validation layers" vulkan-validationlayers
}

need_fallback_fonts() {
    has_font() { find /usr/share/fonts -iname "$1" 2>/dev/null | grep . >/dev/null; }
    has_font 'NotoColorEmoji*' && has_font 'DejaVuSans.*' && has_font 'wqy-microhei*' ||
        lack "fonts to test emoji, Arabic and CJK with" fonts-noto-color-emoji fonts-dejavu-core fonts-wqy-microhei
}

# provide NEED... checks each need and installs what is missing. Other systems bring their drivers.
provide() {
    if ! command -v cargo >/dev/null; then
        [[ -x $HOME/.cargo/bin/cargo ]] || { echo "Rust is not installed: there is no cargo." >&2; exit 1; }
        PATH=$HOME/.cargo/bin:$PATH
    fi
    [[ $(uname) == Linux ]] || return 0
    local need
    for need in "$@"; do "need_$need"; done
    ((${#missing[@]})) || return 0

    if ! command -v apt-get >/dev/null || { ((EUID != 0)) && ! command -v sudo >/dev/null; }; then
        echo "Install these, by your system's names for them, and run this again: ${missing[*]}" >&2
        exit 1
    fi
    echo "Installing with apt: ${missing[*]}" >&2
    as_root apt-get update -qq >&2
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
    missing=()
}

# Without this, Mesa's Vulkan driver prints a harmless line that begins with "error:".
export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-/nonexistent}
