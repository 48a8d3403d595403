/*
 * Stands in for the compiler's header, so that the avx512 kernel can be tested
 * on any x86-64: qemu lacks those instructions. It has just the intrinsics that
 * the kernel uses, a lane at a time. Masked loads touch only their own lanes.
 */
#ifndef SLICING_TEST_EMULATED_IMMINTRIN_H
#define SLICING_TEST_EMULATED_IMMINTRIN_H

#include <stdint.h>
#include <string.h>

/* The kernel asks neither the compiler nor the CPU for the instructions. */
#define target(features) unused
#define __asm__(...) ((void) 0)
#define __builtin_cpu_supports(feature) true
#define avx2_kernel scalar_kernel

#define VECTOR(name, lane, bytes)                                              \
	typedef lane name __attribute__((vector_size(bytes)))

VECTOR(__m128i, long long, 16);
VECTOR(__m256i, long long, 32);
VECTOR(__m512i, long long, 64);
VECTOR(U8x16, uint8_t, 16);
VECTOR(U16x8, uint16_t, 16);
VECTOR(U32x4, uint32_t, 16);
VECTOR(U8x32, uint8_t, 32);
VECTOR(U16x16, uint16_t, 32);
VECTOR(U8x64, uint8_t, 64);
VECTOR(U16x32, uint16_t, 64);
VECTOR(U32x16, uint32_t, 64);
VECTOR(U64x8, uint64_t, 64);

#define _MM_PERM_BADC 0x4e

#define BYTES(v) ((U8x64) (v))
#define WORDS(v) ((U16x32) (v))
#define DWORDS(v) ((U32x16) (v))
#define QWORDS(v) ((U64x8) (v))
#define MARKED (k >> i & 1)
#define UNARY __m512i a
#define BINARY __m512i a, __m512i b
#define INTRINSIC static __attribute__((noinline, unused))

/* Lane i of the result is the expression, which may count in n. */
#define BY_LANE(result, lanes, name, lane, ...)                                \
	INTRINSIC result name(__VA_ARGS__)                                         \
	{                                                                          \
		__attribute__((unused)) uint32_t n = 0;                                \
		lanes out = {0};                                                       \
		for (uint32_t i = 0; i < sizeof out / sizeof out[0]; i++)              \
			out[i] = (lane);                                                   \
		return (result) out;                                                   \
	}
#define WIDE(lanes, name, ...)                                                 \
	BY_LANE(__m512i, lanes, _mm512_##name, __VA_ARGS__)

/* Bit i of the result is the condition. */
#define MASK(count, name, condition, ...)                                      \
	INTRINSIC uint64_t name(__VA_ARGS__)                                       \
	{                                                                          \
		uint64_t out = 0;                                                      \
		for (uint32_t i = 0; i < (count); i++)                                 \
			out |= (uint64_t) (condition) << i;                                \
		return out;                                                            \
	}

#define STORE(name, vector)                                                    \
	INTRINSIC void name(void *to, vector a)                                    \
	{                                                                          \
		memcpy(to, &a, sizeof a);                                              \
	}

static inline uint64_t
lane_at(const void *from, size_t index, size_t size)
{
	uint64_t lane = 0;

	memcpy(&lane, (const uint8_t *) from + index * size, size);
	return lane;
}

/* The first marked lane from *next on. There must be one. */
static inline uint32_t
next_marked(uint64_t mask, uint32_t *next)
{
	*next += (uint32_t) __builtin_ctzll(mask >> *next) + 1;
	return *next - 1;
}

static inline uint64_t
rotated_right(uint64_t bits, uint32_t count)
{
	return bits >> count % 64 | bits << (64 - count) % 64;
}

#define _mm512_add_epi8(a, b) ((__m512i) (BYTES(a) + BYTES(b)))
#define _mm512_sub_epi8(a, b) ((__m512i) (BYTES(a) - BYTES(b)))
#define _mm512_add_epi64(a, b) ((__m512i) (QWORDS(a) + QWORDS(b)))
#define _mm_add_epi16(a, b) ((__m128i) ((U16x8) (a) + (U16x8) (b)))
#define _mm_slli_epi16(a, count) ((__m128i) ((U16x8) (a) << (count)))
#define _mm512_setzero_si512() ((__m512i){0})
#define _mm_setzero_si128() ((__m128i){0})
#define _mm_cvtsi32_si128(a) ((__m128i) (U32x4){(uint32_t) (a)})
#define _mm_cvtsi128_si32(a) ((int32_t) ((U32x4) (a))[0])
#define _mm512_castsi512_si128(a) _mm512_extracti32x4_epi32(a, 0)
#define _mm512_castsi512_si256(a) _mm512_extracti64x4_epi64(a, 0)
#define _mm512_mask_mov_epi8(a, k, b) _mm512_mask_blend_epi8(k, a, b)
#define _mm512_set_epi64(h, g, f, e, d, c, b, a)                               \
	((__m512i) (U64x8){a, b, c, d, e, f, g, h})
#define _mm512_set4_epi64(d, c, b, a) _mm512_set_epi64(d, c, b, a, d, c, b, a)
#define _mm512_permutex2var_epi8(a, x, b)                                      \
	_mm512_maskz_permutex2var_epi8(UINT64_MAX, a, x, b)
#define _mm512_permutexvar_epi16(x, a)                                         \
	_mm512_maskz_permutexvar_epi16(UINT64_MAX, x, a)
#define _mm512_cmplt_epu8_mask(a, b)                                           \
	_mm512_mask_cmplt_epu8_mask(UINT64_MAX, a, b)
#define _mm512_mask_cmpgt_epu8_mask(k, a, b)                                   \
	_mm512_mask_cmplt_epu8_mask(k, b, a)
#define _mm512_test_epi16_mask(a, b)                                           \
	_mm512_mask_test_epi16_mask(UINT64_MAX, a, b)

/* A table, which the formatter would take for one long statement. */
/* clang-format off */
STORE(_mm_storeu_si128, __m128i)
STORE(_mm256_storeu_si256, __m256i)
STORE(_mm512_storeu_si512, __m512i)

BY_LANE(__m128i, __m128i, _mm_loadl_epi64, i == 0 ? lane_at(p, 0, 8) : 0, const void *p)
BY_LANE(__m128i, __m128i, _mm_loadu_si128, lane_at(p, i, 8), const void *p)
BY_LANE(__m256i, __m256i, _mm256_loadu_si256, lane_at(p, i, 8), const void *p)
WIDE(U64x8, loadu_si512, lane_at(p, i, 8), const void *p)
WIDE(U8x64, maskz_loadu_epi8, MARKED ? lane_at(p, i, 1) : 0, uint64_t k, const void *p)
WIDE(U32x16, maskz_loadu_epi32, MARKED ? lane_at(p, i, 4) : 0, uint64_t k, const void *p)
WIDE(U64x8, maskz_loadu_epi64, MARKED ? lane_at(p, i, 8) : 0, uint64_t k, const void *p)
WIDE(U16x32, mask_loadu_epi16, MARKED ? lane_at(p, i, 2) : WORDS(a)[i], UNARY, uint64_t k, const void *p)
WIDE(U8x64, mask_expandloadu_epi8, MARKED ? lane_at(p, n++, 1) : BYTES(a)[i], UNARY, uint64_t k, const void *p)
WIDE(U8x64, mask_compress_epi8, i < (uint32_t) __builtin_popcountll(k) ? BYTES(b)[next_marked(k, &n)] : BYTES(a)[i], UNARY, uint64_t k, __m512i b)
WIDE(U16x32, mask_compress_epi16, i < (uint32_t) __builtin_popcount(k) ? WORDS(b)[next_marked(k, &n)] : WORDS(a)[i], UNARY, uint32_t k, __m512i b)

BY_LANE(__m128i, U16x8, _mm_set1_epi16, x, int16_t x)
BY_LANE(__m256i, U8x32, _mm256_set1_epi8, x, int8_t x)
WIDE(U8x64, set1_epi8, x, int8_t x)
WIDE(U16x32, set1_epi16, x, int16_t x)
WIDE(U64x8, set1_epi64, x, int64_t x)

BY_LANE(__m128i, __m128i, _mm512_extracti32x4_epi32, a[2 * part + i], UNARY, uint32_t part)
BY_LANE(__m256i, __m256i, _mm512_extracti64x4_epi64, a[4 * part + i], UNARY, uint32_t part)
BY_LANE(__m128i, U16x8, _mm_cvtepu8_epi16, ((U8x16) a)[i], __m128i a)
BY_LANE(__m128i, U8x16, _mm512_cvtepi64_epi8, i < 8 ? a[i] : 0, UNARY)
BY_LANE(__m256i, U8x32, _mm512_cvtepi16_epi8, WORDS(a)[i], UNARY)
BY_LANE(__m256i, U16x16, _mm512_cvtepi32_epi16, DWORDS(a)[i], UNARY)
WIDE(U16x32, cvtepu8_epi16, ((U8x32) a)[i], __m256i a)
WIDE(U32x16, cvtepu8_epi32, ((U8x16) a)[i], __m128i a)
WIDE(U32x16, cvtepu16_epi32, ((U16x16) a)[i], __m256i a)
WIDE(U64x8, zextsi128_si512, i < 2 ? a[i] : 0, __m128i a)
WIDE(U64x8, zextsi256_si512, i < 4 ? a[i] : 0, __m256i a)
WIDE(U64x8, broadcast_i32x4, a[i % 2], __m128i a)

WIDE(U8x64, mask_blend_epi8, BYTES(MARKED ? b : a)[i], uint64_t k, BINARY)
WIDE(U8x64, shuffle_epi8, BYTES(b)[i] >= 128 ? 0 : BYTES(a)[i / 16 * 16 + BYTES(b)[i] % 16], BINARY)
WIDE(U32x16, shuffle_epi32, DWORDS(a)[i / 4 * 4 + (order >> i % 4 * 2) % 4], UNARY, uint32_t order)
WIDE(U64x8, shuffle_i64x2, (i < 4 ? a : b)[(order >> i / 2 * 2) % 4 * 2 + i % 2], BINARY, uint32_t order)
WIDE(U64x8, alignr_epi64, (i + count < 8 ? b : a)[(i + count) % 8], BINARY, uint32_t count)
WIDE(U8x64, permutexvar_epi8, BYTES(b)[BYTES(a)[i] % 64], BINARY)
WIDE(U16x32, maskz_permutexvar_epi16, MARKED ? WORDS(b)[WORDS(a)[i] % 32] : 0, uint64_t k, BINARY)
WIDE(U32x16, permutexvar_epi32, DWORDS(b)[DWORDS(a)[i] % 16], BINARY)
WIDE(U64x8, permutexvar_epi64, b[QWORDS(a)[i] % 8], BINARY)
WIDE(U8x64, maskz_permutex2var_epi8, MARKED ? BYTES(BYTES(x)[i] & 64 ? b : a)[BYTES(x)[i] % 64] : 0, uint64_t k, UNARY, __m512i x, __m512i b)
WIDE(U16x32, permutex2var_epi16, WORDS(WORDS(x)[i] & 32 ? b : a)[WORDS(x)[i] % 32], UNARY, __m512i x, __m512i b)
WIDE(U8x64, multishift_epi64_epi8, rotated_right(b[i / 8], BYTES(a)[i] % 64), BINARY)

WIDE(U16x32, min_epu16, WORDS(WORDS(a)[i] < WORDS(b)[i] ? a : b)[i], BINARY)
WIDE(U16x32, max_epu16, WORDS(WORDS(a)[i] > WORDS(b)[i] ? a : b)[i], BINARY)
WIDE(U16x32, mask_max_epu16, WORDS(!MARKED ? rest : WORDS(a)[i] > WORDS(b)[i] ? a : b)[i], __m512i rest, uint64_t k, BINARY)
WIDE(U16x32, mask_add_epi16, MARKED ? WORDS(a)[i] + WORDS(b)[i] : WORDS(rest)[i], __m512i rest, uint64_t k, BINARY)
WIDE(U64x8, mul_epu32, (uint64_t) DWORDS(a)[2 * i] * DWORDS(b)[2 * i], BINARY)
WIDE(U64x8, popcnt_epi64, __builtin_popcountll(a[i]), UNARY)
WIDE(U32x16, rol_epi32, rotated_right((uint64_t) DWORDS(a)[i] * 0x100000001, 64 - count), UNARY, uint32_t count)
WIDE(U64x8, rol_epi64, rotated_right(a[i], 64 - count), UNARY, uint32_t count)
WIDE(U64x8, sllv_epi64, QWORDS(b)[i] < 64 ? QWORDS(a)[i] << b[i] : 0, BINARY)
WIDE(U64x8, srlv_epi64, QWORDS(b)[i] < 64 ? QWORDS(a)[i] >> b[i] : 0, BINARY)

MASK(32, _mm256_cmpeq_epi8_mask, ((U8x32) a)[i] == ((U8x32) b)[i], __m256i a, __m256i b)
MASK(32, _mm256_cmpge_epu8_mask, ((U8x32) a)[i] >= ((U8x32) b)[i], __m256i a, __m256i b)
MASK(32, _mm512_cmpeq_epi16_mask, WORDS(a)[i] == WORDS(b)[i], BINARY)
MASK(32, _mm512_cmple_epu16_mask, WORDS(a)[i] <= WORDS(b)[i], BINARY)
MASK(32, _mm512_cmplt_epu16_mask, WORDS(a)[i] < WORDS(b)[i], BINARY)
MASK(32, _mm512_mask_test_epi16_mask, MARKED && (WORDS(a)[i] & WORDS(b)[i]), uint64_t k, BINARY)
MASK(64, _mm512_mask_cmpeq_epi8_mask, MARKED && BYTES(a)[i] == BYTES(b)[i], uint64_t k, BINARY)
MASK(64, _mm512_mask_cmple_epu8_mask, MARKED && BYTES(a)[i] <= BYTES(b)[i], uint64_t k, BINARY)
MASK(64, _mm512_mask_cmplt_epu8_mask, MARKED && BYTES(a)[i] < BYTES(b)[i], uint64_t k, BINARY)
MASK(64, _mm512_test_epi8_mask, (BYTES(a)[i] & BYTES(b)[i]) != 0, BINARY)
MASK(64, _mm512_movepi8_mask, BYTES(a)[i] >= 128, UNARY)
MASK(64, _bzhi_u64, (bits >> i & 1) && i < count % 256, uint64_t bits, uint32_t count)
MASK(64, _pdep_u64, MARKED && (bits >> __builtin_popcountll(k & ((UINT64_C(1) << i) - 1)) & 1), uint64_t bits, uint64_t k)
/* clang-format on */

INTRINSIC int64_t
_mm512_reduce_add_epi64(UNARY)
{
	uint64_t sum = 0;

	for (uint32_t i = 0; i < 8; i++)
		sum += QWORDS(a)[i];
	return (int64_t) sum;
}

INTRINSIC __m128i
_mm_sad_epu8(__m128i a, __m128i b)
{
	__m128i sums = {0};

	for (uint32_t i = 0; i < 16; i++)
		sums[i / 8] += __builtin_abs(((U8x16) a)[i] - ((U8x16) b)[i]);
	return sums;
}

#endif
