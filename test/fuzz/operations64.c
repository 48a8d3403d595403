/* The input picks 64-bit sets and what is done to them; the model must agree.
 */
#include "wide_support.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	Dice dice = {.random = size, .bytes = data, .size = size};
	WideCase cases[MAX_CASES];
	uint32_t work = roll(&dice, 6);

	pick_kernel(roll(&dice, KERNEL_COUNT));

	uint32_t count = open_cases(&dice, cases, work < 2 ? 1 : work);

	if (work == 0)
		check_wide_size(cases[0].model);
	if (work == 1)
	{
		check_wide_queries(&dice, cases);
		check_wide_edits(&dice, cases);
	}
	if (work == 2 && count == 2)
		check_wide_pair(&cases[0], &cases[1]);
	if (work == 3)
		check_wide_builder(&dice, cases, count);
	if (work == 4)
		check_wide_tally(&dice, cases, count);
	if (work == 5)
		check_wide_expression(&dice, cases, count);
	close_cases(cases, count);
	return 0;
}
