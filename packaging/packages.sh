# shellcheck shell=bash
# The Debian packages that silw needs, and how to get them. Sourced by run and the scripts in .ci.
# PACKAGE:COMMAND is not needed when the command is there: gnuplot-qt serves as well as gnuplot-nox.

# shellcheck disable=SC2034
{
    build_packages=(build-essential cmake:cmake ninja-build:ninja pkg-config:pkg-config
        liblapacke-dev libopenblas-dev libflint-dev libflint-arb-dev libjansson-dev
        libarpack2-dev libnlopt-dev gnuplot-nox:gnuplot fonts-dejavu-core python3-cffi)
    python_packages=(python3-numpy python3-matplotlib)
    test_packages=(libcmocka-dev gfortran:gfortran python3:python3 groff-base:groff file:file
        "${python_packages[@]}" python3-pytest python3-sympy python3-scipy
        python3-setuptools python3-wheel)
    lint_packages=(clang-format:clang-format clang-tidy:clang-tidy libomp-dev shellcheck:shellcheck
        python3-flake8 python3-mypy)
    chroot_packages=(mmdebstrap debian-archive-keyring mount git:git rsync:rsync)
}

say() {
    printf 'run: %s\n' "$*" >&2
}

has() {
    command -v "$1" >/dev/null
}

is_debian() {
    has dpkg-query && has apt-get
}

# Arb is part of FLINT from version 3 on. $1 is Debian's version of libflint-dev, or empty.
flint_holds_arb() {
    [[ ${1#*:} =~ ^([0-9]+) ]] && ((BASH_REMATCH[1] >= 3))
}

# Prints those of its arguments that are not installed, one a line.
missing_packages() {
    local installed entry package flint=
    installed=$(dpkg-query -W -f '\n${db:Status-Status} ${Package} ${Version}' "${@%%:*}" \
        2>/dev/null) || true
    [[ $installed =~ $'\ninstalled libflint-dev '([^[:space:]]+) ]] && flint=${BASH_REMATCH[1]}
    for entry; do
        package=${entry%%:*}
        [[ $installed == *$'\n'"installed $package "* ]] && continue
        [[ $entry == *:* ]] && has "${entry#*:}" && continue
        [[ $package == libflint-arb-dev ]] && flint_holds_arb "$flint" && continue
        echo "$package"
    done
}

# Installs those of its arguments that are missing. Fails if some are missing afterwards.
install_packages() {
    local missing package wanted=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    is_debian || return 0
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0
    if [[ -n ${SILW_NO_INSTALL:-} ]] || { (($(id -u) != 0)) && ! has sudo; }; then
        say "packages are missing; as root: apt-get install ${missing[*]}"
        return 1
    fi
    (($(id -u) == 0)) || as_root=(sudo "${as_root[@]}")
    say "installing missing Debian packages: ${missing[*]}"
    # One unreachable source fails the update, and need not fail the installation.
    "${as_root[@]}" apt-get -q update >&2 </dev/null || true
    for package in "${missing[@]}"; do
        [[ $package == libflint-arb-dev ]] &&
            flint_holds_arb "$(LC_ALL=C apt-cache policy libflint-dev | sed -n 's/ *Candidate: //p')" &&
            continue
        wanted+=("$package")
    done
    "${as_root[@]}" apt-get -q -y --no-install-recommends --no-remove -o DPkg::Lock::Timeout=300 \
        install "${wanted[@]}" >&2 </dev/null && return
    say "could not install ${wanted[*]}"
    return 1
}
