/*
 * The selectivity of &&&, @> and <@.
 *
 * Each operand is a constant, a column with statistics, or unknown. Whether
 * the operands come from one table or two makes no difference, so conditions
 * and joins share their estimates.
 */
#include "pg/statistics/set_column.h"

#include <math.h>

#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "common/int.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"

#include "pg/storage/datum.h"
#include "pg/base/catalog.h"
#include "pg/base/default_shares.h"
#include "pg/base/integer_oids.h"
#include "pg/member_scan/typed_members.h"

/* A set that nothing is known about has this many members, within limits. */
#define DEFAULT_CARDINALITY 100.0
#define MAX_DEFAULT_SHARE 0.5

/* A column with this many values for each row is much like a key. */
#define OWN_VALUES_SHARE 0.1

/* A histogram's hundred sets say nothing about shares below this. */
#define SAMPLE_RESOLUTION 0.02
#define SAMPLE_MIN_SIZE 10
#define SAMPLE_DEVIATIONS 1.5

typedef enum Question
{
	LEFT_OVERLAPS_RIGHT,
	LEFT_CONTAINS_RIGHT,
	RIGHT_CONTAINS_LEFT
} Question;

typedef struct Operand
{
	Oid type;
	Oid function; /* the operator's */
	bool is_left;
	bool is_set;
	double present; /* the share of rows that are not NULL */

	const Const *constant; /* NULL unless it is one */
	AnyView set;		   /* of a constant set */

	VariableStatData variable;
	bool has_statistics;
	bool has_only_sample; /* a restore keeps whole sets, and drops the rest */
	SetColumn column;	  /* of a set with statistics */
} Operand;

/*
 * A set that is tested for members gets computed once, when the query runs. An
 * estimate is not worth computing it a second time.
 */
static Node *
estimated_value(PlannerInfo *root, Node *argument, Node *other)
{
	if (IsA(argument, Const) ||
		(get_typlen(exprType(other)) > 0 && contain_var_clause(other) &&
		 contain_mutable_functions(argument)))
		return argument;
	return estimate_expression_value(root, argument);
}

static void
open_operand(Operand *operand, PlannerInfo *root, Oid operator_id,
			 List *arguments, bool is_left)
{
	Node *argument = is_left ? linitial(arguments) : lsecond(arguments);
	Node *value = estimated_value(
		root, argument, is_left ? lsecond(arguments) : linitial(arguments));

	*operand = (Operand){.type = exprType(argument),
						 .function = get_opcode(operator_id),
						 .is_left = is_left,
						 .present = 1};
	operand->is_set = get_typlen(operand->type) < 0;
	examine_variable(root, argument, 0, &operand->variable);
	if (IsA(value, Const))
	{
		operand->constant = (Const *) value;
		if (operand->constant->constisnull)
			operand->present = 0;
		else if (operand->is_set)
			operand->set = datum_get_set(operand->constant->constvalue);
	}
	else if (HeapTupleIsValid(operand->variable.statsTuple) &&
			 statistic_proc_security_check(&operand->variable,
										   operand->function))
	{
		operand->present -=
			((Form_pg_statistic) GETSTRUCT(operand->variable.statsTuple))
				->stanullfrac;
		operand->has_statistics =
			!operand->is_set ||
			set_column_open(&operand->column, &operand->variable);
		operand->has_only_sample = !operand->has_statistics;
	}
}

static void
close_operand(Operand *operand)
{
	if (operand->is_set && operand->has_statistics)
		set_column_close(&operand->column);
	ReleaseVariableStats(operand->variable);
}

/* The estimates below are shares of the rows where neither operand is NULL. */

/*
 * Members that go together, or never do, defeat an estimate that takes them
 * for independent. The server's statistics hold whole sets to try it on.
 */
static double
check_against_sample(double estimate, Operand *sets, const Operand *query)
{
	Datum value = query->constant->constvalue;
	FmgrInfo function;
	double common;
	int size;

	fmgr_info(sets->function, &function);

	double known = mcv_selectivity(&sets->variable, &function, InvalidOid,
								   value, sets->is_left, &common) /
				   sets->present;
	double rate =
		histogram_selectivity(&sets->variable, &function, InvalidOid, value,
							  sets->is_left, SAMPLE_MIN_SIZE, 0, &size);
	double rest = Max(1 - common / sets->present, 0);
	double unseen = rate < 0 ? rest : Min(sets->column.wide_share, rest);
	double sampled = rest - unseen;
	double margin = 0;

	if (rate >= 0)
	{
		known += sampled * rate;
		margin = sampled * (SAMPLE_DEVIATIONS * sqrt(rate * (1 - rate) / size) +
							1.0 / size);
	}
	if (estimate >= known - margin && estimate <= known + margin + unseen)
		return estimate;
	return Max(known + unseen * estimate, margin / 2);
}

static double
overlap_share(Operand *a, Operand *b)
{
	if (a->constant != NULL && b->constant == NULL)
		return overlap_share(b, a);
	if (b->constant != NULL && a->has_statistics)
	{
		double share = Min(1 - set_column_occurrence(&a->column, &b->set).none,
						   1 - a->column.empty_share);

		return share < SAMPLE_RESOLUTION || b->set.cardinality == 1
				   ? share
				   : check_against_sample(share, a, b);
	}
	if (b->constant != NULL)
		return 1 - pow(1 - DEFAULT_FREQUENCY, (double) b->set.cardinality);
	if (a->has_statistics && b->has_statistics)
	{
		double filled =
			(1 - a->column.empty_share) * (1 - b->column.empty_share);
		double mass = set_column_shared_mass(&a->column, &b->column);

		return filled > 0 ? filled * -expm1(-mass / filled) : 0;
	}
	return DEFAULT_OVERLAP;
}

/* The share of a column's sets that lie within sets with this much of them. */
static double
share_within(const SetColumn *column, double shared_mass)
{
	double mass = set_column_mass(column);

	return mass > 0 ? set_column_share_passing(column, shared_mass / mass) : 1;
}

static double
subset_share(Operand *part, Operand *whole)
{
	if (part->constant != NULL && part->set.cardinality == 0)
		return 1;
	if (part->constant != NULL && whole->has_statistics)
	{
		Occurrence found = set_column_occurrence(&whole->column, &part->set);

		if (found.rarest < SAMPLE_RESOLUTION || part->set.cardinality == 1)
			return found.all;
		return Min(check_against_sample(found.all, whole, part), found.rarest);
	}
	if (part->constant != NULL)
		return pow(DEFAULT_FREQUENCY, sqrt((double) part->set.cardinality));
	if (whole->constant != NULL && part->has_statistics)
	{
		double mass = set_column_occurrence(&part->column, &whole->set).mass;

		if (whole->set.cardinality == 0)
			return part->column.empty_share;
		return check_against_sample(share_within(&part->column, mass), part,
									whole);
	}
	if (whole->constant != NULL)
	{
		WideRange all = width_range(any_width(&whole->set));

		return Max(DEFAULT_FREQUENCY, (double) whole->set.cardinality /
										  span_between(all.first, all.last));
	}
	if (part->has_statistics && whole->has_statistics)
		return share_within(&part->column, set_column_shared_mass(
											   &part->column, &whole->column));
	return DEFAULT_FREQUENCY;
}

/* Opens a slot of an integer column, unless a cast has changed its type. */
static bool
open_id_slot(AttStatsSlot *slot, const Operand *ids, int kind, int flags)
{
	return ids->has_statistics &&
		   getBaseType(ids->variable.atttype) == ids->type &&
		   get_attstatsslot(slot, ids->variable.statsTuple, kind, InvalidOid,
							flags);
}

/*
 * The histogram's ends are those of a sample, and new ids arrive beyond them,
 * so the column is taken to go on for one more bucket each way.
 */
static double
histogram_share_in_set(const AttStatsSlot *histogram, Oid type, double distinct,
					   const AnyView *set)
{
	int buckets = histogram->nvalues - 1;
	double share = 0;
	int64 highest = integer_range(integer_type_of(type)).last;
	int64 next =
		PG_INT64_MIN; /* the first member from the last bucket's start on */

	for (int i = -1; i <= buckets; i++)
	{
		int model = Max(Min(i, buckets - 1), 0);
		int64 first = member_type_value(type, histogram->values[model]);
		int64 end = member_type_value(type, histogram->values[model + 1]);
		uint64 distance = Max((uint64) end - (uint64) first, 1);
		int64 width = (int64) Min(distance, PG_INT64_MAX);
		Band band = {.distinct =
						 Max(Min(distinct / buckets, (double) width), 1)};

		if (pg_add_s64_overflow(first, (i - model) * width, &band.first))
			continue;
		if (pg_add_s64_overflow(band.first, width - 1, &band.last) ||
			band.last > highest)
			band.last = highest;
		if (band.first > next && !any_next_geq(set, band.first, &next))
			break;
		if (next <= band.last)
			share += band_share_in_set(band, set) / buckets;
	}
	return Min(share, 1);
}

static double
id_share_in_set(Operand *ids, const AnyView *set)
{
	bool is_default;
	double distinct = get_variable_numdistinct(&ids->variable, &is_default);
	double members =
		members_count(set, members_of_type(ids->type, any_width(set)));
	double share = 0;
	double rest = 1;
	AttStatsSlot slot;

	if (open_id_slot(&slot, ids, STATISTIC_KIND_MCV,
					 ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS))
	{
		for (int i = 0; i < slot.nvalues; i++)
		{
			int64 id = member_type_value(ids->type, slot.values[i]);

			rest -= slot.numbers[i] / ids->present;
			if (any_contains(set, id))
			{
				share += slot.numbers[i] / ids->present;
				members--;
			}
		}
		distinct = Max(distinct - slot.nvalues, 1);
		free_attstatsslot(&slot);
	}

	double rest_share = Min(members / distinct, 1);

	if (open_id_slot(&slot, ids, STATISTIC_KIND_HISTOGRAM, ATTSTATSSLOT_VALUES))
	{
		if (slot.nvalues > 1)
			rest_share =
				Min(rest_share,
					histogram_share_in_set(&slot, ids->type, distinct, set));
		free_attstatsslot(&slot);
	}
	return share + Max(rest, 0) * rest_share;
}

/* Where each partition has values of its own, they share out a set's members.
 */
static double
default_cardinality(const PlannerInfo *root, const RelOptInfo *table,
					double distinct)
{
	double cardinality = DEFAULT_CARDINALITY;

	if (table == NULL || distinct < OWN_VALUES_SHARE * table->tuples)
		return cardinality;
	while (table->reloptkind == RELOPT_OTHER_MEMBER_REL)
	{
		Index parent = root->append_rel_array[table->relid]->parent_relid;

		table = root->simple_rel_array[parent];
		cardinality /= Max(table->nparts, 1);
	}
	return Max(cardinality, 1);
}

static double
member_share(const PlannerInfo *root, Operand *member, Operand *set)
{
	if (member->constant != NULL)
	{
		int64 value =
			member_type_value(member->type, member->constant->constvalue);

		if (set->has_statistics)
			return set_column_frequency(&set->column, value);
		return width_allows(width_of_type(set->type), value) ? DEFAULT_FREQUENCY
															 : 0;
	}
	if (set->constant != NULL)
		return id_share_in_set(member, &set->set);

	bool is_default;
	double ids = get_variable_numdistinct(&member->variable, &is_default);

	if (!set->has_statistics)
		return is_default
				   ? DEFAULT_FREQUENCY
				   : Min(default_cardinality(root, member->variable.rel, ids) /
							 ids,
						 MAX_DEFAULT_SHARE);

	/* As in a join on =, the side with fewer values has only the other's. */
	return set->column.mean_cardinality /
		   Max(set_column_distinct(&set->column), is_default ? 1 : ids);
}

static double
share_for(const PlannerInfo *root, Question question, Operand *left,
		  Operand *right)
{
	Operand *part = question == LEFT_CONTAINS_RIGHT ? right : left;
	Operand *whole = question == LEFT_CONTAINS_RIGHT ? left : right;

	if (question == LEFT_OVERLAPS_RIGHT)
		return overlap_share(left, right);
	return part->is_set ? subset_share(part, whole)
						: member_share(root, part, whole);
}

/* Anybody may name our estimators in an operator on types of their own. */
static bool
fits_question(const List *arguments, Question question)
{
	if (list_length(arguments) != 2)
		return false;

	bool is_left_whole = question == LEFT_CONTAINS_RIGHT;
	Oid whole = exprType(list_nth(arguments, is_left_whole ? 0 : 1));
	Oid part = exprType(list_nth(arguments, is_left_whole ? 1 : 0));

	return is_set_type(whole) &&
		   (part == whole || (question != LEFT_OVERLAPS_RIGHT &&
							  (part == INT8OID || get_typbyval(part))));
}

/* Estimators of both kinds begin with the same three arguments. */
static Selectivity
estimate(FunctionCallInfo fcinfo, Question question)
{
	PlannerInfo *root = (PlannerInfo *) PG_GETARG_POINTER(0);
	Oid operator_id = PG_GETARG_OID(1);
	List *arguments = (List *) PG_GETARG_POINTER(2);
	Operand left;
	Operand right;

	if (!fits_question(arguments, question))
		return DEFAULT_FREQUENCY;
	open_operand(&left, root, operator_id, arguments, true);
	open_operand(&right, root, operator_id, arguments, false);

	Selectivity share = left.present * right.present;

	if (share > 0)
	{
		double matching = share_for(root, question, &left, &right);

		if (left.has_only_sample && right.constant != NULL)
			matching = check_against_sample(matching, &left, &right);
		else if (right.has_only_sample && left.constant != NULL)
			matching = check_against_sample(matching, &right, &left);
		share *= Min(matching, 1);
	}
	close_operand(&left);
	close_operand(&right);
	CLAMP_PROBABILITY(share);
	return share;
}

/* A semijoin asks what share of the outer rows has any match. */
static Selectivity
estimate_join(FunctionCallInfo fcinfo, Question question)
{
	PlannerInfo *root = (PlannerInfo *) PG_GETARG_POINTER(0);
	const SpecialJoinInfo *join = (SpecialJoinInfo *) PG_GETARG_POINTER(4);
	Selectivity share = estimate(fcinfo, question);
	int table;

	if (join->jointype != JOIN_SEMI && join->jointype != JOIN_ANTI)
		return share;

	const RelOptInfo *inner =
		bms_get_singleton_member(join->min_righthand, &table)
			? find_base_rel(root, table)
			: find_join_rel(root, join->min_righthand);

	return inner != NULL ? 1 - pow(1 - share, Max(inner->rows, 1)) : share;
}

SQL_FUNCTION(sliceset_overlaps_sel)
{
	PG_RETURN_FLOAT8(estimate(fcinfo, LEFT_OVERLAPS_RIGHT));
}

SQL_FUNCTION(sliceset_contains_sel)
{
	PG_RETURN_FLOAT8(estimate(fcinfo, LEFT_CONTAINS_RIGHT));
}

SQL_FUNCTION(sliceset_contained_sel)
{
	PG_RETURN_FLOAT8(estimate(fcinfo, RIGHT_CONTAINS_LEFT));
}

SQL_FUNCTION(sliceset_overlaps_joinsel)
{
	PG_RETURN_FLOAT8(estimate_join(fcinfo, LEFT_OVERLAPS_RIGHT));
}

SQL_FUNCTION(sliceset_contains_joinsel)
{
	PG_RETURN_FLOAT8(estimate_join(fcinfo, LEFT_CONTAINS_RIGHT));
}

SQL_FUNCTION(sliceset_contained_joinsel)
{
	PG_RETURN_FLOAT8(estimate_join(fcinfo, RIGHT_CONTAINS_LEFT));
}
