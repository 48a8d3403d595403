\echo Use "CREATE EXTENSION slicing" to load this file. \quit
@update 1.1.0
\echo Use "ALTER EXTENSION slicing UPDATE" to load this file. \quit
@end
@since 1.1.0

-- The extension is trusted, so this script runs as a superuser in a schema
-- that somebody else may control. It is plain DDL, and every reference to a
-- function or an operator matches its argument types exactly.

@end
@update 1.1.0
COMMENT ON EXTENSION slicing IS 'compressed sets of 32-bit and 64-bit integers';

@end
