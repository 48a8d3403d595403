# shellcheck shell=bash
# Minimal Debian systems to run the project in. They need root.

# The address from which this machine's apt takes Debian's main archive.
debian_mirror() {
	# shellcheck disable=SC2016 # apt-get expands the field.
	apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# Says why no root can be made here, or nothing if one can.
debian_root_obstacle() {
	if ! is_root; then
		echo "needs root"
	elif ! unshare --mount --pid --fork true 2>/dev/null; then
		echo "needs mount namespaces"
	elif [[ -z $(debian_mirror 2>/dev/null) ]]; then
		echo "apt has no Debian mirror"
	fi
}

# use_debian_root SUITE: sets DEBIAN_ROOT, which is made once and then kept in
# build/debian. It starts with make, and with neither compiler nor PostgreSQL.
use_debian_root() {
	local settings
	DEBIAN_ROOT=$PROJECT_ROOT/build/debian/$1
	[[ ! -d $DEBIAN_ROOT ]] || return 0

	note "Making a Debian $1 root in build/debian"
	settings=$(apt-config dump | grep -iE '^Acquire::(Check-|https?::Proxy)' || true)
	rm -rf --one-file-system "$DEBIAN_ROOT.partial"
	mkdir -p "${DEBIAN_ROOT%/*}"
	quietly unshare --mount mmdebstrap --variant=apt --include=make \
		${settings:+"--aptopt=$settings"} \
		"$1" "$DEBIAN_ROOT.partial" "$(debian_mirror)"
	mv "$DEBIAN_ROOT.partial" "$DEBIAN_ROOT"
}

# Runs a command in the root's /project. Its mounts and processes end with it.
in_debian_root() {
	# shellcheck disable=SC2016 # The inner shell expands its arguments.
	unshare --mount --pid --fork --kill-child bash -ec '
		mount -t proc proc "$0/proc"
		mount --rbind /dev "$0/dev"
		exec chroot "$0" env -i -C /project HOME=/root LANG=C.UTF-8 \
			PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"' "$DEBIAN_ROOT" "$@"
}
