#include "pg/member_scan/cells.h"

#include "catalog/partition.h"
#include "common/hashfn.h"
#include "nodes/nodeFuncs.h"
#include "partitioning/partbounds.h"
#include "utils/fmgrprotos.h"
#include "utils/typcache.h"

#include "pg/base/integer_oids.h"
#include "pg/member_scan/clause.h"

KeyKind
partition_key_kind(const RelOptInfo *rel, Expr *member)
{
	PartitionScheme scheme = rel->part_scheme;
	Oid type = exprType((Node *) member);

	if (IsA(member, RelabelType))
		member = ((RelabelType *) member)->arg;
	if (scheme == NULL || rel->nparts <= 0 ||
		!equal(member, linitial(rel->partexprs[0])))
		return KEY_OTHER;
	if (scheme->partopcintype[0] != type)
		return KEY_UNKNOWN;
	if (scheme->strategy != PARTITION_STRATEGY_HASH)
		return scheme->partopfamily[0] == natural_family(type) ? KEY_ORDERED
															   : KEY_UNKNOWN;
	if (scheme->partnatts > 1)
		return KEY_OTHER;
	return scheme->partopfamily[0] ==
				   lookup_type_cache(type, TYPECACHE_HASH_OPFAMILY)->hash_opf
			   ? KEY_HASHED
			   : KEY_UNKNOWN;
}

typedef struct CellList
{
	const RelOptInfo *rel;
	Cell *cells;
	int count;
} CellList;

/* A negative partition stands for the default one, if there is any. */
static void
add_cell(CellList *list, int64 low, int64 high, int partition)
{
	if (partition < 0)
		partition = list->rel->boundinfo->default_index;
	if (partition >= 0 && low <= high)
		list->cells[list->count++] = (Cell){{low, high}, partition};
}

static int64
bound_value(const RelOptInfo *rel, int position)
{
	PartitionBoundInfo bounds = rel->boundinfo;

	if (bounds->kind != NULL &&
		bounds->kind[position][0] != PARTITION_RANGE_DATUM_VALUE)
		return bounds->kind[position][0] == PARTITION_RANGE_DATUM_MINVALUE
				   ? PG_INT64_MIN
				   : PG_INT64_MAX;
	return member_type_value(rel->part_scheme->partopcintype[0],
							 bounds->datums[position][0]);
}

/* A partition's index stands beside its upper bound. */
static void
add_ranges(CellList *list)
{
	PartitionBoundInfo bounds = list->rel->boundinfo;
	bool shares_borders = list->rel->part_scheme->partnatts > 1;
	int64 low = PG_INT64_MIN;

	for (int i = 0; i < bounds->ndatums; i++)
	{
		int64 end = bound_value(list->rel, i);

		if (bounds->kind[i][0] == PARTITION_RANGE_DATUM_MINVALUE)
			continue;
		if (bounds->kind[i][0] == PARTITION_RANGE_DATUM_MAXVALUE)
		{
			add_cell(list, low, end, bounds->indexes[i]);
			return;
		}
		if (shares_borders)
			add_cell(list, low, end, bounds->indexes[i]);
		else if (end > low)
			add_cell(list, low, end - 1, bounds->indexes[i]);
		low = end;
	}
	add_cell(list, low, PG_INT64_MAX, -1);
}

static void
add_lists(CellList *list)
{
	PartitionBoundInfo bounds = list->rel->boundinfo;
	int64 low = PG_INT64_MIN;

	for (int i = 0; i < bounds->ndatums; i++)
	{
		int64 value = bound_value(list->rel, i);

		if (value > low)
			add_cell(list, low, value - 1, -1);
		add_cell(list, value, value, bounds->indexes[i]);
		if (value == PG_INT64_MAX)
			return;
		low = value + 1;
	}
	add_cell(list, low, PG_INT64_MAX, -1);
}

Cell *
partition_cells(const RelOptInfo *rel, int *count)
{
	CellList list = {
		.rel = rel,
		.cells = palloc((2 * rel->boundinfo->ndatums + 1) * sizeof(Cell))};

	if (rel->part_scheme->strategy == PARTITION_STRATEGY_LIST)
		add_lists(&list);
	else
		add_ranges(&list);
	*count = list.count;
	return list.cells;
}

/* Equal values hash alike in all the integer types. */
int
partition_remainder(int64 value, int modulus)
{
	Datum hash = DirectFunctionCall2(hashint8extended, Int64GetDatum(value),
									 UInt64GetDatum(HASH_PARTITION_SEED));

	return (int) (hash_combine64(0, DatumGetUInt64(hash)) % modulus);
}
