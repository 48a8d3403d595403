#include "facets/table/dependencies.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/objectaddress.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_proc_d.h"
#include "catalog/pg_ts_config_d.h"
#include "utils/fmgroids.h"
#include "utils/formatting.h"

/* The object, and for a dictionary the configurations that have it. */
static List *
with_configurations(Oid catalog_oid, Oid object)
{
	Relation catalog = table_open(DependRelationId, AccessShareLock);
	List *changed = list_make1_oid(object);
	ScanKeyData keys[2];

	ScanKeyInit(&keys[0], Anum_pg_depend_refclassid, BTEqualStrategyNumber,
				F_OIDEQ, ObjectIdGetDatum(catalog_oid));
	ScanKeyInit(&keys[1], Anum_pg_depend_refobjid, BTEqualStrategyNumber,
				F_OIDEQ, ObjectIdGetDatum(object));

	SysScanDesc scan = systable_beginscan(catalog, DependReferenceIndexId, true,
										  NULL, 2, keys);

	for (HeapTuple tuple; (tuple = systable_getnext(scan)) != NULL;)
		if (((Form_pg_depend) GETSTRUCT(tuple))->classid == TSConfigRelationId)
			changed = lappend_oid(changed,
								  ((Form_pg_depend) GETSTRUCT(tuple))->objid);
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return changed;
}

static bool
mentions(const char *body, const char *name)
{
	return strstr(asc_tolower(body, strlen(body)),
				  asc_tolower(name, strlen(name))) != NULL;
}

/* A body in a string has to name the object, and its schema unless built in. */
static bool
may_use_in_text_search(const Source *source, ObjectAddress object)
{
	Oid schema = get_object_namespace(&object);
	List *names;
	List *unused;
	ListCell *cell;

	(void) getObjectIdentityParts(&object, &names, &unused, false);
	if (isAnyTempNamespace(schema))
		return false;
	foreach (cell, source->bodies)
		if (mentions(lfirst(cell), llast(names)) &&
			(schema == PG_CATALOG_NAMESPACE ||
			 mentions(lfirst(cell), linitial(names))))
			return true;
	return source->takes_any_configuration;
}

bool
depends_on(const Source *source, Oid catalog, Oid changed)
{
	ListCell *cell;

	foreach (cell, with_configurations(catalog, changed))
	{
		ObjectAddress object = {
			foreach_current_index(cell) == 0 ? catalog : TSConfigRelationId,
			lfirst_oid(cell), 0};

		if (list_member_oid(source->used, object.objectId) ||
			(catalog != ProcedureRelationId &&
			 may_use_in_text_search(source, object)))
			return true;
	}
	return false;
}

bool
escapes_fingerprint(Node *statement)
{
	ListCell *cell;

	if (!IsA(statement, CreateFunctionStmt))
		return IsA(statement, AlterTSConfigurationStmt) ||
			   IsA(statement, AlterTSDictionaryStmt);

	const CreateFunctionStmt *function = (CreateFunctionStmt *) statement;
	bool has_parsed_part = function->sql_body != NULL;

	foreach (cell, function->parameters)
		has_parsed_part |=
			lfirst_node(FunctionParameter, cell)->defexpr != NULL;
	return function->replace && has_parsed_part;
}
