#include "facets/query/sieve.h"

#include "utils/memutils.h"

#include "facets/segments/batch.h"
#include "facets/segments/list.h"

/* The slots that meet a condition; or, after the last condition's, those that
 * are within. */
typedef struct Verdict
{
	Slots slots;
	bool is_known;
} Verdict;

static bool
is_term(ValueType *type, const Operand *term, const FieldValue *value,
		Datum parsed)
{
	if (term->value.text.data == NULL || value->text.data == NULL)
		return term->value.text.data == value->text.data;
	if (type->is_loose)
		return value_compare(type, term->datum, parsed) == 0;
	return is_told_by_place(type) ||
		   compare_bytes(term->value.text, value->text) == 0;
}

/* Among those of the first term's place. */
static bool
is_among_terms(ValueType *type, const Operand *term, const Operand *end,
			   const FieldValue *value)
{
	Datum parsed = type->is_loose && value->text.data != NULL
					   ? value_parse(type, value->text)
					   : 0;

	for (; term < end && term->value.place == value->place; term++)
		if (is_term(type, term, value, parsed))
			return true;
	return false;
}

static bool
is_in_range(ValueType *type, Operand *const *ends, const FieldValue *value)
{
	bool may_be_outside[2];

	if (value->text.data == NULL)
		return false;
	for (int side = 0; side < 2; side++)
		may_be_outside[side] = ends[side] != NULL && !is_told_by_place(type) &&
							   (!type->has_ordered_places ||
								ends[side]->value.place == value->place);
	if (!may_be_outside[0] && !may_be_outside[1])
		return true;

	Datum parsed = value_parse(type, value->text);

	return !(may_be_outside[0] &&
			 value_compare(type, parsed, ends[0]->datum) < 0) &&
		   !(may_be_outside[1] &&
			 value_compare(type, parsed, ends[1]->datum) > 0);
}

/* Of the range, or else of the terms from this one on. */
static void
add_if_wanted(Slots *slots, const Condition *condition, const Clause *clause,
			  const Operand *term, const Entry *entry, MemoryContext scratch)
{
	MemoryContext outer = MemoryContextSwitchTo(scratch);

	if (clause->kind == CLAUSE_RANGE
			? is_in_range(condition->type, clause->ends, &entry->value)
			: is_among_terms(condition->type, term,
							 clause->terms + clause->term_count, &entry->value))
		slots_add_entry(slots, entry);
	MemoryContextSwitchTo(outer);
	MemoryContextReset(scratch);
}

/* The slots that have one of the clause's values. */
static void
collect_slots(Slots *slots, Segment *segment, const Condition *condition,
			  const Clause *clause)
{
	WideRange places = WIDE_EVERYTHING;
	ListCursor cursor;

	slots_clear(slots, segment);
	if (clause->kind != CLAUSE_RANGE)
	{
		if (clause->term_count == 0)
			return;
		places = (WideRange){clause->terms[0].value.place,
							 clause->terms[clause->term_count - 1].value.place};
	}
	else if (condition->type->has_ordered_places)
		places =
			(WideRange){clause->ends[0] == NULL ? places.first
												: clause->ends[0]->value.place,
						clause->ends[1] == NULL ? places.last
												: clause->ends[1]->value.place};

	MemoryContext scratch = AllocSetContextCreate(
		CurrentMemoryContext, "slicing_facets value", ALLOCSET_SMALL_SIZES);
	const Operand *term = clause->terms;

	cursor_open(&cursor, segment, condition->list, places.first);
	while (cursor.has_entry && cursor.place <= places.last)
	{
		while (clause->kind != CLAUSE_RANGE && term->value.place < cursor.place)
			term++;
		if (clause->kind != CLAUSE_RANGE && term->value.place > cursor.place)
			cursor_skip_to(&cursor, term->value.place);
		else
		{
			add_if_wanted(slots, condition, clause, term, cursor_entry(&cursor),
						  scratch);
			cursor_next(&cursor);
		}
	}
	cursor_close(&cursor);
	MemoryContextDelete(scratch);
}

static void
judge_condition(Sieve *sieve, const Condition *condition, Slots *slots)
{
	const Clause *first = linitial(condition->clauses);
	ListCell *cell;

	if (first->kind == CLAUSE_NONE_OF)
		slots_fill(slots, sieve->segment);
	else
		collect_slots(slots, sieve->segment, condition, first);
	for_each_from (cell, condition->clauses,
				   first->kind == CLAUSE_NONE_OF ? 0 : 1)
	{
		const Clause *clause = lfirst(cell);

		collect_slots(&sieve->scratch, sieve->segment, condition, clause);
		if (!slots_combine(slots,
						   clause->kind == CLAUSE_NONE_OF ? COMBINE_AND_NOT
														  : COMBINE_AND,
						   slots, &sieve->scratch))
			break;
	}
}

static const Slots *
verdict_of(Sieve *sieve, int index)
{
	Verdict *verdict = &sieve->verdicts[index];

	if (verdict->is_known)
		return &verdict->slots;
	if (sieve->within != NULL && index == sieve->filter.condition_count)
	{
		slots_clear(&verdict->slots, sieve->segment);
		slots_apply_keys(&verdict->slots, COMBINE_OR, *sieve->within);
	}
	else
		judge_condition(sieve, &sieve->filter.conditions[index],
						&verdict->slots);
	verdict->is_known = true;
	return &verdict->slots;
}

Slots *
sieve_passed(Sieve *sieve, int left_out)
{
	Slots *passed = &sieve->passed;
	const Slots *so_far = NULL;
	int condition_count = sieve->filter.condition_count;

	/* The slots that are within may include some that no row has. */
	if (condition_count == (left_out != NO_CONDITION))
	{
		slots_fill(passed, sieve->segment);
		(void) slots_count(passed);
		so_far = passed;
	}
	for (int i = 0; i < condition_count + (sieve->within != NULL); i++)
	{
		if (i == left_out)
			continue;

		const Slots *verdict = verdict_of(sieve, i);

		if (so_far != NULL &&
			!slots_combine(passed, COMBINE_AND, so_far, verdict))
			return NULL;
		so_far = so_far == NULL ? verdict : passed;
	}

	/* A lone verdict is copied and counted in one pass. */
	if (so_far != passed && !slots_combine(passed, COMBINE_AND, so_far, so_far))
		return NULL;
	return passed;
}

Keys
sieve_shown_keys(const Sieve *sieve, const Slots *passed)
{
	Keys keys = keys_of_slots(passed);
	ListCell *cell;

	foreach (cell, sieve->hiding)
		if (keys_reach_into(*(const Keys *) lfirst(cell),
							sieve->segment->bounds))
			keys = keys_combine(COMBINE_AND_NOT, keys,
								*(const Keys *) lfirst(cell));
	return keys;
}

void
sieve_drop_hidden(const Sieve *sieve, Slots *passed)
{
	ListCell *cell;

	foreach (cell, sieve->hiding)
		slots_apply_keys(passed, COMBINE_AND_NOT, *(const Keys *) lfirst(cell));
	(void) slots_count(passed);
}

static bool
turn_to(Sieve *sieve, Segment *segment)
{
	sieve->segment = segment;
	for (int i = 0; i <= sieve->filter.condition_count; i++)
		sieve->verdicts[i].is_known = false;
	return segment->row_count > 0 &&
		   (sieve->within == NULL ||
			keys_reach_into(*sieve->within, segment->bounds));
}

static void
hide(Sieve *sieve, Keys keys)
{
	Keys *kept = palloc(sizeof *kept);

	*kept = keys;
	sieve->hiding = lappend(sieve->hiding, kept);
}

void
sieve_run(Sieve *sieve, void (*visit)(Sieve *sieve, void *context),
		  void *context)
{
	const Reading *reading = sieve->reading;
	MemoryContext outer = CurrentMemoryContext;
	MemoryContext memory = AllocSetContextCreate(
		outer, "slicing_facets segment", ALLOCSET_DEFAULT_SIZES);
	Batches batches = {.view = reading->rows,
					   .keys = reading->unfolded,
					   .fields = sieve->fields};
	ListCell *cell;

	sieve->passed = sieve->scratch = slots_in(outer);
	sieve->verdicts =
		palloc((sieve->filter.condition_count + 1) * sizeof(Verdict));
	for (int i = 0; i <= sieve->filter.condition_count; i++)
		sieve->verdicts[i].slots = slots_in(outer);

	if (sieve->within != NULL)
		batches.keys = keys_combine(COMBINE_AND, batches.keys, *sieve->within);
	batches.is_most = reading->is_whole && sieve->within == NULL;
	while (batches_next(&batches))
		if (turn_to(sieve, batch_write(&batches, 0, false)))
			visit(sieve, context);

	hide(sieve, reading->unfolded);
	foreach (cell, reading->segments)
	{
		Segment *segment = lfirst(cell);

		MemoryContextSwitchTo(memory);
		if (turn_to(sieve, segment_borrow(segment)))
			visit(sieve, context);
		MemoryContextSwitchTo(outer);
		MemoryContextReset(memory);
		if (segment->covered_count > 0)
			hide(sieve, segment_covered(segment));
	}
	MemoryContextDelete(memory);
}
