#include "pg/planner/set_tree.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

/* Each set may pin two buffers. A longer expression becomes nested calls. */
enum
{
	MAX_FUSED_SETS = 32
};

static const char *const operation_names[] = {[COMBINE_AND] = "intersect",
											  [COMBINE_OR] = "union",
											  [COMBINE_XOR] = "xor",
											  [COMBINE_AND_NOT] = "except"};

static SetTree *
make_leaf(Expr *expression)
{
	SetTree *tree = palloc(sizeof(SetTree));

	*tree = (SetTree){.leaf = expression, .leaf_count = 1};
	return tree;
}

static SetTree *
make_operator(CombineOp op)
{
	SetTree *tree = palloc(sizeof(SetTree));

	*tree = (SetTree){.op = op};
	return tree;
}

/* a - b - c is one operation too, but a - (b - c) is not. */
static void
add_operand(SetTree *tree, SetTree *operand)
{
	int before = list_length(tree->operands);

	if (operand->leaf == NULL && operand->op == tree->op &&
		(tree->op != COMBINE_AND_NOT || tree->operands == NIL))
		tree->operands = list_concat(tree->operands, operand->operands);
	else
		tree->operands = lappend(tree->operands, operand);
	tree->leaf_count += operand->leaf_count;
	tree->last_added = list_length(tree->operands) - before;
}

static Oid
find_question(const Scope *scope, const char *question, List *scalars)
{
	Oid types[FUNC_MAX_ARGS] = {TEXTOID};
	int count = 1;
	ListCell *cell;

	foreach (cell, scalars)
		types[count++] = getBaseType(exprType(lfirst(cell)));
	types[count++] = scope->set_type;
	types[count++] = ANYOID;
	return find_prefixed_function(scope->set_type, psprintf("eval%s", question),
								  count, types);
}

/* Without the functions of formulas, only a chain can be one call. */
static bool
can_join(const Scope *scope, CombineOp op, const SetTree *operand)
{
	return operand->leaf != NULL ||
		   (operand->op == op && op != COMBINE_AND_NOT) ||
		   OidIsValid(find_question(scope, "", NIL));
}

SetTree *
tree_combining(const Scope *scope, CombineOp op, List *trees)
{
	SetTree *tree = make_operator(op);
	int room = MAX_FUSED_SETS - list_length(trees);
	ListCell *cell;

	foreach (cell, trees)
	{
		SetTree *operand = lfirst(cell);

		if (operand->leaf == NULL &&
			(operand->leaf_count - 1 > room || !can_join(scope, op, operand)))
			operand = make_leaf(tree_as_set(scope, operand));
		room -= operand->leaf_count - 1;
		add_operand(tree, operand);
	}
	return tree;
}

bool
formula_of_constant(const Node *node, Term *terms, Formula *formula)
{
	const Const *constant = (const Const *) node;

	if (!IsA(node, Const) || constant->consttype != TEXTOID ||
		constant->constisnull)
		return false;

	const text *words = DatumGetTextPP(constant->constvalue);

	return formula_parse(VARDATA_ANY(words), VARSIZE_ANY_EXHDR(words), terms,
						 formula) == NULL;
}

static SetTree *
tree_of_formula(const Node *words, List *sets)
{
	Term terms[FORMULA_MAX_TERMS];
	Formula formula;
	List *results = NIL;
	int next_set = 0;

	if (!formula_of_constant(words, terms, &formula) ||
		formula.set_count != (uint32) list_length(sets))
		return NULL;
	for (const Term *term = terms; term < terms + formula.term_count; term++)
	{
		int first = list_length(results) - (int) term->arity;
		SetTree *tree = term->arity == 0 ? make_leaf(list_nth(sets, next_set++))
										 : make_operator(term->op);

		for (int i = first; i < list_length(results); i++)
			add_operand(tree, list_nth(results, i));
		results = lappend(list_truncate(results, first), tree);
	}
	return linitial(results);
}

/* A call that was written out may hold anything: it is to fail as it is. */
static bool
are_sets(const Scope *scope, List *arguments)
{
	ListCell *cell;

	foreach (cell, arguments)
		if (exprType(lfirst(cell)) != scope->set_type)
			return false;
	return list_length(arguments) <= MAX_FUSED_SETS;
}

/* The arguments of a fused call stay leaves: it was as large as one can be. */
static SetTree *
tree_of_call(const Scope *scope, Oid function, List *arguments)
{
	Routine routine;
	ListCell *cell;

	if (!describe_routine(scope, function, &routine) ||
		routine.argument_count < 2)
		return NULL;

	bool takes_any =
		routine.argument_types[routine.argument_count - 1] == ANYOID;

	if (is_named(&routine, "eval") && takes_any &&
		are_sets(scope, list_copy_tail(arguments, 1)))
		return tree_of_formula(linitial(arguments),
							   list_copy_tail(arguments, 1));
	if (routine.argument_count > 2 || !are_sets(scope, arguments))
		return NULL;
	for (int op = COMBINE_AND; op <= COMBINE_AND_NOT; op++)
		if (is_named(&routine, psprintf(takes_any ? "%s_many" : "%s",
										operation_names[op])))
		{
			List *trees = NIL;

			foreach (cell, arguments)
				trees =
					lappend(trees, takes_any ? make_leaf(lfirst(cell))
											 : tree_of(scope, lfirst(cell)));
			return tree_combining(scope, (CombineOp) op, trees);
		}
	return NULL;
}

SetTree *
tree_of(const Scope *scope, Expr *expression)
{
	SetTree *tree = NULL;

	check_stack_depth();
	if (IsA(expression, OpExpr))
		tree = tree_of_call(scope, get_opcode(((OpExpr *) expression)->opno),
							((OpExpr *) expression)->args);
	else if (IsA(expression, FuncExpr) &&
			 !((FuncExpr *) expression)->funcvariadic)
		tree = tree_of_call(scope, ((FuncExpr *) expression)->funcid,
							((FuncExpr *) expression)->args);
	return tree != NULL ? tree : make_leaf(expression);
}

static void
write_formula(const SetTree *tree, StringInfo words, List **sets)
{
	ListCell *cell;

	foreach (cell, tree->operands)
	{
		const SetTree *operand = lfirst(cell);

		if (cell != list_head(tree->operands))
			appendStringInfo(words, " %s ", formula_symbol(tree->op));
		if (operand->leaf != NULL)
		{
			*sets = lappend(*sets, operand->leaf);
			appendStringInfo(words, "$%d", list_length(*sets));
			continue;
		}
		appendStringInfoChar(words, '(');
		write_formula(operand, words, sets);
		appendStringInfoChar(words, ')');
	}
}

static Expr *
make_call(Oid function, List *arguments)
{
	if (!OidIsValid(function))
		return NULL;
	return (Expr *) makeFuncExpr(function, get_func_rettype(function),
								 arguments, InvalidOid, InvalidOid,
								 COERCE_EXPLICIT_CALL);
}

Expr *
tree_as_question(const Scope *scope, const SetTree *tree, const char *question,
				 List *scalars)
{
	StringInfoData words;
	List *sets = NIL;

	initStringInfo(&words);
	write_formula(tree, &words, &sets);

	Const *formula = makeConst(TEXTOID, -1, DEFAULT_COLLATION_OID, -1,
							   CStringGetTextDatum(words.data), false, false);

	return make_call(find_question(scope, question, scalars),
					 lcons(formula, list_concat_copy(scalars, sets)));
}

Expr *
make_set_operator(const Scope *scope, const char *symbol, Expr *left,
				  Expr *right)
{
	Oid oid = find_set_operator(scope, symbol);

	if (!OidIsValid(oid))
		elog(ERROR, "operator %s of extension \"slicing\" is missing", symbol);

	Expr *call = make_opclause(oid, get_op_rettype(oid), false, left, right,
							   InvalidOid, InvalidOid);

	set_opfuncid((OpExpr *) call);
	return call;
}

/* The sets if the tree is one operation that has a function of its own. */
static List *
plain_operands(const SetTree *tree)
{
	List *sets = NIL;
	ListCell *cell;

	if (tree->leaf_count > list_length(tree->operands) ||
		(tree->op == COMBINE_AND_NOT && tree->leaf_count > 2))
		return NIL;
	foreach (cell, tree->operands)
		sets = lappend(sets, ((SetTree *) lfirst(cell))->leaf);
	return sets;
}

static Expr *
tree_as_call(const Scope *scope, const SetTree *tree, const char *suffix)
{
	List *sets = plain_operands(tree);
	bool is_many = list_length(sets) > 2;
	Oid types[] = {scope->set_type, is_many ? ANYOID : scope->set_type};

	if (sets == NIL)
		return tree_as_question(scope, tree, suffix, NIL);

	char *name = psprintf("%s%s%s", operation_names[tree->op],
						  is_many ? "_many" : "", suffix);

	return make_call(
		find_prefixed_function(scope->set_type, name, lengthof(types), types),
		sets);
}

/*
 * q && (a && b) keeps its parentheses. It may yet become a condition, with an
 * index on q or on a && b.
 */
static Expr *
tree_as_nested_call(const Scope *scope, const SetTree *tree)
{
	SetTree inner = {.op = COMBINE_AND,
					 .operands = list_copy_tail(tree->operands, 1)};
	SetTree outer = {.op = COMBINE_AND,
					 .operands = list_make2(linitial(tree->operands), &inner)};
	Expr *call = tree_as_question(scope, &outer, "", NIL);

	if (call != NULL)
		return call;
	return make_set_operator(
		scope, "&&", tree_as_set(scope, linitial(tree->operands)),
		tree_as_set(scope, tree_combining(scope, COMBINE_AND, inner.operands)));
}

/* Operators in pairs are what is left if the catalog lacks a function. */
Expr *
tree_as_set(const Scope *scope, const SetTree *tree)
{
	Expr *set = tree->leaf;
	ListCell *cell;

	if (tree->op == COMBINE_AND && tree->last_added > 1 &&
		tree->last_added == list_length(tree->operands) - 1)
		return tree_as_nested_call(scope, tree);
	if (tree->leaf_count > 2)
		set = tree_as_call(scope, tree, "");
	if (set != NULL)
		return set;
	foreach (cell, tree->operands)
	{
		Expr *next = tree_as_set(scope, lfirst(cell));

		set = set == NULL ? next
						  : make_set_operator(scope, formula_symbol(tree->op),
											  set, next);
	}
	return set;
}

Expr *
tree_as_count(const Scope *scope, const SetTree *tree)
{
	return tree_as_call(scope, tree, "_count");
}
