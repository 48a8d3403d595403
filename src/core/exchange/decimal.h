/* Integers in decimal digits. */
#ifndef SLICING_CORE_EXCHANGE_DECIMAL_H
#define SLICING_CORE_EXCHANGE_DECIMAL_H

#include "kernels/bytes.h"

enum
{
	/* Of a 64-bit member. So many digits cannot overflow a uint64_t. */
	MAX_DIGITS = 19,

	/* Between two thousands separators. */
	GROUP_DIGITS = 3
};

static inline bool
is_digit(int character)
{
	return character >= '0' && character <= '9';
}

static inline uint64_t
magnitude_of(int64_t value)
{
	return value < 0 ? 0 - (uint64_t) value : (uint64_t) value;
}

static inline int64_t
with_sign(uint64_t magnitude, bool is_negative)
{
	return (int64_t) (is_negative ? 0 - magnitude : magnitude);
}

static inline uint32_t
printed_length(int64_t value)
{
	uint32_t length = value < 0 ? 2 : 1;

	for (uint64_t limit = 10; magnitude_of(value) >= limit; limit *= 10)
		length++;
	return length;
}

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* Eight characters, with the value of each digit in its byte. */
ALWAYS_INLINE uint64_t
load_digit_word(const char *text)
{
	return load_le64((const uint8_t *) text) ^ EACH_BYTE('0');
}

/* Its lowest bit, if it has one, lies in the first byte that is no digit. */
ALWAYS_INLINE uint64_t
non_digits(uint64_t word)
{
	return ((word + EACH_BYTE(0x80 - 10)) | word) & EACH_BYTE(0x80);
}

/* The first count bytes of the word, with zeros put in front of them. */
ALWAYS_INLINE uint64_t
leading_digits(uint64_t word, size_t count)
{
	return word << (64 - 8 * count);
}

ALWAYS_INLINE uint64_t
digit_word_value(uint64_t word)
{
	word = (word * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
	word = (word * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
	return (word * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Whether eight readable bytes start with count digits, which is 1 to 8. */
ALWAYS_INLINE bool
read_known_digits(const char *text, size_t count, uint64_t *value)
{
	uint64_t word = leading_digits(load_digit_word(text), count);

	*value = digit_word_value(word);
	return non_digits(word) == 0;
}

/* Reads up to MAX_DIGITS digits, and returns their count. */
ALWAYS_INLINE size_t
read_digits(const char *text, size_t length, uint64_t *value)
{
	size_t count = 0;

	*value = 0;
	if (length >= 8)
	{
		uint64_t word = load_digit_word(text);
		uint64_t stops = non_digits(word);

		count = stops == 0 ? 8 : (size_t) __builtin_ctzll(stops) / 8;
		if (count > 0)
			*value = digit_word_value(leading_digits(word, count));
		if (count < 8)
			return count;
	}
	for (; count < length && count < MAX_DIGITS && is_digit(text[count]);
		 count++)
		*value = *value * 10 + (uint64_t) (text[count] - '0');
	return count;
}

#endif
