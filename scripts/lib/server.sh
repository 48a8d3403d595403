# shellcheck shell=bash
# Throwaway servers that leave the system's PostgreSQL alone.
#
# PostgreSQL finds its files relative to its own executable. A copy of its tree
# under SCRATCH, with the extension installed into the copy, is a whole server.

# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

server_major() {
	"$PG_CONFIG" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/'
}

# copy_server_tree TREE: copies the server of PG_CONFIG, less any slicing.
copy_server_tree() {
	local tree=$1 bindir pkglibdir sharedir
	[[ -f $("$PG_CONFIG" --pgxs 2>/dev/null) ]] ||
		die "no server development files found through \"$PG_CONFIG\":" \
			"run \"make packages\" or set PG_CONFIG"
	bindir=$("$PG_CONFIG" --bindir)
	pkglibdir=$("$PG_CONFIG" --pkglibdir)
	sharedir=$("$PG_CONFIG" --sharedir)
	[[ -x $bindir/postgres ]] ||
		die "no server in $bindir: run \"make packages\" or set PG_CONFIG"

	mkdir -p "$tree$bindir" "$tree$pkglibdir" "$tree$sharedir"
	cp -L "$bindir"/{postgres,initdb,psql,pgbench,createdb,dropdb,vacuumdb,pg_*} \
		"$tree$bindir"
	find "$pkglibdir/" -mindepth 1 -maxdepth 1 ! -name bitcode ! -xtype l \
		-exec cp -RL -t "$tree$pkglibdir" {} +
	cp -RL "$sharedir/." "$tree$sharedir"
	rm -f "$tree$pkglibdir/slicing.so" "$tree$sharedir"/extension/slicing[._-]*
}

# Makes SCRATCH, puts a server tree without the extension in SERVER_TREE, and
# points PATH at it.
prepare_bare_server() {
	# Nothing in the caller's environment may lead to another server.
	unset "${!PGHOST@}" "${!PGSERVICE@}" "${!PGSSL@}" PGPORT PGUSER PGDATABASE \
		PGDATA PGPASSWORD PGOPTIONS PGCLUSTER PGTARGETSESSIONATTRS
	make_scratch
	SERVER_TREE=$SCRATCH/tree
	copy_server_tree "$SERVER_TREE"
	give_to_server_user "$SERVER_TREE"
	# The copy has a pg_config too, but no headers to build with.
	PG_CONFIG=$(realpath -s "$(command -v "$PG_CONFIG")")
	PATH=$SERVER_TREE$("$PG_CONFIG" --bindir):$PATH
}

# The same, with the extension built and installed.
prepare_server() {
	prepare_bare_server
	mkdir -p "$PROJECT_ROOT/build"
	{
		flock 9
		quietly project_make -j"$JOBS" install DESTDIR="$SERVER_TREE" 9>&- ||
			die "the extension did not build"
	} 9>"$PROJECT_ROOT/build/install.lock"
	give_to_server_user "$SERVER_TREE"
}

random_hex() {
	od -An -N"$1" -tx1 /dev/urandom | tr -d ' \n'
}

# start_cluster NAME: starts a new cluster and points libpq's variables at it.
#
# SERVER_SETTINGS holds more lines for postgresql.conf. SERVER_TCP=1 adds a
# loopback port, behind PGPASSWORD since any local user can reach it.
start_cluster() {
	local data=$SCRATCH/$1 attempt
	export PGHOST=$SCRATCH PGUSER=postgres PGDATABASE=postgres
	export PGPASSWORD=${PGPASSWORD:-$(random_hex 16)} SERVER_LOG=$data.log

	printf '%s\n' "$PGPASSWORD" >"$SCRATCH/password"
	give_to_server_user "$SCRATCH/password"
	quietly as_server_user env LC_ALL=C initdb --pgdata="$data" --no-sync \
		--username=postgres --pwfile="$SCRATCH/password" --encoding=UTF8 \
		--locale=C --auth-local=trust --auth-host=scram-sha-256
	cat >>"$data/postgresql.conf" <<-END
		unix_socket_directories = '$SCRATCH'
		listen_addresses = '${SERVER_TCP:+127.0.0.1}'
		fsync = off
		${SERVER_SETTINGS:-}
	END

	# Only binding a port tells whether it is free.
	for attempt in 1 2 3 4 5; do
		export PGPORT=$((20000 + RANDOM % 12000))
		: | as_server_user tee "$SERVER_LOG"
		as_server_user pg_ctl start --pgdata="$data" --log="$SERVER_LOG" \
			</dev/null &>/dev/null && return
		grep -qE 'could not bind|already exists' "$SERVER_LOG" || break
	done
	cat "$SERVER_LOG" >&2
	die "the server did not start (attempt $attempt)"
}

# Fails, and shows why, if a server process has crashed.
check_server_log() {
	! grep -E -A2 'was terminated by signal|^TRAP:|PANIC:' "$SERVER_LOG" >&2
}

# Keeps the server's log as build/NAME.log.
keep_server_log() {
	cat "$SERVER_LOG" >"$PROJECT_ROOT/build/$1.log"
}
