#include "pg/planner/rewrite.h"

#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

#include "pg/base/default_shares.h"
#include "pg/base/settings.h"
#include "pg/planner/set_tree.h"
#include "pg/planner/indexable.h"
#include "pg/planner/safety.h"

typedef struct Fusion
{
	const PlannerInfo *root;
	FuncExpr *call;
	Scope scope;
	Routine routine;
} Fusion;

static SetTree *
argument_tree(const Fusion *fusion, int position)
{
	return tree_of(&fusion->scope, list_nth(fusion->call->args, position));
}

static Expr *
negated(Expr *test)
{
	return test != NULL ? make_notclause(test) : NULL;
}

static Expr *
fuse_operation(const Fusion *fusion)
{
	SetTree *tree = tree_of(&fusion->scope, (Expr *) fusion->call);

	return tree->leaf == NULL ? tree_as_set(&fusion->scope, tree) : NULL;
}

/* For each aggregate X_agg there is an X_count_agg. */
static Oid
counting_aggregate(const Scope *scope, Oid aggregate)
{
	Routine routine;

	if (!describe_routine(scope, aggregate, &routine))
		return InvalidOid;

	const char *name = NameStr(routine.name);
	int stem = (int) (strlen(name) - strlen("agg"));

	if (stem < 0 || strcmp(name + stem, "agg") != 0)
		return InvalidOid;
	return find_prefixed_function(
		scope->set_type, psprintf("%.*scount_agg", stem, name),
		routine.argument_count, routine.argument_types);
}

/* Only a 64-bit set can have too many members; see EXCESSIVE_COUNT. */
static Expr *
with_count_checked(const Scope *scope, Expr *count)
{
	if (width_of_type(scope->set_type) == WIDTH_32)
		return count;

	Oid check = find_prefixed_function(scope->set_type, "checked_count", 1,
									   (Oid[]){INT8OID});

	return OidIsValid(check)
			   ? (Expr *) makeFuncExpr(check, INT8OID, list_make1(count),
									   InvalidOid, InvalidOid,
									   COERCE_EXPLICIT_CALL)
			   : NULL;
}

static Expr *
fuse_count(const Fusion *fusion)
{
	Node *set = linitial(fusion->call->args);

	/* An aggregate that the planner has numbered is not ours to change. */
	if (IsA(set, Aggref) && ((Aggref *) set)->agglevelsup == 0 &&
		((Aggref *) set)->aggno < 0)
	{
		Aggref *count = copyObjectImpl(set);

		count->aggfnoid = counting_aggregate(&fusion->scope, count->aggfnoid);
		count->aggtype = INT8OID;
		return OidIsValid(count->aggfnoid)
				   ? with_count_checked(&fusion->scope, (Expr *) count)
				   : NULL;
	}
	if (IsA(set, WindowFunc))
	{
		WindowFunc *count = copyObjectImpl(set);

		count->winfnoid = counting_aggregate(&fusion->scope, count->winfnoid);
		count->wintype = INT8OID;
		return OidIsValid(count->winfnoid)
				   ? with_count_checked(&fusion->scope, (Expr *) count)
				   : NULL;
	}

	SetTree *tree = argument_tree(fusion, 0);

	return tree->leaf == NULL ? tree_as_count(&fusion->scope, tree) : NULL;
}

static Expr *
intersection_of(const Fusion *fusion, List *trees)
{
	const Scope *scope = &fusion->scope;

	if (list_length(trees) == 1)
		return tree_as_set(scope, linitial(trees));

	Node *set =
		(Node *) tree_as_set(scope, tree_combining(scope, COMBINE_AND, trees));

	/* Constants that were apart may have come together. */
	return (Expr *) (contain_vars_of_level(set, 0)
						 ? set
						 : eval_const_expressions(NULL, set));
}

/* An intersection as two sets that overlap; the first has count operands. */
static OpExpr *
split_as_overlap(const Fusion *fusion, const SetTree *tree, int count)
{
	return (OpExpr *) make_set_operator(
		&fusion->scope, "&&&",
		intersection_of(fusion,
						list_truncate(list_copy(tree->operands), count)),
		intersection_of(fusion, list_copy_tail(tree->operands, count)));
}

static IndexChance
chance_of(const Fusion *fusion, const List *sides)
{
	return index_chance(fusion->root, linitial(sides), lsecond(sides));
}

static bool
infers_an_index(const PlannerInfo *root)
{
	return root != NULL && root->parse != NULL &&
		   root->parse->onConflict != NULL;
}

/* An operator that an index may serve: as written, unless another fits a key.
 */
static Expr *
test_for_index(const Fusion *fusion, const SetTree *tree, OpExpr *written)
{
	IndexChance chance = chance_of(fusion, written->args);

	if (chance != KEY_OF_INDEX && !infers_an_index(fusion->root))
		for (int count = list_length(tree->operands) - 1; count > 0; count--)
		{
			OpExpr *other = split_as_overlap(fusion, tree, count);

			if (chance_of(fusion, other->args) == KEY_OF_INDEX)
				return (Expr *) other;
		}
	return chance != NO_INDEX ? (Expr *) written : NULL;
}

static Expr *
test_for_members(const Fusion *fusion, const SetTree *tree)
{
	if (tree->leaf != NULL)
		return NULL;
	if (tree->op != COMBINE_AND)
		return tree_as_question(&fusion->scope, tree, "_any", NIL);

	OpExpr *written = split_as_overlap(
		fusion, tree, list_length(tree->operands) - tree->last_added);
	Expr *test = tree->leaf_count == 2 ? (Expr *) written
									   : test_for_index(fusion, tree, written);

	if (test == NULL)
		test = tree_as_question(&fusion->scope, tree, "_any", NIL);
	return test != NULL ? test : (Expr *) written;
}

static Expr *
fuse_condition(const Fusion *fusion)
{
	return test_for_members(fusion, argument_tree(fusion, 0));
}

static Expr *
fuse_is_empty(const Fusion *fusion)
{
	return negated(fuse_condition(fusion));
}

/* Both arguments under one operator, if either is more than a set. */
static SetTree *
tree_of_test(const Fusion *fusion, CombineOp op, int first)
{
	SetTree *left = argument_tree(fusion, first);
	SetTree *right = argument_tree(fusion, 1 - first);

	if ((left->leaf != NULL && right->leaf != NULL) ||
		chance_of(fusion, fusion->call->args) != NO_INDEX)
		return NULL;
	return tree_combining(&fusion->scope, op, list_make2(left, right));
}

static Expr *
fuse_overlaps(const Fusion *fusion)
{
	SetTree *tree = tree_of_test(fusion, COMBINE_AND, 0);

	return tree != NULL ? test_for_members(fusion, tree) : NULL;
}

static Expr *
ask(const Fusion *fusion, int position, const char *question, List *scalars)
{
	SetTree *tree = argument_tree(fusion, position);

	if (tree->leaf != NULL || contain_volatile_functions((Node *) scalars))
		return NULL;
	return tree_as_question(&fusion->scope, tree, question, scalars);
}

/* A set that is the same for every row is computed once, outside the test. */
static Expr *
fuse_membership(const Fusion *fusion, int position)
{
	Expr *set = list_nth(fusion->call->args, position);
	Node *member = list_nth(fusion->call->args, 1 - position);

	if (argument_tree(fusion, position)->leaf != NULL ||
		(contain_vars_of_level(member, 0) &&
		 !contain_vars_of_level((Node *) set, 0)) ||
		chance_of(fusion, fusion->call->args) != NO_INDEX)
		return NULL;

	/* The cast is not one of our calls, so a grouping set could match it. */
	if (exprType(member) != INT8OID && !IsA(member, Const) &&
		fusion->root != NULL && fusion->root->parse != NULL &&
		fusion->root->parse->groupingSets != NIL)
		return NULL;
	member = coerce_to_target_type(NULL, member, exprType(member), INT8OID, -1,
								   COERCION_EXPLICIT, COERCE_IMPLICIT_CAST, -1);
	return member != NULL
			   ? ask(fusion, position, "_contains",
					 list_make1(eval_const_expressions(NULL, member)))
			   : NULL;
}

static Expr *
fuse_containment(const Fusion *fusion)
{
	int whole = is_named(&fusion->routine, "contains") ? 0 : 1;

	if (fusion->routine.argument_types[1 - whole] != fusion->scope.set_type)
		return fuse_membership(fusion, whole);
	if (contain_volatile_functions((Node *) fusion->call->args))
		return NULL;

	SetTree *outside = tree_of_test(fusion, COMBINE_AND_NOT, 1 - whole);

	return outside != NULL ? negated(test_for_members(fusion, outside)) : NULL;
}

static Expr *
fuse_lookup(const Fusion *fusion)
{
	return ask(fusion, 0, psprintf("_%s", NameStr(fusion->routine.name)),
			   list_copy_tail(fusion->call->args, 1));
}

static const struct
{
	const char *name;
	Expr *(*fuse)(const Fusion *fusion);
} rules[] = {{"intersect", fuse_operation},	 {"union", fuse_operation},
			 {"xor", fuse_operation},		 {"except", fuse_operation},
			 {"cardinality", fuse_count},	 {"to_boolean", fuse_condition},
			 {"is_empty", fuse_is_empty},	 {"overlaps", fuse_overlaps},
			 {"contains", fuse_containment}, {"contained", fuse_containment},
			 {"min", fuse_lookup},			 {"max", fuse_lookup},
			 {"nth", fuse_lookup},			 {"rank", fuse_lookup},
			 {"next_geq", fuse_lookup},		 {"prev_leq", fuse_lookup},
			 {"page", fuse_lookup}};

/*
 * The server keeps an index's expressions as they were first simplified, with
 * no query at hand. So they cannot follow the setting, and neither can ON
 * CONFLICT, which fails unless it is spelled like them.
 */
static bool
is_enabled(const PlannerInfo *root)
{
	return setting_enable_fusion || root == NULL || infers_an_index(root);
}

/* Where fusion is not safe, "column && q" can still become an index condition.
 */
static Expr *
fuse_ungrouped_condition(const Fusion *fusion)
{
	OpExpr *pair = linitial(fusion->call->args);

	if (!is_named(&fusion->routine, "to_boolean") || !IsA(pair, OpExpr) ||
		pair->opno != find_set_operator(&fusion->scope, "&&") ||
		!has_ungrouped_column(fusion->root, pair->args))
		return NULL;
	return make_set_operator(&fusion->scope, "&&&", linitial(pair->args),
							 lsecond(pair->args));
}

static Node *
simplify(const SupportRequestSimplify *request)
{
	Fusion fusion = {.root = request->root, .call = request->fcall};

	if (!is_enabled(fusion.root))
		return NULL;
	fusion.scope = scope_of(fusion.call->funcid);
	if (!describe_routine(&fusion.scope, fusion.call->funcid, &fusion.routine))
		return NULL;
	if (!fusion_is_safe(fusion.root))
		return (Node *) fuse_ungrouped_condition(&fusion);
	for (size_t i = 0; i < lengthof(rules); i++)
		if (is_named(&fusion.routine, rules[i].name))
			return (Node *) rules[i].fuse(&fusion);
	return NULL;
}

/* A fused test is guessed as the operator would be, on unknown sets. */
static Node *
estimate(SupportRequestSelectivity *request)
{
	Scope scope = scope_of(request->funcid);
	Term terms[FORMULA_MAX_TERMS];
	Formula formula;
	Routine routine;

	if (!describe_routine(&scope, request->funcid, &routine) ||
		!formula_of_constant(linitial(request->args), terms, &formula))
		return NULL;
	if (is_named(&routine, "eval_contains"))
		request->selectivity = DEFAULT_FREQUENCY;
	else if (terms[formula.term_count - 1].op == COMBINE_AND)
		request->selectivity = DEFAULT_OVERLAP;
	else
		request->selectivity = 1 - DEFAULT_FREQUENCY;
	return (Node *) request;
}

Node *
fuse_request(Node *request)
{
	if (IsA(request, SupportRequestSimplify))
		return simplify((SupportRequestSimplify *) request);
	if (IsA(request, SupportRequestSelectivity))
		return estimate((SupportRequestSelectivity *) request);
	return NULL;
}

#define DEFINE_SUPPORT(name)                                                   \
	SQL_FUNCTION(name)                                                         \
	{                                                                          \
		PG_RETURN_POINTER(fuse_request((Node *) PG_GETARG_POINTER(0)));        \
	}

DEFINE_SUPPORT(sliceset_chain_support)
DEFINE_SUPPORT(sliceset_count_support)
DEFINE_SUPPORT(sliceset_condition_support)
DEFINE_SUPPORT(sliceset_is_empty_support)
DEFINE_SUPPORT(sliceset_fusion_support)
