#include "elias_fano.h"

EfLayout
ef_write(BitWriter *writer, const uint32_t *values, uint32_t count,
		 uint32_t base)
{
	EfLayout layout =
		ef_layout(writer->size, count, (uint64_t) values[count - 1] - base + 1);
	uint64_t low_mask = (UINT64_C(1) << layout.low_width) - 1;
	uint64_t zero_samples = 0;

	bits_extend(writer, layout.end - writer->size);
	for (uint64_t i = 0; i < count; i++)
	{
		uint64_t value = values[i] - base;
		uint64_t zeros = value >> layout.low_width;

		for (; zero_samples < zeros / ZEROS_PER_SAMPLE; zero_samples++)
			bits_put(writer,
					 layout.zero_samples + zero_samples * layout.sample_width,
					 (zero_samples + 1) * ZEROS_PER_SAMPLE + i);
		if (i > 0 && i % ONES_PER_SAMPLE == 0)
			bits_put(writer,
					 layout.one_samples +
						 (i / ONES_PER_SAMPLE - 1) * layout.sample_width,
					 zeros + i);
		bits_put(writer, layout.highs + zeros + i, 1);
		bits_put(writer, layout.lows + i * layout.low_width, value & low_mask);
	}
	return layout;
}

void
ef_decode(const uint64_t *words, const EfLayout *layout, uint32_t count,
		  uint32_t base, uint32_t *out)
{
	/* A copy, which the stores to out cannot alias. */
	EfLayout local = *layout;
	OneReader ones = ones_from(words, local.highs);

	for (uint32_t i = 0; i < count; i++)
		out[i] = base + ef_value(words, &local, i, next_one(words, &ones));
}
