"""psycopg 3, with text and with binary parameters and results."""

import sys

import psycopg

failures = []


def check(what, actual, expected):
    passed = actual == expected
    print(f"{'ok' if passed else 'not ok'} - psycopg {what}")
    if not passed:
        print(f"# got {actual!r:.200}")
        failures.append(what)


def manual_example(conn):
    conn.execute("INSERT INTO tags VALUES (%s, %s)", ["red", [7, 3, 4000000000]])
    conn.execute("UPDATE tags SET items = items + %s", [5])
    found, common = conn.execute(
        "SELECT items @> %s, (items && %s::sliceset)::bigint[] FROM tags",
        [4000000000, [3, 5, 9]],
    ).fetchone()
    check("runs the manual's example", (found, common), (True, [3, 5]))


def sqlstate_of(run):
    try:
        run()
    except psycopg.Error as error:
        return error.sqlstate
    return None


def exercise(conn, mode, mark):
    cursor = conn.cursor(binary=mode == "binary")

    def run(query, *parameters):
        return cursor.execute(query.replace("?", mark), parameters)

    def value(query, *parameters):
        return run(query, *parameters).fetchone()[0]

    def store(members):
        run("DELETE FROM tags")
        run("INSERT INTO tags VALUES ('t', ?)", members)

    lists = {
        "an empty list": [],
        "a smallint list": [3, 1, 3],
        "an integer list": [70000, 0],
        "a long list": list(range(300000, 0, -7)),
        "a bigint list": [2**32 - 1, 5, 70000],
    }
    for name, members in lists.items():
        store(members)
        stored = value("SELECT items::bigint[] FROM tags")
        check(f"{mode} stores {name}", stored, sorted(set(members)))

    members = [5, 70000, 2**32 - 1]
    probes = members + [6, -1, 2**32]
    found = [x for x in probes if value("SELECT items @> ? FROM tags", x)]
    check(f"{mode} passes members", found, members)
    after = value("SELECT next_geq(items, ?) FROM tags", 6)
    check(f"{mode} passes a bound", after, 70000)
    rest = value("SELECT (items - ?::sliceset)::bigint[] FROM tags", [5, 6])
    check(f"{mode} passes a set", rest, members[1:])
    rows = run("SELECT unnest(items) FROM tags").fetchall()
    check(f"{mode} reads rows", rows, [(x,) for x in members])
    check(f"{mode} refuses -1", sqlstate_of(lambda: store([1, -1])), "22003")
    check(f"{mode} refuses None", sqlstate_of(lambda: store([1, None])), "22004")

    wide = [-(2**63), -1, 2**53 + 1, 2**63 - 1]
    listed = value("SELECT ?::sliceset64::bigint[]", wide[::-1])
    check(f"{mode} keeps 64-bit members", listed, wide)
    after = value("SELECT next_geq(?::sliceset64, ?)", wide, 2**53)
    check(f"{mode} passes a 64-bit bound", after, 2**53 + 1)


def exercise_raw_values(conn):
    text = conn.execute("SELECT %s::sliceset", ["{3, 1..2}"]).fetchone()[0]
    check("passes and reads the text form", text, "{1,2,3}")

    class Stored(bytes):
        pass

    class StoredDumper(psycopg.adapt.Dumper):
        format = psycopg.pq.Format.BINARY
        oid = psycopg.types.TypeInfo.fetch(conn, "sliceset").oid

        def dump(self, obj):
            return bytes(obj)

    conn.adapters.register_dumper(Stored, StoredDumper)
    cursor = conn.cursor(binary=True)

    def members_of(stored):
        query = "SELECT %b::bigint[]"
        return cursor.execute(query, [Stored(stored)]).fetchone()[0]

    stored = bytes(cursor.execute("SELECT '{1,70000}'::sliceset").fetchone()[0])
    check("sends back the binary form", members_of(stored), [1, 70000])
    cut = sqlstate_of(lambda: members_of(stored[:-1]))
    check("cannot send a truncated binary form", cut, "22P03")


with psycopg.connect(autocommit=True) as connection:
    connection.execute("CREATE TEMP TABLE tags (name text, items sliceset)")
    manual_example(connection)
    exercise(connection, "text", "%t")
    exercise(connection, "binary", "%b")
    exercise_raw_values(connection)
sys.exit(1 if failures else 0)
