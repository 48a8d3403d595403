\echo Use "CREATE EXTENSION slicing" to load this file. \quit

-- The extension is trusted, so this script runs as a superuser in a schema
-- that somebody else may control. It is plain DDL, and every reference to a
-- function or an operator matches its argument types exactly.

