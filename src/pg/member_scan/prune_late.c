/*
 * Has the executor prune partitions by a set that is a parameter.
 *
 * It prunes by comparisons alone. So the parent is given one more condition,
 * "key = a OR key = b OR ...", whose values are one member of the set from each
 * partition that has any. No row is ever tested against it: the children have
 * their conditions by then, and the parent's serve only for pruning.
 *
 * The condition reaches every level of the tree, so it must name a member for
 * each stretch of values that any level tells apart.
 */
#include "pg/member_scan/hooks.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/appendinfo.h"
#include "optimizer/cost.h"
#include "optimizer/restrictinfo.h"
#include "partitioning/partbounds.h"
#include "utils/typcache.h"

#include "pg/base/catalog.h"
#include "pg/member_scan/cells.h"
#include "pg/member_scan/clause.h"
#include "pg/storage/datum.h"

/* With more, pruning would cost more than the scans that it saves. */
#define MAX_SAMPLES_PER_PARTITION 8

/* Finding a partition's member takes about so many steps. */
#define MAX_SAMPLED_MODULUS 100000

/* What the levels of a tree of partitions do with one expression. */
typedef struct KeyUse
{
	List *starts; /* of stretches, as bigint constants */
	int modulus;  /* that those of all hashed levels divide, or 0 */
	bool has_odd_moduli;
	bool is_unknown;
	int levels; /* each of which gets its own copy of the condition */
	int partitions;
} KeyUse;

static void
add_start(KeyUse *use, int64 value)
{
	use->starts = lappend(use->starts, make_member_constant(INT8OID, value));
}

static void
add_ordered_level(KeyUse *use, const RelOptInfo *rel)
{
	int count;
	Cell *cells = partition_cells(rel, &count);

	for (int i = 0; i < count; i++)
	{
		MemberRange values = cells[i].values;

		/* NULL in a later column sends a row of any cell to the default one. */
		if (rel->part_rels[cells[i].partition] == NULL &&
			rel->part_scheme->partnatts == 1)
			continue;
		add_start(use, values.low);

		/* The later columns may keep the border's value out of this cell. */
		if (rel->part_scheme->partnatts > 1 && values.low < values.high)
			add_start(use, values.low + 1);
	}
}

static void
add_hashed_level(KeyUse *use, int modulus)
{
	int smaller = Min(use->modulus, modulus);

	use->modulus = Max(use->modulus, modulus);
	use->has_odd_moduli |= smaller > 0 && use->modulus % smaller != 0;
}

static void
add_levels(KeyUse *use, PlannerInfo *root, const RelOptInfo *rel, Expr *member)
{
	KeyKind kind = partition_key_kind(rel, member);
	ListCell *cell;

	check_stack_depth();
	if (kind == KEY_ORDERED)
		add_ordered_level(use, rel);
	else if (kind == KEY_HASHED)
		add_hashed_level(use, rel->boundinfo->nindexes);
	use->is_unknown |= kind == KEY_UNKNOWN;
	use->levels++;
	use->partitions += Max(rel->nparts, 1);

	foreach (cell, root->append_rel_list)
	{
		AppendRelInfo *link = lfirst(cell);
		RelOptInfo *child = root->simple_rel_array[link->child_relid];

		if (link->parent_relid == rel->relid && child != NULL &&
			root->simple_rte_array[link->child_relid]->inh)
			add_levels(use, root, child,
					   (Expr *) adjust_appendrel_attrs(root, (Node *) member, 1,
													   &link));
	}
}

static Expr *
make_sample(Oid function, List *arguments)
{
	return (Expr *) makeFuncExpr(function, INT8OID, arguments, InvalidOid,
								 InvalidOid, COERCE_EXPLICIT_CALL);
}

/* Hashed levels would prune by "=" too, but ignore a pair of inequalities. */
static List *
ordered_arms(const KeyUse *use, Expr *member, Expr *set)
{
	Oid family = natural_family(exprType((Node *) member));
	Oid types[] = {exprType((Node *) set), INT8OID};
	Oid function =
		find_our_function(types[0], "next_geq", lengthof(types), types);
	List *arms = NIL;
	ListCell *cell;

	if (!OidIsValid(function))
		return NIL;
	foreach (cell, use->starts)
	{
		Expr *sample = make_sample(function, list_make2(set, lfirst(cell)));
		Expr *arm =
			make_comparison(family, BTEqualStrategyNumber, member, sample);

		if (arm == NULL)
			return NIL;
		if (use->modulus > 0)
			arm = make_andclause(
				list_make2(make_comparison(family, BTGreaterEqualStrategyNumber,
										   member, sample),
						   make_comparison(family, BTLessEqualStrategyNumber,
										   member, sample)));
		arms = lappend(arms, arm);
	}
	return arms;
}

static List *
hashed_arms(int modulus, Expr *member, Expr *set)
{
	Oid family =
		lookup_type_cache(exprType((Node *) member), TYPECACHE_HASH_OPFAMILY)
			->hash_opf;
	Oid types[] = {exprType((Node *) set), INT4OID, INT4OID};
	Oid function = find_prefixed_function(types[0], "partition_member",
										  lengthof(types), types);
	List *arms = NIL;

	if (!OidIsValid(function))
		return NIL;
	for (int remainder = 0; remainder < modulus; remainder++)
	{
		Expr *sample = make_sample(
			function, list_make3(set, make_member_constant(INT4OID, modulus),
								 make_member_constant(INT4OID, remainder)));
		Expr *arm =
			make_comparison(family, HTEqualStrategyNumber, member, sample);

		if (arm == NULL)
			return NIL;
		arms = lappend(arms, arm);
	}
	return arms;
}

static Expr *
compare_with_end(Expr *member, Expr *set, const char *search, int64 from,
				 StrategyNumber strategy)
{
	Oid types[] = {exprType((Node *) set), INT8OID};
	Oid function = find_our_function(types[0], search, lengthof(types), types);

	if (!OidIsValid(function))
		return NULL;
	return make_comparison(
		natural_family(exprType((Node *) member)), strategy, member,
		make_sample(function,
					list_make2(set, make_member_constant(INT8OID, from))));
}

/* This prunes less, but is true of every row and costs next to nothing. */
static Expr *
between_ends(Expr *member, Expr *set)
{
	Expr *low = compare_with_end(member, set, "next_geq", PG_INT64_MIN,
								 BTGreaterEqualStrategyNumber);
	Expr *high = compare_with_end(member, set, "prev_leq", PG_INT64_MAX,
								  BTLessEqualStrategyNumber);

	return low != NULL && high != NULL ? make_andclause(list_make2(low, high))
									   : NULL;
}

typedef struct Parent
{
	PlannerInfo *root;
	const RelOptInfo *rel;
} Parent;

static Expr *
sample_test(Expr *test, void *context)
{
	const Parent *parent = context;
	Expr *member = tested_member(test);
	Expr *set = tested_set(test);
	KeyUse use = {0};

	if (!IsA(set, Param))
		return NULL;
	add_levels(&use, parent->root, parent->rel, member);

	int count = use.starts != NIL ? list_length(use.starts) : use.modulus;

	if (count == 0)
		return NULL;
	if (use.is_unknown ||
		(double) count * use.levels >
			(double) MAX_SAMPLES_PER_PARTITION * use.partitions ||
		(use.starts == NIL &&
		 (use.has_odd_moduli || use.modulus > MAX_SAMPLED_MODULUS)))
		return between_ends(member, set);

	List *arms = use.starts != NIL ? ordered_arms(&use, member, set)
								   : hashed_arms(use.modulus, member, set);

	/* Alone, an arm would be combined with conditions on later key columns. */
	return list_length(arms) > 1 ? make_orclause(arms) : NULL;
}

void
prepare_late_pruning(PlannerInfo *root, RelOptInfo *parent)
{
	Parent context = {root, parent};
	List *added = NIL;
	ListCell *cell;

	if (!enable_partition_pruning)
		return;
	foreach (cell, parent->baserestrictinfo)
	{
		RestrictInfo *restriction = lfirst(cell);
		Expr *clause =
			replace_tests(restriction->clause, sample_test, &context);

		if (clause == NULL || restriction->pseudoconstant)
			continue;

		/* It takes no more rows away, and pruning reads the clause alone. */
		RestrictInfo *sampled =
			make_simple_restrictinfo(root, restriction->clause);

		sampled->clause = clause;
		sampled->norm_selec = 1;
		added = lappend(added, sampled);
	}
	if (added != NIL)
		parent->baserestrictinfo =
			list_concat_copy(parent->baserestrictinfo, added);
}

/* The smallest member that a hash partition with these bounds takes. */
SQL_FUNCTION(sliceset_partition_member)
{
	int32 modulus = PG_GETARG_INT32(1);
	int32 remainder = PG_GETARG_INT32(2);
	SetArg set;
	int64 member = 0;

	if (remainder < 0 || remainder >= modulus)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("remainder must be at least zero and less than modulus"));
	if (modulus > MAX_SAMPLED_MODULUS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("modulus must be at most %d", MAX_SAMPLED_MODULUS));
	set_arg_open(&set, fcinfo, 0, READ_STREAM);

	bool found = members_first(&set.view, ALL_MEMBERS, 1, &member);

	while (found && partition_remainder(member, modulus) != remainder)
	{
		CHECK_FOR_INTERRUPTS();
		found = members_next(&set.view, ALL_MEMBERS, 1, member, &member);
	}
	set_arg_close(&set);
	if (!found)
		PG_RETURN_NULL();
	PG_RETURN_INT64(member);
}
