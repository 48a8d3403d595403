#include "facets/segments/batch.h"

#include "executor/executor.h"
#include "tsearch/ts_type.h"
#include "utils/array.h"
#include "utils/memutils.h"

#include "core/build/sort.h"
#include "facets/base/dictionary.h"
#include "facets/base/settings.h"
#include "facets/segments/list.h"

enum
{
	BATCH_BYTES = 96 * 1024 * 1024,
	ROWS_BETWEEN_CHECKS = 64,
	ROWS_BETWEEN_REPORTS = 4096,

	/* Values are numbered from one. */
	NUMBER_OF_NO_VALUE = 0
};

typedef struct NumberedValue
{
	FieldValue value;
	uint32 number;
} NumberedValue;

/* A field of the batch. Its values are told apart by their bytes, so each is
 * printed once. */
typedef struct Column
{
	int position;
	ValueType *type;
	ExprState *expression;
	Dictionary images;
	NumberedValue *values;

	/* Which row has which value. A scalar's are in the order of the keys, with
	 * no rows. */
	uint32 *numbers;
	uint32 *rows;
	Size count;
} Column;

typedef struct Batch
{
	Batches *batches;
	WantedRows wanted;
	bool *is_found;
	uint32 found_count;
	int column_count;
	Column *columns;
	ExprContext *row_context;
	MemoryContext memory;
} Batch;

static Bytes
image_of(const TypeCacheEntry *type, Datum *datum)
{
	if (type->typbyval)
		return (Bytes){(const uint8 *) datum, sizeof *datum};
	if (type->typlen > 0)
		return (Bytes){(const uint8 *) DatumGetPointer(*datum), type->typlen};

	struct varlena *plain = PG_DETOAST_DATUM_PACKED(*datum);

	*datum = PointerGetDatum(plain);
	return (Bytes){(const uint8 *) VARDATA_ANY(plain),
				   VARSIZE_ANY_EXHDR(plain)};
}

static void
keep_value(Batch *batch, Column *column, uint32 number, FieldValue value)
{
	Bytes image = column->images.words[number - 1];

	if (compare_bytes(value.text, image) == 0)
		value.text = image;
	else
		value.text.data =
			memcpy(MemoryContextAlloc(batch->memory, value.text.size),
				   value.text.data, value.text.size);
	column->values = grow_array(batch->memory, column->values, number,
								sizeof(NumberedValue));
	column->values[number] = (NumberedValue){value, number};
}

static uint32
number_of_datum(Batch *batch, Column *column, Datum datum)
{
	uint32 known = column->images.count;
	uint32 number = dictionary_number(&column->images,
									  image_of(column->type->type, &datum)) +
					1;

	if (number > known)
		keep_value(batch, column, number, value_of_datum(column->type, datum));
	return number;
}

static void
add_posting(Batch *batch, Column *column, uint32 row, uint32 number)
{
	column->numbers = grow_array(batch->memory, column->numbers, column->count,
								 sizeof(uint32));
	column->rows =
		grow_array(batch->memory, column->rows, column->count, sizeof(uint32));
	column->numbers[column->count] = number;
	column->rows[column->count++] = row;
}

static void
add_lexemes(Batch *batch, Column *column, uint32 row, TSVector vector)
{
	for (int i = 0; i < vector->size; i++)
	{
		Bytes lexeme = {(const uint8 *) STRPTR(vector) + ARRPTR(vector)[i].pos,
						ARRPTR(vector)[i].len};
		uint32 known = column->images.count;
		uint32 number = dictionary_number(&column->images, lexeme) + 1;

		if (number > known)
			keep_value(batch, column, number, value_of_lexeme(lexeme));
		add_posting(batch, column, row, number);
	}
}

static int
compare_elements(const void *a, const void *b, void *type)
{
	CHECK_FOR_INTERRUPTS();
	return value_compare(type, *(const Datum *) a, *(const Datum *) b);
}

static void
add_elements(Batch *batch, Column *column, uint32 row, ArrayType *array)
{
	const TypeCacheEntry *type = column->type->type;
	Datum *elements;
	bool *nulls;
	int total;
	int count = 0;

	deconstruct_array(array, ARR_ELEMTYPE(array), type->typlen, type->typbyval,
					  type->typalign, &elements, &nulls, &total);
	for (int i = 0; i < total; i++)
		if (!nulls[i])
			elements[count++] = elements[i];

	/* Queries add up the counts of equal values, so a row may have only one of
	 * them. */
	if (column->type->is_loose)
		qsort_arg(elements, count, sizeof *elements, compare_elements,
				  column->type);
	for (int i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (i == 0 || !column->type->is_loose ||
			value_compare(column->type, elements[i - 1], elements[i]) != 0)
			add_posting(batch, column, row,
						number_of_datum(batch, column, elements[i]));
	}
}

static void
add_field_of_row(Batch *batch, Column *column, uint32 row)
{
	bool is_null;
	Datum datum =
		ExecEvalExpr(column->expression, batch->row_context, &is_null);
	Size count_before = column->count;

	if (column->type->shape == SHAPE_SCALAR)
	{
		column->numbers[row] = is_null ? NUMBER_OF_NO_VALUE
									   : number_of_datum(batch, column, datum);
		return;
	}
	if (!is_null && column->type->shape == SHAPE_ARRAY)
		add_elements(batch, column, row, DatumGetArrayTypeP(datum));
	else if (!is_null)
		add_lexemes(batch, column, row, DatumGetTSVector(datum));
	if (column->count == count_before)
		add_posting(batch, column, row, NUMBER_OF_NO_VALUE);
}

static bool
add_row(TupleTableSlot *slot, uint32 row, void *context)
{
	Batch *batch = context;
	const Batches *batches = batch->batches;

	if (batch->is_found[row])
		ereport(
			ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
			errmsg("two rows of table \"%s\" have the same key",
				   batches->view.tree->name),
			errdetail(
				"Facets cannot be read or folded while a key is not unique."));
	batch->is_found[row] = true;
	batch->row_context->ecxt_scantuple = slot;

	MemoryContext outer =
		MemoryContextSwitchTo(batch->row_context->ecxt_per_tuple_memory);

	for (int i = 0; i < batch->column_count; i++)
		add_field_of_row(batch, &batch->columns[i], row);
	MemoryContextSwitchTo(outer);
	ResetExprContext(batch->row_context);

	uint64 done = batches->done + ++batch->found_count;

	if (done % ROWS_BETWEEN_REPORTS == 0 && batches->report != NULL)
		batches->report(done, batches->keys.cardinality);
	return batch->found_count % ROWS_BETWEEN_CHECKS != 0 ||
		   MemoryContextMemAllocated(batch->memory, false) <= BATCH_BYTES;
}

static void
init_columns(Batch *batch)
{
	const Batches *batches = batch->batches;

	batch->columns = palloc0(bms_num_members(batches->fields) * sizeof(Column));
	for (int position = -1;
		 (position = bms_next_member(batches->fields, position)) >= 0;)
	{
		Column *column = &batch->columns[batch->column_count++];

		column->position = position;
		column->type = value_type_of(
			batches->view.tree->source->fields[position].expression);
		dictionary_init(&column->images);
		column->values =
			grow_array(batch->memory, NULL, 0, sizeof(NumberedValue));
		column->values[0] =
			(NumberedValue){NO_VALUE_AT_ALL, NUMBER_OF_NO_VALUE};
		if (column->type->shape == SHAPE_SCALAR)
		{
			column->count = batch->wanted.count;
			column->numbers = palloc(column->count * sizeof(uint32));
		}
	}
}

/* False if the rows take too much memory. */
static bool
read_rows(Batch *batch)
{
	const RowView *view = &batch->batches->view;
	bool fits = true;

	batch->row_context = CreateStandaloneExprContext();
	for (int i = 0; fits && i < view->tree->member_count; i++)
	{
		const Member *leaf = &view->tree->members[i];

		if (!holds_rows(leaf->relation))
			continue;
		for (Column *column = batch->columns;
			 column < batch->columns + batch->column_count; column++)
			column->expression = ExecInitExpr(
				field_plan(leaf->source,
						   &leaf->source->fields[column->position]),
				NULL);
		fits = visit_rows(view, leaf, batch->wanted, add_row, batch);
	}
	FreeExprContext(batch->row_context, true);
	return fits;
}

static bool
try_batch(Batches *batches)
{
	uint64 left = batches->keys.cardinality - batches->done;

	/* A small rest goes with the batch before it. */
	uint32 count =
		left <= batches->limit + batches->limit / 8 ? left : batches->limit;

	MemoryContextReset(batches->memory);

	Batch *batch = batches->batch = palloc0(sizeof *batch);

	batches->covered = keys_clip(
		batches->keys,
		(WideRange){any_select(&batches->keys, batches->done),
					any_select(&batches->keys, batches->done + count - 1)});
	batch->batches = batches;
	batch->memory = batches->memory;
	batch->wanted =
		(WantedRows){keys_decode(batches->covered), count, batches->is_most};
	batch->is_found = palloc0(count * sizeof(bool));
	init_columns(batch);
	if (read_rows(batch))
		return true;

	/* Too few rows to check the memory always fit. */
	batches->limit = (uint64) batch->found_count * 3 / 4;
	return false;
}

static Keys
found_keys(const Batch *batch)
{
	int64 *list = palloc((batch->found_count + 1) * sizeof *list);
	uint32 count = 0;

	for (uint32 row = 0; row < batch->wanted.count; row++)
		if (batch->is_found[row])
			list[count++] = batch->wanted.keys[row];
	return any_view_of(any_from_sorted(WIDTH_64, list, count));
}

bool
batches_next(Batches *batches)
{
	if (batches->memory == NULL)
	{
		uint64 bytes_per_row =
			sizeof(int64) + sizeof(uint32) * bms_num_members(batches->fields);

		batches->limit =
			Min((uint64) setting_segment_rows, BATCH_BYTES / 2 / bytes_per_row);
		batches->outer = CurrentMemoryContext;
		batches->memory =
			AllocSetContextCreate(CurrentMemoryContext, "slicing_facets batch",
								  ALLOCSET_DEFAULT_SIZES);
	}
	else
		batches->done += batches->covered.cardinality;
	if (batches->done == batches->keys.cardinality)
	{
		MemoryContextSwitchTo(batches->outer);
		MemoryContextDelete(batches->memory);
		return false;
	}
	MemoryContextSwitchTo(batches->memory);
	while (!try_batch(batches))
		continue;
	batches->found = batches->batch->found_count == batches->covered.cardinality
						 ? batches->covered
						 : found_keys(batches->batch);
	return true;
}

static int
compare_numbered(const void *a, const void *b)
{
	CHECK_FOR_INTERRUPTS();
	return compare_stored(&((const NumberedValue *) a)->value,
						  &((const NumberedValue *) b)->value);
}

/* Sorts the values, and then the slots by them. ends[number] is where a value's
 * slots end. */
static void
sort_postings(const Batch *batch, Column *column, const uint32 *slot_of_row,
			  uint32 *slots, Size *ends)
{
	uint32 value_count = column->images.count + 1;
	Size total = 0;

	qsort(column->values, value_count, sizeof(NumberedValue), compare_numbered);
	for (Size i = 0; i < column->count; i++)
		if (column->rows != NULL || batch->is_found[i])
			ends[column->numbers[i]]++;
	for (uint32 i = 0; i < value_count; i++)
	{
		Size count = ends[column->values[i].number];

		ends[column->values[i].number] = total;
		total += count;
	}
	for (Size i = 0; i < column->count; i++)
		if (column->rows != NULL || batch->is_found[i])
			slots[ends[column->numbers[i]]++] =
				slot_of_row[column->rows != NULL ? column->rows[i] : i];
}

static void
write_column(const Batch *batch, Column *column, const uint32 *slot_of_row,
			 ListWriter *writer)
{
	uint32 value_count = column->images.count + 1;
	uint32 *slots =
		palloc_extended(column->count * sizeof *slots, MCXT_ALLOC_HUGE);
	Size *ends = palloc_extended(value_count * sizeof *ends,
								 MCXT_ALLOC_HUGE | MCXT_ALLOC_ZERO);
	Size start = 0;

	sort_postings(batch, column, slot_of_row, slots, ends);
	for (uint32 i = 0; i < value_count; i++)
	{
		const NumberedValue *value = &column->values[i];
		Size count = ends[value->number] - start;

		/* Different bytes may print alike. */
		if (i + 1 < value_count &&
			compare_stored(&value->value, &value[1].value) == 0)
			continue;
		sort_members(slots + start, count);
		if (count > 0)
			list_add(writer, value->value, slots + start,
					 drop_repeats(slots + start, count));
		start += count;
	}
	pfree(slots);
	pfree(ends);
}

Segment *
batch_write(Batches *batches, int64 id, bool is_delta)
{
	const Batch *batch = batches->batch;
	const Tree *tree = batches->view.tree;
	Segment *segment =
		segment_create(tree->oid, batches->view.snapshot, id, batches->found,
					   is_delta ? &batches->covered : NULL);
	uint32 *slot_of_row = palloc(batch->wanted.count * sizeof *slot_of_row);

	for (uint32 row = 0, rank = 0; row < batch->wanted.count; row++)
		if (batch->is_found[row])
			slot_of_row[row] =
				segment->is_by_rank
					? rank++
					: (uint32) (batch->wanted.keys[row] - segment->base);
	for (int i = 0; i < batch->column_count; i++)
	{
		ListWriter writer;

		list_begin(&writer, segment,
				   tree->source->fields[batch->columns[i].position].list);
		write_column(batch, &batch->columns[i], slot_of_row, &writer);
		list_end(&writer);
	}
	return segment;
}
