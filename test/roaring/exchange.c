/* Random sets go both ways between us and the system's CRoaring. */
#include <roaring/roaring.h>

#include "core/host.h"
#include "core/exchange/roaring.h"
#include "kernels/dispatch.h"
#include "samples.h"

enum
{
	ROUNDS = 150,
	MOST_CHUNKS = 10
};

static bool
we_read(const roaring_bitmap_t *bitmap, const SetView *expected)
{
	size_t size = roaring_bitmap_portable_size_in_bytes(bitmap);
	char *bytes = allocate(size, 1);
	const char *problem;
	SetBuffer set;

	roaring_bitmap_portable_serialize(bitmap, bytes);

	bool is_right =
		set_from_roaring((uint8_t *) bytes, size, &set, &problem) == ROARING_OK;

	if (is_right)
	{
		SetView view = set_view_of(set);

		is_right = set_equals(&view, expected);
		host_free(set.memory);
	}
	free(bytes);
	return is_right;
}

/* CRoaring ignores the offsets, so its own output is the check on those. */
static bool
they_read(const SetView *set, const roaring_bitmap_t *expected)
{
	uint32_t size;
	uint8_t *memory = set_to_roaring(set, &size);
	const char *bytes = (char *) memory + SET_HEADROOM;
	roaring_bitmap_t *bitmap =
		roaring_bitmap_portable_deserialize_safe(bytes, size);
	bool is_right = bitmap != NULL && roaring_bitmap_equals(bitmap, expected) &&
					roaring_bitmap_portable_size_in_bytes(bitmap) == size;

	if (is_right)
	{
		char *rewritten = allocate(size, 1);

		roaring_bitmap_portable_serialize(bitmap, rewritten);
		is_right = memcmp(rewritten, bytes, size) == 0;
		free(rewritten);
	}
	if (bitmap != NULL)
		roaring_bitmap_free(bitmap);
	host_free(memory);
	return is_right;
}

static void
test_random_sets(const char *kernel)
{
	bool without_runs = true;
	bool with_runs = true;
	bool exported = true;
	uint64_t random = 1;

	for (int round = 0; round < ROUNDS; round++)
	{
		List list = sample_list(&random, MOST_CHUNKS);
		SetBuffer set = set_from_sorted(list.members, list.count);
		SetView view = set_view_of(set);
		roaring_bitmap_t *bitmap =
			roaring_bitmap_of_ptr(list.count, list.members);

		exported &= they_read(&view, bitmap);
		without_runs &= we_read(bitmap, &view);
		roaring_bitmap_run_optimize(bitmap);
		with_runs &= we_read(bitmap, &view);
		roaring_bitmap_free(bitmap);
		host_free(set.memory);
		sample_free(list);
	}
	report(without_runs, "%s reads CRoaring's sets without runs", kernel);
	report(with_runs, "%s reads CRoaring's sets with runs", kernel);
	report(exported, "CRoaring reads the sets of %s", kernel);
}

static void
test_full_set(void)
{
	SetRange everything = {0, UINT32_MAX};
	SetBuffer set = set_from_ranges(&everything, 1);
	SetView view = set_view_of(set);
	roaring_bitmap_t *bitmap = roaring_bitmap_create();

	roaring_bitmap_add_range_closed(bitmap, 0, UINT32_MAX);
	report(we_read(bitmap, &view), "we read CRoaring's full set");
	report(they_read(&view, bitmap), "CRoaring reads our full set");
	roaring_bitmap_free(bitmap);
	host_free(set.memory);
}

int
main(void)
{
	for (int id = 0; id < KERNEL_COUNT; id++)
		if (kernel_is_supported(id))
		{
			kernel_activate(id);
			test_random_sets(kernel_name(id));
		}
	test_full_set();
	return report_status();
}
