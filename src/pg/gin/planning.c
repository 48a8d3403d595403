/*
 * Chooses how a GIN index is searched for any of a set's members, and prices
 * it.
 *
 * The operator class never learns how many keys its index has, and the server
 * prices every walk as a hundred. So the index gets an estimator of ours, which
 * may also turn "s &&& q" into "s &&& ANY (pieces of q)" for the index alone.
 */
#include "pg/gin/gin.h"

#include <math.h>

#include "access/genam.h"
#include "access/gin.h"
#include "access/transam.h"
#include "catalog/pg_type_d.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/plancat.h"
#include "optimizer/restrictinfo.h"
#include "utils/index_selfuncs.h"
#include "utils/lsyscache.h"
#include "utils/spccache.h"

#include "pg/base/catalog.h"
#include "pg/storage/datum.h"

/* What it costs to pass a key, in operator calls. */
#define OPERATORS_PER_KEY 4.0

/* How many keys of a query each row that it finds is taken to have. */
#define KEYS_PER_ROW 8.0

/* Of a page that VACUUM has not counted. */
#define KEYS_PER_PAGE 200.0

/* Each lookup reads the pending list too, at this many keys' cost a page. */
#define KEYS_PER_PENDING_PAGE 100.0

/* A walk of so few is over too soon to guard against, for an unknown set. */
#define FEW_INDEX_KEYS 20000

static get_relation_info_hook_type next_relation_hook = NULL;

typedef struct IndexSize
{
	double keys;
	double key_pages;
	double max_lookups; /* that cost less than a walk of all the keys */
} IndexSize;

static IndexSize
measure_index(const IndexOptInfo *index)
{
	Relation relation = index_open(index->indexoid, NoLock);
	GinStatsData stats;
	IndexSize size;

	ginGetStats(relation, &stats);
	index_close(relation, NoLock);

	double new_pages =
		Max((double) index->pages - stats.nTotalPages - stats.nPendingPages, 0);

	size.keys = Max((double) stats.nEntries + new_pages * KEYS_PER_PAGE, 1);
	size.key_pages = Max(stats.nEntryPages + new_pages, 1);
	size.max_lookups =
		size.keys /
		(KEYS_PER_LOOKUP + stats.nPendingPages * KEYS_PER_PENDING_PAGE);
	return size;
}

static bool
is_our_column(const IndexOptInfo *index, int column)
{
	Oid type = index->opcintype[column];
	FmgrInfo function;

	if (type < FirstNormalObjectId)
		return false;

	Oid extract = get_opfamily_proc(index->opfamily[column], type, type,
									GIN_EXTRACTQUERY_PROC);

	if (!OidIsValid(extract))
		return false;
	fmgr_info(extract, &function);
	return function.fn_addr == sliceset_gin_extract_query ||
		   function.fn_addr == sliceset64_gin_extract_query;
}

static OpExpr *
key_of(const IndexClause *clause)
{
	return (OpExpr *) linitial_node(RestrictInfo, clause->indexquals)->clause;
}

/* The clause's strategy, or 0 if it is no plain condition on a set of ours. */
static int
strategy_of(const IndexOptInfo *index, const IndexClause *clause)
{
	if (!IsA(key_of(clause), OpExpr) || !is_our_column(index, clause->indexcol))
		return 0;
	return get_op_opfamily_strategy(key_of(clause)->opno,
									index->opfamily[clause->indexcol]);
}

/* The others are searched again for each piece, so each must be one key. */
static bool
can_repeat(const IndexPath *path, const IndexClause *split)
{
	ListCell *cell;

	foreach (cell, path->indexclauses)
		if (lfirst(cell) != split &&
			strategy_of(path->indexinfo, lfirst(cell)) < STRATEGY_HAS_INT2)
			return false;
	return true;
}

/* Paths share their clauses, so this makes a copy. */
static IndexClause *
with_key(PlannerInfo *root, const IndexClause *clause, Expr *key)
{
	IndexClause *copy = makeNode(IndexClause);
	RestrictInfo *restriction = make_simple_restrictinfo(root, key);

	restriction->norm_selec =
		clause_selectivity(root, (Node *) clause->rinfo, 0, JOIN_INNER, NULL);
	*copy = *clause;
	copy->indexquals = list_make1(restriction);
	return copy;
}

static IndexClause *
with_pieces(PlannerInfo *root, const IndexClause *clause, Expr *pieces)
{
	ScalarArrayOpExpr *key = makeNode(ScalarArrayOpExpr);

	key->opno = key_of(clause)->opno;
	key->opfuncid = get_opcode(key->opno);
	key->useOr = true;
	key->args = list_make2(linitial(key_of(clause)->args), pieces);
	key->location = -1;
	return with_key(root, clause, (Expr *) key);
}

static Expr *
make_varlena_constant(Oid type, Datum value)
{
	return (Expr *) makeConst(type, -1, InvalidOid, -1, value, false, false);
}

/* The pages are read in the order of their keys, as a bitmap scan's are. */
static Cost
cost_of_keys(const IndexOptInfo *index, const IndexSize *size, double keys,
			 double pages)
{
	double random;
	double sequential;

	get_tablespace_page_costs(index->reltablespace, &random, &sequential);
	return keys * OPERATORS_PER_KEY * cpu_operator_cost +
		   pages *
			   (random - (random - sequential) * sqrt(pages / size->key_pages));
}

/* If a set fills its span and still finds few rows, few keys lie there. */
static double
keys_spanned(PlannerInfo *root, const IndexPath *path,
			 const IndexClause *clause, const AnyView *set,
			 const IndexSize *size)
{
	double span = gin_span_of(set);
	double rows = clamp_row_est(
		path->indexinfo->tuples *
		clause_selectivity(root, (Node *) clause->rinfo, 0, JOIN_INNER, NULL));

	return Min(Min(span, size->keys),
			   rows * KEYS_PER_ROW * span / (double) set->cardinality);
}

/* A search for any member of a set. */
typedef struct Search
{
	IndexClause *run;	 /* what the index is given */
	IndexClause *priced; /* what the server prices, */
	Cost extra_cost;	 /* and what it then misses */
} Search;

static void
plan_known_set(Search *search, PlannerInfo *root, const IndexPath *path,
			   const Const *value)
{
	const IndexOptInfo *index = path->indexinfo;
	const IndexClause *clause = search->run;
	AnyView set = datum_get_set(value->constvalue);

	if (set.cardinality <= FEW_QUERY_KEYS)
		return;

	IndexSize size = measure_index(index);
	double spanned = keys_spanned(root, path, clause, &set, &size);
	double pages = size.key_pages * spanned / size.keys;

	if (gin_should_split(&set, size.max_lookups) && can_repeat(path, clause))
	{
		double lookups = (double) (set.cardinality - FEW_QUERY_KEYS);
		OpExpr *first = copyObject(key_of(clause));

		lsecond(first->args) =
			make_varlena_constant(value->consttype, gin_piece_of(&set, 0));
		search->priced = with_key(root, clause, &first->xpr);
		search->run = with_pieces(
			root, clause,
			make_varlena_constant(get_array_type(value->consttype),
								  gin_pieces_of(&set, value->consttype)));
		search->extra_cost =
			cost_of_keys(index, &size, lookups * KEYS_PER_LOOKUP,
						 pages * -expm1(-lookups / pages));
	}
	else if (gin_walks_for(&set))
		search->extra_cost = cost_of_keys(index, &size, spanned, pages);
}

static void
plan_hidden_set(Search *search, PlannerInfo *root, const IndexPath *path,
				Expr *set)
{
	IndexSize size = measure_index(path->indexinfo);
	Oid types[] = {exprType((Node *) set), INT8OID};

	if (size.keys <= FEW_INDEX_KEYS || size.max_lookups <= FEW_QUERY_KEYS ||
		!can_repeat(path, search->run))
		return;

	Oid function =
		find_prefixed_function(types[0], "gin_pieces", lengthof(types), types);
	Const *limit = makeConst(INT8OID, -1, InvalidOid, sizeof(int64),
							 Int64GetDatum((int64) size.max_lookups), false,
							 FLOAT8PASSBYVAL);

	if (OidIsValid(function))
		search->run = with_pieces(
			root, search->run,
			(Expr *) makeFuncExpr(function, get_array_type(types[0]),
								  list_make2(set, limit), InvalidOid,
								  InvalidOid, COERCE_EXPLICIT_CALL));
}

static Search
plan_search(PlannerInfo *root, const IndexPath *path, IndexClause *clause)
{
	Search search = {.run = clause, .priced = clause};
	int strategy = strategy_of(path->indexinfo, clause);

	if (strategy != STRATEGY_OVERLAPS && strategy != STRATEGY_CONTAINED)
		return search;

	Expr *set = lsecond(key_of(clause)->args);
	Expr *source = IsA(set, RelabelType) ? ((RelabelType *) set)->arg : set;

	/* Pieces leave the condition as a filter, which must compute no set. */
	if (IsA(source, Param) || IsA(source, Var))
		plan_hidden_set(&search, root, path, set);
	else if (IsA(set, Const) && !((Const *) set)->constisnull)
		plan_known_set(&search, root, path, (Const *) set);
	return search;
}

static void
estimate_index(PlannerInfo *root, IndexPath *path, double loop_count,
			   Cost *startup_cost, Cost *total_cost, Selectivity *selectivity,
			   double *correlation, double *pages)
{
	List *run = NIL;
	List *priced = NIL;
	Cost extra_cost = 0;
	ListCell *cell;

	foreach (cell, path->indexclauses)
	{
		Search search = plan_search(root, path, lfirst(cell));

		run = lappend(run, search.run);
		priced = lappend(priced, search.priced);
		extra_cost += search.extra_cost;
	}
	path->indexclauses = priced;
	gincostestimate(root, path, loop_count, startup_cost, total_cost,
					selectivity, correlation, pages);
	path->indexclauses = run;
	*startup_cost += extra_cost;
	*total_cost += extra_cost;
}

static void
open_table(PlannerInfo *root, Oid table, bool has_children, RelOptInfo *rel)
{
	ListCell *cell;

	if (next_relation_hook != NULL)
		next_relation_hook(root, table, has_children, rel);
	foreach (cell, rel->indexlist)
	{
		IndexOptInfo *index = lfirst(cell);

		if (index->amcostestimate != gincostestimate || index->hypothetical)
			continue;
		for (int column = 0; column < index->nkeycolumns; column++)
			if (is_our_column(index, column))
				index->amcostestimate = estimate_index;
	}
}

void
gin_planning_install(void)
{
	next_relation_hook = get_relation_info_hook;
	get_relation_info_hook = open_table;
}
