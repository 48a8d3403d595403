/* Accepted text must mean the numbers in it, and must print and read back. */
#include "model.h"

#include <ctype.h>

#include "core/host.h"
#include "core/exchange/text.h"

enum
{
	MOST_PRINTED = 1 << 12
};

/* Takes each run of digits for a member, or after dots for a range's end. */
static Reference
numbers_in(const char *text, size_t length)
{
	Reference set = {0};
	int64_t previous = 0;
	bool ends_range = false;

	for (size_t i = 0; i < length;)
	{
		int64_t number = 0;

		if (!isdigit((uint8_t) text[i]))
		{
			ends_range |= text[i++] == '.';
			continue;
		}
		while (i < length && isdigit((uint8_t) text[i]))
		{
			number = 10 * number + (text[i++] - '0');
			EXPECT(number < UNIVERSE);
		}
		EXPECT(!ends_range || previous <= number);
		reference_apply_range(&set, COMBINE_OR, ends_range ? previous : number,
							  number + 1);
		previous = number;
		ends_range = false;
	}
	return set;
}

static void
expect_reads_back(const Model *model, char *text)
{
	SetBuffer set;
	TextError error;

	EXPECT(set_parse_text(text, strlen(text), &set, &error));
	expect_set(model, set);
	host_free(text);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *text = (const char *) data;
	SetBuffer set;
	TextError error;

	kernel_activate(kernel_best());
	if (!set_parse_text(text, size, &set, &error))
	{
		EXPECT(error.offset <= size);
		if (error.fault == TEXT_OUT_OF_RANGE)
			EXPECT(error.length > 0 && error.length <= size - error.offset);
		else
			EXPECT(error.detail != NULL && error.detail[0] != '\0');
		return 0;
	}

	Model model = model_of_set(set);

	if (memmem(text, size, SET_PACKED_PREFIX, strlen(SET_PACKED_PREFIX)) ==
		NULL)
	{
		Reference expected = numbers_in(text, size);

		EXPECT(reference_compare(&expected, &model.reference) == 0);
		reference_free(&expected);
	}
	expect_reads_back(&model, set_print_packed(&model.set));
	if (model.set.cardinality <= MOST_PRINTED)
		expect_reads_back(&model, set_print_list(&model.set));
	model_free(&model);
	return 0;
}
