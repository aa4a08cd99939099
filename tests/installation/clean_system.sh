#!/usr/bin/env bash
# Usage: clean_system.sh [MIRROR]
# Follows the README as an ordinary user of a new Debian 12, made by debootstrap in a temporary folder, on a clone of the
# last commit. Then deletes the clone, and runs the profile's copy and the Debian package.
# A compiler cache named by CCACHE_DIR is copied in, to shorten the build.
set -euo pipefail

((EUID == 0)) || exec sudo --preserve-env=AEROFUSE_JOBS,CCACHE_DIR "$0" "$@"
repository=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../..
system=$(mktemp -d)
trap 'rm -rf --one-file-system "$system"' EXIT
chmod 755 "$system"

# The mounts exist for this command alone.
inside() {
    # shellcheck disable=SC2016
    unshare --mount sh -c 'mount -t proc proc "$0/proc" && exec chroot "$0" "$@"' "$system" \
        env -i PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive "$@"
}
as_user() {
    echo "== $1"
    inside runuser -u user -- env ${AEROFUSE_JOBS:+"AEROFUSE_JOBS=$AEROFUSE_JOBS"} bash -euo pipefail -c "cd; $1"
}

debootstrap --variant=minbase --include=sudo,git,locales bookworm "$system" "$@"
cp /etc/hosts "$system/etc/hosts"
inside localedef -i de_DE -f UTF-8 de_DE.UTF-8
inside useradd --create-home user
echo 'user ALL=(ALL) NOPASSWD: ALL' >"$system/etc/sudoers.d/user"
git -c safe.directory='*' clone --quiet --bare --no-local "$repository" "$system/home/user/aerofuse.git"
[[ -z ${CCACHE_DIR:-} ]] || cp -r "$CCACHE_DIR" "$system/home/user/.ccache"
inside chown -R user /home/user

as_user 'git clone file:///home/user/aerofuse.git "mein Aerofuse"'
as_user 'cd "mein Aerofuse" && ./run demo && ./run package'
mv "$system/etc/sudoers.d/user" "$system/sudoers"
as_user 'cd "mein Aerofuse" && ./run install && cp build/*.deb tests/installation/simulate_and_fuse.sh ~'
mv "$system/sudoers" "$system/etc/sudoers.d/user"
as_user 'rm -rf "mein Aerofuse" aerofuse.git'
as_user './simulate_and_fuse.sh plain >expected'
in_german='LC_ALL=de_DE.UTF-8 ./simulate_and_fuse.sh "größere Übung" | diff - expected && rm -r "größere Übung"'
as_user "$in_german"

# The package must bring all that it needs, so whatever was installed for the build goes first.
as_user 'rm -rf .local'
inside sh -c 'apt-mark showmanual | xargs apt-mark auto >/dev/null && apt-mark manual sudo locales'
inside apt-get -qq autoremove --yes -o APT::AutoRemove::RecommendsImportant=false \
    -o APT::AutoRemove::SuggestsImportant=false >/dev/null
as_user '! command -v qgis && ! command -v g++'
as_user 'sudo DEBIAN_FRONTEND=noninteractive apt-get -qq install --yes --no-install-recommends ./aerofuse_*.deb'
as_user 'QT_QPA_PLATFORM=offscreen qgis_process.bin plugins enable aerofuse'
as_user "$in_german"
as_user 'sudo python3 -m compileall -q /usr/share/qgis/python/plugins/aerofuse && sudo apt-get -qq remove --yes aerofuse'
as_user '[ ! -e /usr/share/qgis/python/plugins/aerofuse ]'
echo "The README's commands and both installations work on a clean system."
