#pragma once
typedef signed char int8_t, int_fast8_t, int_least8_t;
typedef short int16_t, int_least16_t;
typedef int int32_t, int_least32_t;
typedef long int64_t, intptr_t, intmax_t, int_fast16_t, int_fast32_t, int_fast64_t, int_least64_t;
typedef unsigned char uint8_t, uint_fast8_t, uint_least8_t;
typedef unsigned short uint16_t, uint_least16_t;
typedef unsigned uint32_t, uint_least32_t;
typedef unsigned long uint64_t, uintptr_t, uintmax_t, uint_fast16_t, uint_fast32_t, uint_fast64_t,
    uint_least64_t;
#define INT8_MIN (-128)
#define INT8_MAX 127
#define UINT8_MAX 255
#define INT16_MIN (-32768)
#define INT16_MAX 32767
#define UINT16_MAX 65535
#define INT32_MIN (-__INT_MAX__ - 1)
#define INT32_MAX __INT_MAX__
#define UINT32_MAX (~0U)
#define INT64_MIN (-__LONG_MAX__ - 1)
#define INT64_MAX __LONG_MAX__
#define UINT64_MAX (~0UL)
#define INTPTR_MAX INT64_MAX
#define UINTPTR_MAX UINT64_MAX
#define SIZE_MAX (~0UL)
#define INT32_C(value) value
#define UINT32_C(value) value##U
#define INT64_C(value) value##L
#define UINT64_C(value) value##UL
