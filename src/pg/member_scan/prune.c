/* Leaves out the partitions and other children that a constant set misses. */
#include "pg/member_scan/hooks.h"

#include "access/table.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/appendinfo.h"
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/plancat.h"
#include "partitioning/partbounds.h"
#include "partitioning/partprune.h"
#include "utils/rel.h"

#include "pg/member_scan/cells.h"
#include "pg/member_scan/clause.h"

/* Before 15 the list of the partitions still to be opened is out of reach. */
#if PG_VERSION_NUM >= 150000

/* So many members for each remainder leave none of them out, but by design. */
#define MEMBERS_PER_REMAINDER 32

static Bitmapset *
ordered_partitions_of(const RelOptInfo *rel, const AnyView *set)
{
	Bitmapset *partitions = NULL;
	int count;
	Cell *cells = partition_cells(rel, &count);
	int64 member = PG_INT64_MIN;
	bool has_member = members_first(set, ALL_MEMBERS, 1, &member);

	/* It takes the rows that have NULL in a later column, whatever the first.
	 */
	if (has_member && rel->part_scheme->partnatts > 1 &&
		partition_bound_has_default(rel->boundinfo))
		partitions = bms_make_singleton(rel->boundinfo->default_index);
	for (int i = 0; i < count && has_member; i++)
	{
		MemberRange values = cells[i].values;

		if (member < values.low)
			has_member = members_first(
				set, (MemberRange){values.low, PG_INT64_MAX}, 1, &member);
		if (has_member && member <= values.high)
			partitions = bms_add_member(partitions, cells[i].partition);
	}
	return partitions;
}

static Bitmapset *
hashed_partitions_of(const RelOptInfo *rel, const AnyView *set)
{
	PartitionBoundInfo bounds = rel->boundinfo;
	MemberRange possible =
		members_of_type(rel->part_scheme->partopcintype[0], any_width(set));
	Bitmapset *partitions = NULL;
	int64 member;

	if (members_count(set, possible) >
		(double) MEMBERS_PER_REMAINDER * bounds->nindexes)
		return bms_copy(rel->live_parts);
	for (bool found = members_first(set, possible, 1, &member); found;
		 found = members_next(set, possible, 1, member, &member))
	{
		int partition =
			bounds->indexes[partition_remainder(member, bounds->nindexes)];

		CHECK_FOR_INTERRUPTS();
		if (partition >= 0)
			partitions = bms_add_member(partitions, partition);
	}
	return partitions;
}

static Bitmapset *
partitions_for_test(const RelOptInfo *rel, const Expr *test)
{
	KeyKind kind = partition_key_kind(rel, tested_member(test));
	AnyView set;

	if ((kind != KEY_ORDERED && kind != KEY_HASHED) ||
		!open_known_set(test, &set))
		return bms_copy(rel->live_parts);
	return kind == KEY_ORDERED ? ordered_partitions_of(rel, &set)
							   : hashed_partitions_of(rel, &set);
}

/* The partitions in which the clause can be true. */
static Bitmapset *
partitions_for(const RelOptInfo *rel, Expr *clause)
{
	ListCell *cell;

	if (is_membership_test(clause))
		return partitions_for_test(rel, clause);
	if (append_tests(NIL, (Node *) clause) == NIL)
	{
		RelOptInfo restricted = *rel;

		restricted.baserestrictinfo = list_make1(clause);
		return prune_append_rel_partitions(&restricted);
	}

	bool is_union = is_orclause(clause);
	Bitmapset *partitions = is_union ? NULL : bms_copy(rel->live_parts);

	foreach (cell, ((BoolExpr *) clause)->args)
	{
		Bitmapset *arm = partitions_for(rel, lfirst(cell));

		partitions = is_union ? bms_add_members(partitions, arm)
							  : bms_int_members(partitions, arm);
	}
	return partitions;
}

/*
 * The planner offers no hook between its own pruning and its loop over the
 * partitions that are left. So the first of them takes the others out of the
 * loop's way, and is itself marked as empty if it has to go too.
 */
static void
prune_partitions(RelOptInfo *parent, RelOptInfo *child)
{
	int first = bms_next_member(parent->live_parts, -1);
	ListCell *cell;

	if (!enable_partition_pruning || first < 0 ||
		parent->part_rels[first] != NULL)
		return;
	foreach (cell, parent->baserestrictinfo)
	{
		Expr *clause = lfirst_node(RestrictInfo, cell)->clause;

		if (append_tests(NIL, (Node *) clause) == NIL)
			continue;

		Bitmapset *needed = partitions_for(parent, clause);

		if (!bms_is_member(first, needed))
			mark_dummy_rel(child);
		parent->live_parts =
			bms_int_members(parent->live_parts, bms_add_member(needed, first));
	}
}
#else
#define prune_partitions(parent, child) ((void) 0)
#endif

static bool
has_checks(const RangeTblEntry *entry)
{
	Relation table = table_open(entry->relid, NoLock);
	const TupleConstr *constraints = RelationGetDescr(table)->constr;
	bool result = constraints != NULL && constraints->num_check > 0;

	table_close(table, NoLock);
	return result;
}

/* Tables that inherit, and the arms of a UNION ALL, have CHECK constraints. */
static void
exclude_by_constraints(PlannerInfo *root, const RelOptInfo *parent,
					   RelOptInfo *child)
{
	List *implied = implied_restrictions(root, parent->baserestrictinfo);

	if (implied == NIL)
		return;

	RelOptInfo restricted = *child;

	restricted.baserestrictinfo = (List *) adjust_appendrel_attrs(
		root, (Node *) implied, 1, &root->append_rel_array[child->relid]);
	if (relation_excluded_by_constraints(root, &restricted,
										 root->simple_rte_array[child->relid]))
		mark_dummy_rel(child);
}

void
prune_child(PlannerInfo *root, RelOptInfo *parent, RelOptInfo *child)
{
	if (parent->part_scheme != NULL)
		prune_partitions(parent, child);
	if (parent->baserestrictinfo != NIL && !IS_DUMMY_REL(child) &&
		has_checks(root->simple_rte_array[child->relid]))
		exclude_by_constraints(root, parent, child);
}
