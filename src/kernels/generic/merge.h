/* Unions and symmetric differences of sorted arrays. */

enum
{
	/*
	 * From this ratio of sizes, the smaller array is inserted value by value.
	 */
	INSERTION_RATIO = WINDOW_VALUES / 2 + 8,

	MIN_SPLIT_VALUES = 12 * WINDOW_VALUES
};

/* What is left to read of a nondecreasing array. */
typedef struct Source
{
	const uint8_t *at;
	uint32_t count;
} Source;

KERNEL_INLINE Source
source_of(const Chunk *array)
{
	return (Source){array->payload, array->size / VALUE_BYTES};
}

KERNEL_INLINE uint32_t
source_head(Source source)
{
	return source.count > 0 ? load_le16(source.at) : NO_VALUE;
}

KERNEL_INLINE void
source_skip(Source *source, uint32_t count)
{
	source->at += (size_t) VALUE_BYTES * count;
	source->count -= count;
}

/* Takes the next window from the array whose next value is smaller. */
KERNEL_INLINE Values
take_next_window(Source *a, Source *b)
{
	uint32_t from_a = 0 - (uint32_t) (source_head(*a) < source_head(*b));
	uint32_t a_width = min_u32(a->count, WINDOW_VALUES) & from_a;
	uint32_t b_width = min_u32(b->count, WINDOW_VALUES) & ~from_a;
	const uint8_t *heads[2] = {b->at, a->at};

	source_skip(a, a_width);
	source_skip(b, b_width);
	return load_window(heads[from_a & 1], a_width + b_width);
}

/* A merge with duplicates. The padding of short windows sorts to the end. */
typedef struct Merge
{
	Values held;
	Source a;
	Source b;
	uint8_t *out;
} Merge;

KERNEL_INLINE Merge
merge_begin(Source a, Source b, uint8_t *out)
{
	Values first = take_next_window(&a, &b);

	return (Merge){first, a, b, out};
}

KERNEL_INLINE bool
merge_has_more(const Merge *merge)
{
	return merge->a.count + merge->b.count > 0;
}

KERNEL_INLINE void
merge_step(Merge *merge)
{
	Values next = take_next_window(&merge->a, &merge->b);

	merge_sorted(&next, &merge->held);
	store_values(merge->out, 0, next);
	merge->out += sizeof next;
}

KERNEL_INLINE void
merge_finish(Merge *merge)
{
	while (merge_has_more(merge))
		merge_step(merge);
	store_values(merge->out, 0, merge->held);
}

/*
 * Each step waits for the one before, so two merges take little longer than
 * one.
 */
KERNEL_INLINE void
merge_side_by_side(Merge first, Merge second)
{
	while (merge_has_more(&first) && merge_has_more(&second))
	{
		merge_step(&first);
		merge_step(&second);
	}
	merge_finish(&first);
	merge_finish(&second);
}

/* Keeps one of two equal values for COMBINE_OR, and none for COMBINE_XOR. */
KERNEL_INLINE uint32_t
drop_repeats(CombineOp op, const uint8_t *merged, uint32_t total, uint8_t *out)
{
	uint32_t xor_lanes = op == COMBINE_XOR ? UINT32_MAX : 0;
	uint32_t repeats_before = 0;
	uint32_t count = 0;

	for (uint32_t i = 0; i < total; i += WINDOW_VALUES)
	{
		Values values = load_values(merged, i);
		uint32_t repeats = lanes_equal(values, load_values(merged, i + 1)) &
						   window_lanes(total - i - 1);
		uint32_t kept = window_lanes(total - i) & ~repeats &
						~((repeats << 1 | repeats_before) & xor_lanes);

		count = append_marked(out, count, kept, values);
		repeats_before = repeats >> (WINDOW_VALUES - 1);
	}
	return count;
}

/* Copies the values below a bound, a window at a time. Returns how many. */
KERNEL_INLINE uint32_t
copy_below(Source *source, uint32_t bound, uint8_t *out)
{
	uint32_t count = 0;

	for (; count + WINDOW_VALUES < source->count &&
		   value_at(source->at, count + WINDOW_VALUES - 1) < bound;
		 count += WINDOW_VALUES)
		store_values(out, count, load_values(source->at, count));

	Values last = window_at(source->at, count, source->count);

	store_values(out, count, last);
	count += popcount(lanes_below(last, repeat_value(bound)));
	source_skip(source, count);
	return count;
}

KERNEL_FUNCTION uint32_t
merge_by_inserting(CombineOp op, Source few, Source many, uint8_t *out)
{
	size_t count = 0;

	for (uint32_t i = 0; i < few.count; i++)
	{
		uint32_t value = value_at(few.at, i);

		count += copy_below(&many, value, out + VALUE_BYTES * count);
		put_value(out, count++, value);
		if (source_head(many) == value)
		{
			source_skip(&many, 1);
			count -= op == COMBINE_XOR;
		}
	}
	memcpy(out + VALUE_BYTES * count, many.at,
		   (size_t) VALUE_BYTES * many.count);
	return (uint32_t) count + many.count;
}

/* Takes the first count values off a source. */
KERNEL_INLINE Source
source_split(Source *source, uint32_t count)
{
	Source front = {source->at, count};

	source_skip(source, count);
	return front;
}

/* Each array may have twice as many values as a stored one. */
KERNEL_FUNCTION uint32_t
merge_sources(CombineOp op, Source a, Source b, uint8_t *out)
{
	_Alignas(CACHE_LINE_BYTES) uint8_t merged[4 * LIST_BUFFER_BYTES];

	if (a.count * INSERTION_RATIO <= b.count)
		return merge_by_inserting(op, a, b, out);
	if (b.count * INSERTION_RATIO <= a.count)
		return merge_by_inserting(op, b, a, out);
	if (a.count + b.count < MIN_SPLIT_VALUES)
	{
		Merge whole = merge_begin(a, b, merged);

		merge_finish(&whole);
		return drop_repeats(op, merged, a.count + b.count, out);
	}

	Source a_front = source_split(&a, a.count / 2);
	Source b_front =
		source_split(&b, count_below(b.at, b.count, source_head(a)));
	uint32_t count = a_front.count + b_front.count;
	uint8_t *back = merged + (size_t) VALUE_BYTES * count + OUTPUT_SLACK;

	merge_side_by_side(merge_begin(a_front, b_front, merged),
					   merge_begin(a, b, back));
	count = drop_repeats(op, merged, count, out);
	return count + drop_repeats(op, back, a.count + b.count,
								out + (size_t) VALUE_BYTES * count);
}

KERNEL_FUNCTION uint32_t
array_merge(CombineOp op, const Chunk *a, const Chunk *b, uint8_t *out)
{
	return merge_sources(op, source_of(a), source_of(b), out);
}
