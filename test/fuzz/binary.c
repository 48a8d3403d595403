/* Whatever the validator accepts must be canonical and safe to use. */
#include "model.h"

#include "core/host.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	bool is_valid = set_validate(data, size) == NULL;

	FOR_EACH_KERNEL ()
		EXPECT((set_validate(data, size) == NULL) == is_valid);
	if (!is_valid)
		return 0;

	SetBuffer set = {host_alloc(SET_HEADROOM + size), (uint32_t) size};

	memcpy(set.memory + SET_HEADROOM, data, size);

	Model model = model_of_set(set);

	check_accepted(&model);
	model_free(&model);
	return 0;
}
