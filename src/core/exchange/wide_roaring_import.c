/* Checks all buckets of a bitmap, and then converts them in signed order. */
#include "core/exchange/roaring_import.h"
#include "core/exchange/wide_roaring.h"
#include "core/wide/writer.h"

static const char *
check_buckets(RoaringBuckets buckets)
{
	const char *problem = NULL;

	while (problem == NULL && buckets.remaining > 0)
		problem = roaring_buckets_next(&buckets);
	return problem == NULL && buckets.position != buckets.size
			   ? ROARING_TRAILING
			   : problem;
}

static void
add_buckets(WideWriter *writer, RoaringBuckets buckets, bool are_negative)
{
	while (buckets.remaining > 0)
	{
		(void) roaring_buckets_next(&buckets);
		if (((int32_t) buckets.key < 0) == are_negative)
			wide_writer_add_narrow(writer, (int32_t) buckets.key,
								   roaring_convert(&buckets.bitmap));
	}
}

static const char *
read_buckets(RoaringBuckets buckets, SetBuffer *set)
{
	const char *problem = check_buckets(buckets);
	WideWriter writer = {0};

	if (problem != NULL)
		return problem;
	add_buckets(&writer, buckets, true);
	add_buckets(&writer, buckets, false);
	*set = wide_writer_finish(&writer);
	return NULL;
}

const char *
wide_from_roaring(const uint8_t *bytes, size_t size, SetBuffer *set)
{
	RoaringBitmap bitmap;
	RoaringBuckets buckets;
	const char *problem = roaring_check(bytes, size, &bitmap);

	if (problem == NULL && bitmap.size == size)
	{
		WideWriter writer = {0};

		wide_writer_add_narrow(&writer, 0, roaring_convert(&bitmap));
		*set = wide_writer_finish(&writer);
		return NULL;
	}
	if (roaring_buckets_open(&buckets, bytes, size) ||
		roaring_buckets_open_java(&buckets, bytes, size))
		return read_buckets(buckets, set);
	return problem != NULL ? problem : ROARING_TRAILING;
}
