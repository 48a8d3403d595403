#include "facets/base/objects.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_type.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/base/catalog.h"

const char *const trigger_function_names[] = {"declare_fields", "follow_rows",
											  "follow_truncate"};
static const char *const store_names[] = {"manifests", "queue", "blocks",
										  "survivors"};

static Objects known;
static bool is_known = false;

static void
forget_objects(Datum unused, Oid relation)
{
	is_known &= OidIsValid(relation);
	for (int store = 0; store < STORE_COUNT; store++)
		is_known &=
			relation != known.stores[store] && relation != known.indexes[store];
}

static Oid
schema_of_extension(const char *name)
{
	Relation catalog = table_open(ExtensionRelationId, AccessShareLock);
	ScanKeyData key;

	ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber,
				F_NAMEEQ, CStringGetDatum(name));

	SysScanDesc scan =
		systable_beginscan(catalog, ExtensionNameIndexId, true, NULL, 1, &key);
	HeapTuple tuple = systable_getnext(scan);
	Oid schema = tuple == NULL
					 ? InvalidOid
					 : ((Form_pg_extension) GETSTRUCT(tuple))->extnamespace;

	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return schema;
}

static bool
find_objects(Objects *found)
{
	bool is_whole = true;

	found->schema = schema_of_extension("slicing_facets");
	if (!OidIsValid(found->schema))
		return false;
	found->uint4_type =
		GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum("uint4"),
						ObjectIdGetDatum(schema_of_extension("slicing")));
	for (int store = 0; store < STORE_COUNT; store++)
	{
		found->stores[store] =
			get_relname_relid(store_names[store], found->schema);
		found->indexes[store] = get_relname_relid(
			psprintf("%s_index", store_names[store]), found->schema);
		is_whole &= OidIsValid(found->stores[store]) &&
					OidIsValid(found->indexes[store]);
	}
	for (int role = 0; role < TRIGGER_ROLE_COUNT; role++)
	{
		found->trigger_functions[role] = find_function_in(
			found->schema, trigger_function_names[role], 0, NULL);
		is_whole &= OidIsValid(found->trigger_functions[role]);
	}
	return is_whole;
}

bool
objects_exist(void)
{
	static bool is_listening = false;

	if (!is_listening)
		CacheRegisterRelcacheCallback(forget_objects, 0);
	is_listening = true;
	if (!is_known)
		is_known = find_objects(&known);
	return is_known;
}

const Objects *
objects(void)
{
	if (!objects_exist())
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("extension \"%s\" is not installed whole",
					   "slicing_facets"));
	return &known;
}
