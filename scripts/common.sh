# Shared by the scripts here and .ci/run, which source it from the project's root.
# shellcheck shell=bash disable=SC2034

declare -ra BUILD_PACKAGES=(gcc libc6-dev make cmake pkgconf libgraphviz-dev libcjson-dev
    libarchive-dev libyaml-dev libclang-19-dev graphviz)
declare -ra TEST_PACKAGES=(check python3 spin chromium chromium-driver zsh vim groff-base dpkg-dev
    file git patch)
declare -ra LINT_PACKAGES=(clang-format clang-tidy shellcheck)
declare -ri JOBS=$(($(nproc)))

# install_packages NAME...: installs those Debian packages that are missing.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian, so nothing is installed. Its packages would be: $*" >&2
        return
    fi
    local -a missing=() as_root=()
    local package
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
