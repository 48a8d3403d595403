/* An imported bitmap must be a valid set, and must survive a round trip. */
#include "model.h"

#include "core/host.h"
#include "core/exchange/roaring.h"

static void
expect_import(const Model *model, const uint8_t *bytes, size_t size)
{
	const char *problem;
	SetBuffer set;

	EXPECT(set_from_roaring(bytes, size, &set, &problem) == ROARING_OK);
	expect_set(model, set);
}

/* The bytes that a hint says to cut out must be a bitmap. */
static void
expect_true_wrapper(const uint8_t *bytes, size_t size)
{
	RoaringWrapper wrapper = roaring_find_wrapper(bytes, size);
	const char *problem;
	SetBuffer set = {0};

	if (wrapper.kind != WRAPPING_HEADER)
		return;
	EXPECT(wrapper.offset > 0 && wrapper.offset + wrapper.size <= size);
	EXPECT(set_from_roaring(bytes + wrapper.offset, wrapper.size, &set,
							&problem) != ROARING_MALFORMED);
	host_free(set.memory);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *problem = NULL;
	SetBuffer set;

	if (set_from_roaring(data, size, &set, &problem) != ROARING_OK)
	{
		EXPECT(problem != NULL && has_suffix(problem, "."));
		expect_true_wrapper(data, size);
		return 0;
	}

	Model model = model_of_set(set);

	FOR_EACH_KERNEL ()
	{
		SetView view = lazy_view_open(&model);
		uint32_t exported_size;
		uint8_t *exported = set_to_roaring(&view, &exported_size);

		expect_import(&model, data, size);
		expect_import(&model, exported + SET_HEADROOM, exported_size);
		host_free(exported);
		lazy_view_close(&view);
	}
	model_free(&model);
	return 0;
}
