/* Finds the bitmap in some bytes: 32-bit, 64-bit, or inside a wrapper. */
#include "core/exchange/roaring.h"

#include "core/exchange/base64.h"
#include "core/exchange/hex.h"
#include "core/exchange/roaring_import.h"
#include "core/host.h"

enum
{
	/* A wrapped bitmap is looked for this far in. */
	LONGEST_HEADER = 64
};

static const char trailing[] = ROARING_TRAILING;

static bool
has_cookie_at(const uint8_t *bytes, size_t size, size_t offset)
{
	return size >= offset + ROARING_COOKIE_BYTES &&
		   roaring_is_cookie(load_le32(bytes + offset));
}

static bool
starts_with_bucket(const RoaringBuckets *buckets)
{
	if (buckets->remaining == 0)
		return buckets->size == buckets->position;
	return buckets->remaining <= UINT32_MAX &&
		   has_cookie_at(buckets->bytes, buckets->size,
						 buckets->position + ROARING_BUCKET_KEY_BYTES);
}

bool
roaring_buckets_open(RoaringBuckets *buckets, const uint8_t *bytes, size_t size)
{
	if (size < ROARING_BUCKET_COUNT_BYTES)
		return false;
	*buckets = (RoaringBuckets){.bytes = bytes,
								.size = size,
								.position = ROARING_BUCKET_COUNT_BYTES,
								.remaining = load_le64(bytes),
								.key = INT64_MIN};
	return starts_with_bucket(buckets);
}

bool
roaring_buckets_open_java(RoaringBuckets *buckets, const uint8_t *bytes,
						  size_t size)
{
	if (size < ROARING_JAVA_HEADER_BYTES || bytes[0] > 1)
		return false;
	*buckets =
		(RoaringBuckets){.bytes = bytes,
						 .size = size,
						 .position = ROARING_JAVA_HEADER_BYTES,
						 .remaining = __builtin_bswap32(load_le32(bytes + 1)),
						 .is_big_endian = true,
						 .has_signed_keys = bytes[0],
						 .key = INT64_MIN};
	return starts_with_bucket(buckets);
}

static int64_t
bucket_key(const RoaringBuckets *buckets, const uint8_t *bucket)
{
	uint32_t key = buckets->is_big_endian ? __builtin_bswap32(load_le32(bucket))
										  : load_le32(bucket);

	return buckets->has_signed_keys ? (int32_t) key : (int64_t) key;
}

const char *
roaring_buckets_next(RoaringBuckets *buckets)
{
	const uint8_t *bucket = buckets->bytes + buckets->position;
	size_t room = buckets->size - buckets->position;

	host_check_interrupts();
	if (room < ROARING_BUCKET_KEY_BYTES)
		return ROARING_TRUNCATED;
	if (bucket_key(buckets, bucket) <= buckets->key)
		return "The keys of the 64-bit bitmap's buckets are not increasing.";

	const char *problem =
		roaring_check(bucket + ROARING_BUCKET_KEY_BYTES,
					  room - ROARING_BUCKET_KEY_BYTES, &buckets->bitmap);

	buckets->key = bucket_key(buckets, bucket);
	buckets->position += ROARING_BUCKET_KEY_BYTES + buckets->bitmap.size;
	buckets->remaining--;
	return problem;
}

/* Some libraries keep a bucket that has lost its members, so those may follow.
 */
static RoaringStatus
narrow_buckets(RoaringBuckets *buckets, SetBuffer *set, const char **problem)
{
	RoaringBitmap lowest = {0};
	bool is_too_wide = false;

	while (buckets->remaining > 0)
	{
		*problem = roaring_buckets_next(buckets);
		if (*problem != NULL)
			return ROARING_MALFORMED;
		if (buckets->key == 0)
			lowest = buckets->bitmap;
		else if (buckets->bitmap.layout.count > 0)
			is_too_wide = true;
	}
	*problem = buckets->position != buckets->size ? trailing : NULL;
	if (*problem != NULL)
		return ROARING_MALFORMED;
	if (is_too_wide)
	{
		*problem = "The 64-bit bitmap has a member above 4294967295.";
		return ROARING_TOO_WIDE;
	}
	*set = lowest.bytes != NULL ? roaring_convert(&lowest) : set_empty();
	return ROARING_OK;
}

RoaringStatus
set_from_roaring(const uint8_t *bytes, size_t size, SetBuffer *set,
				 const char **problem)
{
	RoaringBitmap bitmap;
	RoaringBuckets buckets;

	*problem = roaring_check(bytes, size, &bitmap);
	if (*problem == NULL && bitmap.size != size)
		*problem = trailing;
	if (*problem == NULL)
	{
		*set = roaring_convert(&bitmap);
		return ROARING_OK;
	}

	/* Tried second, since a count of buckets can equal a cookie. */
	if (roaring_buckets_open(&buckets, bytes, size))
		return narrow_buckets(&buckets, set, problem);
	return ROARING_MALFORMED;
}

static bool
has_early_cookie(const uint8_t *bytes, size_t size)
{
	for (size_t offset = 0; offset <= LONGEST_HEADER; offset++)
		if (has_cookie_at(bytes, size, offset))
			return true;
	return size == ROARING_BUCKET_COUNT_BYTES && load_le64(bytes) == 0;
}

static RoaringWrapping
find_text_wrapping(const char *text, size_t length)
{
	uint8_t start[2 * LONGEST_HEADER];
	size_t prefix = strlen(HEX_PREFIX);
	size_t size;

	length = length < sizeof start ? length : sizeof start;
	if (length < prefix || memcmp(text, HEX_PREFIX, prefix) != 0)
		prefix = 0;
	size = hex_to_bytes(text + prefix, length - prefix, start);
	if (has_early_cookie(start, size))
		return WRAPPING_HEX;
	base64_decode(text, length, start, &size);
	return has_early_cookie(start, size) ? WRAPPING_BASE64 : WRAPPING_NONE;
}

/* The size of the whole bitmap that starts here, or 0 if it is damaged. */
static size_t
measure_bitmap(const uint8_t *bytes, size_t size)
{
	RoaringBuckets buckets;
	RoaringBitmap bitmap;

	if (!roaring_buckets_open(&buckets, bytes, size))
		return roaring_check(bytes, size, &bitmap) == NULL ? bitmap.size : 0;
	while (buckets.remaining > 0)
		if (roaring_buckets_next(&buckets) != NULL)
			return 0;
	return buckets.position;
}

RoaringWrapper
roaring_find_wrapper(const uint8_t *bytes, size_t size)
{
	RoaringWrapper wrapper = {
		.kind = find_text_wrapping((const char *) bytes, size)};

	for (size_t offset = 0; wrapper.kind == WRAPPING_NONE &&
							offset <= LONGEST_HEADER && offset < size;
		 offset++)
	{
		RoaringBuckets buckets;

		if (!has_cookie_at(bytes, size, offset) &&
			!(roaring_buckets_open(&buckets, bytes + offset, size - offset) &&
			  buckets.remaining > 0))
			continue;

		/* What lies inside a damaged bitmap is only a part of its members. */
		wrapper.offset = offset;
		wrapper.size =
			offset > 0 ? measure_bitmap(bytes + offset, size - offset) : 0;
		if (wrapper.size == 0)
			break;
		wrapper.kind =
			has_cookie_at(bytes, size,
						  offset + wrapper.size + ROARING_BUCKET_KEY_BYTES)
				? WRAPPING_BUCKETS
				: WRAPPING_HEADER;
	}
	return wrapper;
}
