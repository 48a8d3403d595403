/* Packed numbers, eight at a time: those take as many bytes as one has bits. */

#define OWN_UNPACK_NARROW
KERNEL_INLINE void
unpack_narrow(const uint8_t *bits, uint32_t count, uint32_t width,
			  uint64_t *numbers)
{
	__m512i positions = _mm512_mul_epu32(
		_mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0), _mm512_set1_epi64(width));
	__m512i sources = _mm512_add_epi8(
		_mm512_multishift_epi64_epi8(_mm512_set1_epi8(3), positions),
		_mm512_set1_epi64(0x0706050403020100));
	__m512i shifts = positions & 7;
	__m512i mask = _mm512_set1_epi64(((int64_t) 1 << width) - 1);

	for (uint32_t i = 0; i < count; i += 8, bits += width)
	{
		__m512i words =
			_mm512_permutexvar_epi8(sources, _mm512_loadu_si512(bits));

		_mm512_storeu_si512(numbers + i,
							_mm512_srlv_epi64(words, shifts) & mask);
	}
}

#define OWN_SPARSE_SUM
KERNEL_FUNCTION void
sparse_sum(uint64_t *gaps, uint32_t count, uint32_t shift, uint64_t start)
{
	__m512i zero = _mm512_setzero_si512();
	__m512i before = _mm512_set1_epi64((int64_t) start);

	for (uint32_t i = 0; i < count; i += 8)
	{
		__m512i sums =
			_mm512_sllv_epi64(_mm512_add_epi64(_mm512_loadu_si512(gaps + i),
											   _mm512_set1_epi64(1)),
							  _mm512_set1_epi64(shift));

		sums = _mm512_add_epi64(sums, _mm512_alignr_epi64(sums, zero, 7));
		sums = _mm512_add_epi64(sums, _mm512_alignr_epi64(sums, zero, 6));
		sums = _mm512_add_epi64(sums, _mm512_alignr_epi64(sums, zero, 4));
		_mm512_storeu_si512(gaps + i, _mm512_add_epi64(sums, before));
		before = _mm512_add_epi64(
			before, _mm512_permutexvar_epi64(_mm512_set1_epi64(7), sums));
	}
}
