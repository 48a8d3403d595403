#include "pg/member_scan/stand_in.h"
#include "pg/planner/rewrite.h"

/*
 * The support function of the membership tests.
 *
 * The planner calls it while it simplifies the query. That loads the library,
 * so the hooks are in place in time for a session's first query too.
 */
SQL_FUNCTION(sliceset_member_support)
{
	Node *request = (Node *) PG_GETARG_POINTER(0);

	if (IsA(request, SupportRequestIndexCondition))
		PG_RETURN_POINTER(
			stand_in_conditions((SupportRequestIndexCondition *) request));
	PG_RETURN_POINTER(fuse_request(request));
}
