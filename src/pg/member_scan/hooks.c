#include "pg/member_scan/hooks.h"

#include <float.h>

#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/plancat.h"

#include "pg/member_scan/choice.h"
#include "pg/member_scan/clause.h"
#include "pg/member_scan/scan.h"

/* Beside a walk, a constant is listed only if that takes next to no time. */
#define MAX_MEMBERS_BESIDE_WALK 10000

/* From here on, combined bitmaps or parallel workers may beat a walk. */
#define MANY_ROWS 1000

static get_relation_info_hook_type next_relation_hook = NULL;
static set_rel_pathlist_hook_type next_pathlist_hook = NULL;

static bool
is_first_table(const PlannerInfo *root)
{
	for (int i = 1; i < root->simple_rel_array_size; i++)
		if (root->simple_rel_array[i] != NULL &&
			root->simple_rel_array[i]->rtekind == RTE_RELATION)
			return false;
	return true;
}

static void
hoist_from_relation(PlannerInfo *root, const RelOptInfo *rel)
{
	hoist_sets(root, (Node *) rel->baserestrictinfo);
	hoist_sets(root, (Node *) rel->joininfo);
}

/*
 * The query's tables are opened after its conditions are simplified, and before
 * they are handed out. Children are opened later, once their parent has its
 * own.
 */
static void
open_table(PlannerInfo *root, Oid table, bool has_children, RelOptInfo *rel)
{
	if (next_relation_hook != NULL)
		next_relation_hook(root, table, has_children, rel);
	if (rel->reloptkind == RELOPT_OTHER_MEMBER_REL)
	{
		RelOptInfo *parent = find_base_rel(
			root, (int) root->append_rel_array[rel->relid]->parent_relid);

		if (parent->rtekind != RTE_RELATION)
			hoist_from_relation(root, parent);
		prune_child(root, parent, rel);
	}
	else if (is_first_table(root))
		hoist_sets(root, (Node *) root->parse->jointree);
	hoist_sets(root,
			   (Node *) root->simple_rte_array[rel->relid]->securityQuals);
}

static List *
append_whole_tests(List *tests, const List *restrictions)
{
	ListCell *cell;

	foreach (cell, restrictions)
	{
		Expr *clause = lfirst_node(RestrictInfo, cell)->clause;

		if (is_membership_test(clause))
			tests = lappend(tests, clause);
	}
	return tests;
}

static bool
is_tested(const List *tests, IndexOptInfo *index, int column)
{
	ListCell *cell;

	foreach (cell, tests)
		if (match_index_to_operand((Node *) tested_member(lfirst(cell)), column,
								   index))
			return true;
	return false;
}

/* A constant set may keep to the rows of a partial index. */
static bool
is_usable(PlannerInfo *root, IndexOptInfo *index)
{
	List *restrictions = index->rel->baserestrictinfo;

	if (index->indpred != NIL && !index->predOK)
	{
		List *implied = implied_restrictions(root, restrictions);

		index->predOK =
			implied != NIL &&
			predicate_implied_by(index->indpred,
								 list_concat(implied, restrictions), false);
	}
	return index->indpred == NIL || index->predOK;
}

static bool
may_list_beat_walk(PlannerInfo *root, const RelOptInfo *rel)
{
	ListCell *cell;

	foreach (cell, rel->baserestrictinfo)
	{
		RestrictInfo *restriction = lfirst(cell);

		if (!is_membership_test(restriction->clause))
			continue;
		if (bets_on_few_members(root, restriction->clause) &&
			!is_walk_cheapest(rel))
			return true;
		if (IsA(tested_set(restriction->clause), Const) &&
			rel->tuples * clause_selectivity(root, (Node *) restriction, 0,
											 JOIN_INNER, NULL) >
				MANY_ROWS)
			return true;
	}
	return false;
}

/* A walk serves a btree alone. Lists serve OR, other indexes and the rest. */
static void
add_index_paths(PlannerInfo *root, RelOptInfo *rel, const List *tests)
{
	List *whole_tests = append_whole_tests(
		append_whole_tests(NIL, rel->baserestrictinfo), rel->joininfo);
	List *arms = list_difference_ptr(tests, whole_tests);
	List *tested_indexes = NIL;
	bool has_walk = false;
	bool has_unwalked = false;
	bool has_arm = false;
	ListCell *cell;

	foreach (cell, rel->indexlist)
	{
		IndexOptInfo *index = lfirst(cell);

		for (int column = 0; column < index->nkeycolumns; column++)
		{
			if (!is_tested(tests, index, column))
				continue;
			tested_indexes = list_append_unique_ptr(tested_indexes, index);
			has_arm |= is_tested(arms, index, column);
			if (!is_usable(root, index) ||
				!is_tested(whole_tests, index, column))
				continue;
			if (add_walk_paths(root, index, column))
				has_walk = true;
			else
				has_unwalked = true;
		}
	}
	if (has_arm || (has_unwalked && !has_walk))
		add_list_paths(root, rel, tested_indexes, DBL_MAX);
	else if (has_unwalked || (has_walk && may_list_beat_walk(root, rel)))
		add_list_paths(root, rel, tested_indexes, MAX_MEMBERS_BESIDE_WALK);
}

static void
add_paths(PlannerInfo *root, RelOptInfo *rel, Index table_index,
		  RangeTblEntry *table)
{
	if (next_pathlist_hook != NULL)
		next_pathlist_hook(root, rel, table_index, table);
	if (IS_DUMMY_REL(rel))
		return;
	if (table->rtekind != RTE_RELATION)
		hoist_from_relation(root, rel);
	if (table->inh && rel->reloptkind == RELOPT_BASEREL)
		prepare_late_pruning(root, rel);
	else if (table->inh)
		keep_plain_appends(root, rel);
	if (rel->indexlist == NIL || table->inh || table->tablesample != NULL)
		return;

	List *tests =
		append_tests(append_tests(NIL, (Node *) rel->baserestrictinfo),
					 (Node *) rel->joininfo);

	if (tests != NIL)
		add_index_paths(root, rel, tests);
}

void
member_scan_install(void)
{
	RegisterCustomScanMethods(&set_scan_methods);
	RegisterCustomScanMethods(&choice_methods);
	next_relation_hook = get_relation_info_hook;
	get_relation_info_hook = open_table;
	next_pathlist_hook = set_rel_pathlist_hook;
	set_rel_pathlist_hook = add_paths;
}
