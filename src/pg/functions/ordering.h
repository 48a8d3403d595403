/* The SQL functions behind a type's comparison operators. */
#ifndef SLICING_PG_FUNCTIONS_ORDERING_H
#define SLICING_PG_FUNCTIONS_ORDERING_H

#include "pg/base/compat.h"

#define DEFINE_TEST(name, condition)                                           \
	SQL_FUNCTION(name)                                                         \
	{                                                                          \
		PG_RETURN_BOOL(condition);                                             \
	}

/* Defines prefix_lt, _le, _gt, _ge and _cmp from int order(fcinfo). */
#define DEFINE_ORDERING(prefix, order)                                         \
	DEFINE_TEST(prefix##_lt, order(fcinfo) < 0)                                \
	DEFINE_TEST(prefix##_le, order(fcinfo) <= 0)                               \
	DEFINE_TEST(prefix##_gt, order(fcinfo) > 0)                                \
	DEFINE_TEST(prefix##_ge, order(fcinfo) >= 0)                               \
	SQL_FUNCTION(prefix##_cmp)                                                 \
	{                                                                          \
		PG_RETURN_INT32(order(fcinfo));                                        \
	}

#endif
