/* Whatever the 64-bit validator accepts must be canonical and safe to use. */
#include "wide_support.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AnyView set;

	pick_kernel(size);
	if (wide_validate(data, size) != NULL)
		return 0;
	EXPECT(any_open(&set, data, (uint32_t) size, NULL));
	check_accepted_wide(any_copy(&set));
	return 0;
}
