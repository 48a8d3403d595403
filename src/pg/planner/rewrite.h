/*
 * Planner support that fuses nested operations, so that no set is built only
 * to be read once:
 *
 *	cardinality(a && b)		sliceset_intersect_count(a, b)
 *	a && b && c				sliceset_intersect_many(a, b, c)
 *	WHERE a && b			WHERE a &&& b
 *	nth((a || b) - c, 5)	sliceset_eval_nth('($1 || $2) - $3', 5, a, b, c)
 *
 * The planner simplifies inner calls first. A null set gives null before and
 * after, and arguments change their order only if none is volatile.
 */
#ifndef SLICING_PG_PLANNER_REWRITE_H
#define SLICING_PG_PLANNER_REWRITE_H

#include "pg/base/compat.h"

#include "nodes/nodes.h"

/* The answer to a support request for any of our functions, or NULL. */
Node *fuse_request(Node *request);

#endif
