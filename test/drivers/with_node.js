// node-postgres, which sends every parameter as text of no stated type.
"use strict";

const { isDeepStrictEqual } = require("node:util");
const { Client } = require("pg");

function check(what, actual, expected) {
  const passed = isDeepStrictEqual(actual, expected);
  console.log(`${passed ? "ok" : "not ok"} - node-postgres ${what}`);
  if (!passed) {
    console.log(`# got ${JSON.stringify(actual)}`);
    process.exitCode = 1;
  }
}

async function manualExample(client) {
  await client.query("INSERT INTO tags VALUES ($1, $2)", ["red", [7, 3, 4000000000]]);
  await client.query("UPDATE tags SET items = items + $1", [5]);
  const { rows } = await client.query(
    "SELECT items @> $1 AS found, (items && $2)::bigint[] AS common FROM tags",
    [4000000000, [3, 5, 9]],
  );
  const common = rows[0].common.map(Number);
  check("runs the manual's example", [rows[0].found, common], [true, [3, 5]]);
}

async function exercise(client) {
  // The first column of the first row, or else the SQLSTATE.
  const value = (text, parameter) =>
    client.query({ text, values: [parameter], rowMode: "array" }).then(
      (result) => result.rows[0][0],
      (error) => error.code,
    );
  const store = (members) => value("UPDATE tags SET items = $1 RETURNING items", members);
  const contains = (x) => value("SELECT items @> $1 FROM tags", x);

  check("refuses -1", await store([1, -1]), "22003");
  check("refuses a fraction", await store([1.5]), "22P02");
  check("stores an empty array", await store([]), "{}");
  check("stores JSON", await store(JSON.stringify([2, 1])), "{1,2}");
  check("stores BigInts", await store([4294967295n, 9n, 1n]), "{1,9,4294967295}");
  check("passes a member", [await contains(9), await contains(8)], [true, false]);
  check("passes a set", [await contains([1, 9]), await contains([1, 8])], [true, false]);
  check("reads an untyped -1 as a set", await contains(-1), "22003");
  check("asks about -1", await value("SELECT items @> $1::bigint FROM tags", -1), false);
  check("passes a bound", await value("SELECT next_geq(items, $1) FROM tags", 2), "9");
  check("removes a member", await value("SELECT items - $1 FROM tags", 9), "{1,4294967295}");
}

// 2^53 + 1 is the first integer that a Number rounds.
async function exerciseWide(client) {
  const members = [-(2n ** 63n), 2n ** 53n + 1n, 2n ** 63n - 1n];
  await client.query("CREATE TEMP TABLE posts (ids sliceset64)");
  await client.query("INSERT INTO posts VALUES ($1)", [members]);
  const { rows } = await client.query(
    "SELECT ids::bigint[], ids @> $1 AS has, ids @> $2 AS rounded, next_geq(ids, 0) FROM posts",
    [members[1], 2n ** 53n],
  );
  check("keeps 64-bit members", rows[0].ids.map(BigInt).map(String), members.map(String));
  check("tells neighbours apart", [rows[0].has, rows[0].rounded], [true, false]);
  check("reads a 64-bit member", rows[0].next_geq, "9007199254740993");
}

async function main() {
  const client = new Client();
  await client.connect();
  try {
    await client.query("CREATE TEMP TABLE tags (name text, items sliceset)");
    await manualExample(client);
    await exercise(client);
    await exerciseWide(client);
  } finally {
    await client.end();
  }
}

main();
