#include "baseline.h"

static uint32_t *
scratch_for(size_t count)
{
	static uint32_t *scratch;
	static size_t capacity;

	if (count > capacity)
	{
		scratch = reallocate(scratch, count, sizeof *scratch);
		capacity = count;
	}
	return scratch;
}

uint32_t
unite_by_decoding(void (*decode)(const void *set, uint32_t *out), const void *a,
				  const void *b, uint32_t *out)
{
	size_t a_count = ((const ListSummary *) a)->count;
	size_t b_count = ((const ListSummary *) b)->count;
	uint32_t *left = scratch_for(a_count + b_count + OUTPUT_SPARE);
	uint32_t *right = left + a_count;
	size_t i = 0;
	size_t j = 0;
	size_t count = 0;

	decode(a, left);
	decode(b, right);
	while (i < a_count && j < b_count)
	{
		uint32_t x = left[i];
		uint32_t y = right[j];

		/* Real lists take turns in long stretches, which branches predict. */
		if (x < y)
		{
			out[count++] = x;
			i++;
		}
		else
		{
			out[count++] = y;
			i += x == y;
			j++;
		}
	}
	memcpy(out + count, left + i, (a_count - i) * sizeof *out);
	count += a_count - i;
	memcpy(out + count, right + j, (b_count - j) * sizeof *out);
	return (uint32_t) (count + b_count - j);
}
