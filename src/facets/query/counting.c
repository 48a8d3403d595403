#include "facets/query/counting.h"

#include "core/any/builder.h"
#include "facets/base/dictionary.h"
#include "facets/segments/batch.h"
#include "facets/segments/list.h"

enum
{
	/* How many bytes of sets can be counted in the time that each takes. */
	BYTES_PER_ROW = 2000,
	BYTES_PER_FIELD = 300,
	BYTES_PER_OPERATOR = 100
};

/* The fields that are counted under one filter. */
typedef struct Group
{
	int left_out;
	Bitmapset *fields;
	double bytes_per_row;
	AnyBuilder few; /* the keys whose rows are read from the table */
} Group;

typedef struct Counting
{
	const Source *source;
	int group_count;
	Group *groups;
	Dictionary *texts;
	FieldCounts *results;
	MemoryContext memory;
} Counting;

typedef struct ParsedCount
{
	ValueCount counted;
	Datum datum;
} ParsedCount;

static void
add_count(Counting *counting, int position, FieldValue value, int64 count)
{
	FieldCounts *result = &counting->results[position];
	uint32 number = dictionary_number(&counting->texts[position], value.text);

	if (number == result->count)
	{
		result->values = grow_array(counting->memory, result->values, number,
									sizeof(ValueCount));
		result->values[result->count++] = (ValueCount){
			{value.place, counting->texts[position].words[number]}, 0};
	}
	result->values[number].count += count;
}

/* With no slots given, all rows pass. */
static void
count_segment(Counting *counting, const Segment *segment,
			  const Bitmapset *fields, const Slots *passed)
{
	for (int position = -1;
		 (position = bms_next_member(fields, position)) >= 0;)
	{
		ListCursor cursor;

		for (cursor_open(&cursor, segment,
						 counting->source->fields[position].list, PG_INT64_MIN);
			 cursor.has_entry; cursor_next(&cursor))
		{
			const Entry *entry = cursor_entry(&cursor);
			uint32 count = entry->value.text.data == NULL ? 0
						   : passed == NULL
							   ? entry->count
							   : slots_count_in_entry(passed, entry);

			if (count > 0)
				add_count(counting, position, entry->value, count);
		}
		cursor_close(&cursor);
	}
}

static void
visit_segment(Sieve *sieve, void *context)
{
	Counting *counting = context;

	for (Group *group = counting->groups;
		 group < counting->groups + counting->group_count; group++)
	{
		Slots *passed = sieve_passed(sieve, group->left_out);

		if (passed == NULL)
			continue;

		const Segment *segment = passed->segment;
		double set_bytes = (double) segment->byte_count *
						   bms_num_members(group->fields) /
						   counting->source->field_count;

		if (segment->id != 0 &&
			(double) passed->count * group->bytes_per_row < set_bytes)
		{
			Keys keys = sieve_shown_keys(sieve, passed);
			MemoryContext outer = MemoryContextSwitchTo(counting->memory);

			any_builder_add_set(&group->few, &keys);
			MemoryContextSwitchTo(outer);
			continue;
		}
		sieve_drop_hidden(sieve, passed);
		if (passed->count > 0)
			count_segment(counting, segment, group->fields, passed);
	}
}

static void
add_group(Counting *counting, int left_out, Bitmapset *fields)
{
	if (bms_is_empty(fields))
		return;

	Group *group = &counting->groups[counting->group_count++];

	*group = (Group){
		.left_out = left_out, .fields = fields, .bytes_per_row = BYTES_PER_ROW};
	any_builder_init(&group->few, WIDTH_64, COMBINE_OR);
	for (int position = -1;
		 (position = bms_next_member(fields, position)) >= 0;)
		group->bytes_per_row +=
			BYTES_PER_FIELD +
			BYTES_PER_OPERATOR *
				counting->source->fields[position].operator_cost;
}

static int
compare_places(const void *a, const void *b)
{
	CHECK_FOR_INTERRUPTS();
	return compare_stored(&((const ValueCount *) a)->value,
						  &((const ValueCount *) b)->value);
}

static int
compare_counts(const void *a, const void *b)
{
	const ValueCount *left = a;
	const ValueCount *right = b;

	CHECK_FOR_INTERRUPTS();
	if (left->count != right->count)
		return left->count > right->count ? -1 : 1;
	return compare_bytes(left->value.text, right->value.text);
}

static int
compare_parsed(const void *a, const void *b, void *type)
{
	int order = value_compare(type, ((const ParsedCount *) a)->datum,
							  ((const ParsedCount *) b)->datum);

	return order != 0 ? order : compare_counts(a, b);
}

/* Of values with one place. The commonest spelling gets the count. Returns how
 * many are left. */
static uint32
unite_equal(ValueType *type, const ValueCount *values, uint32 count,
			ValueCount *united)
{
	ParsedCount *parsed =
		palloc_extended(count * sizeof *parsed, MCXT_ALLOC_HUGE);
	uint32 left = 0;

	for (uint32 i = 0; i < count; i++)
		parsed[i] = (ParsedCount){
			values[i], count > 1 ? value_parse(type, values[i].value.text) : 0};
	qsort_arg(parsed, count, sizeof *parsed, compare_parsed, type);
	for (uint32 i = 0; i < count; i++)
	{
		if (i > 0 &&
			value_compare(type, parsed[i - 1].datum, parsed[i].datum) == 0)
			united[left - 1].count += parsed[i].counted.count;
		else
			united[left++] = parsed[i].counted;
	}
	pfree(parsed);
	return left;
}

static void
finish_field(FieldCounts *result, ValueType *type)
{
	ValueCount *values = result->values;

	if (result->count < 2)
		return;
	if (type->is_loose)
	{
		uint32 left = 0;

		qsort(values, result->count, sizeof *values, compare_places);
		for (uint32 first = 0, end = 0; first < result->count; first = end)
		{
			while (end < result->count &&
				   values[end].value.place == values[first].value.place)
				end++;
			left +=
				unite_equal(type, values + first, end - first, values + left);
		}
		result->count = left;
	}
	qsort(values, result->count, sizeof *values, compare_counts);
}

FieldCounts *
count_values(Sieve *sieve, const Bitmapset *fields, bool is_multi_select)
{
	const Source *source = sieve->reading->rows.tree->source;
	Counting counting = {
		.source = source,
		.groups = palloc((sieve->filter.condition_count + 1) * sizeof(Group)),
		.texts = palloc(source->field_count * sizeof(Dictionary)),
		.results = palloc0(source->field_count * sizeof(FieldCounts)),
		.memory = CurrentMemoryContext};
	Bitmapset *rest = bms_copy(fields);

	for (int position = -1;
		 (position = bms_next_member(fields, position)) >= 0;)
		dictionary_init(&counting.texts[position]);
	for (int i = 0; is_multi_select && i < sieve->filter.condition_count; i++)
	{
		int position = sieve->filter.conditions[i].position;

		if (bms_is_member(position, fields))
			add_group(&counting, i, bms_make_singleton(position));
		rest = bms_del_member(rest, position);
	}
	add_group(&counting, NO_CONDITION, rest);
	sieve_run(sieve, visit_segment, &counting);

	for (Group *group = counting.groups;
		 group < counting.groups + counting.group_count; group++)
	{
		Batches batches = {.view = sieve->reading->rows,
						   .keys = any_view_of(any_builder_finish(&group->few)),
						   .fields = group->fields};

		while (batches_next(&batches))
			count_segment(&counting, batch_write(&batches, 0, false),
						  group->fields, NULL);
	}
	for (int position = -1;
		 (position = bms_next_member(fields, position)) >= 0;)
		finish_field(&counting.results[position],
					 value_type_of(source->fields[position].expression));
	return counting.results;
}
