/* An accepted bitmap must agree with the 32-bit reader, and export again. */
#include "wide_support.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SetBuffer narrow;
	SetBuffer set;
	const char *problem;

	pick_kernel(size);

	RoaringStatus status = set_from_roaring(data, size, &narrow, &problem);

	if (wide_from_roaring(data, size, &set) != NULL)
	{
		EXPECT(status == ROARING_MALFORMED);
		return 0;
	}

	AnyView view = any_view_of(set);
	WideCase sample;

	open_case(&sample, runs_of_set(&view), false);
	if (status == ROARING_OK)
	{
		AnyView low = any_view_of(narrow);

		EXPECT(is_wide_result(any_copy(&view), runs_of_set(&low)));
		host_free(narrow.memory);
	}
	check_wide_exchange(&sample);
	close_case(&sample);
	check_accepted_wide(set);
	return 0;
}
