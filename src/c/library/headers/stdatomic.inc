#pragma once
#include <stddef.h>
#include <stdint.h>
typedef _Atomic _Bool atomic_bool;
typedef _Atomic char atomic_char;
typedef _Atomic signed char atomic_schar;
typedef _Atomic unsigned char atomic_uchar;
typedef _Atomic short atomic_short;
typedef _Atomic unsigned short atomic_ushort;
typedef _Atomic int atomic_int, atomic_int_least32_t;
typedef _Atomic unsigned atomic_uint, atomic_uint_least32_t;
typedef _Atomic long atomic_long, atomic_intptr_t, atomic_int_fast32_t, atomic_int_fast64_t;
typedef _Atomic unsigned long atomic_ulong, atomic_size_t, atomic_uintptr_t, atomic_uint_fast32_t,
    atomic_uint_fast64_t;
typedef _Atomic long long atomic_llong;
typedef _Atomic unsigned long long atomic_ullong;
typedef struct {
    atomic_bool __is_set;
} atomic_flag;
typedef enum {
    memory_order_relaxed,
    memory_order_consume,
    memory_order_acquire,
    memory_order_release,
    memory_order_acq_rel,
    memory_order_seq_cst
} memory_order;

#define ATOMIC_FLAG_INIT {0}
#define ATOMIC_VAR_INIT(value) (value)
#define atomic_is_lock_free(p) 1
#define atomic_thread_fence(order) ((void)0)
#define atomic_signal_fence(order) ((void)0)
#define atomic_init(p, v) atomic_store(p, v)
#define atomic_load(p) __atomic_load_n(p, 0)
#define atomic_store(p, v) __atomic_store_n(p, v, 0)
#define atomic_exchange(p, v) __atomic_exchange_n(p, v, 0)
#define atomic_compare_exchange_strong(p, old, v) __atomic_compare_exchange_n(p, old, v, 0, 0, 0)
#define atomic_compare_exchange_weak(p, old, v) __atomic_compare_exchange_n(p, old, v, 1, 0, 0)
#define atomic_fetch_add(p, v) __sync_fetch_and_add(p, v)
#define atomic_fetch_sub(p, v) __sync_fetch_and_sub(p, v)
#define atomic_fetch_or(p, v) __sync_fetch_and_or(p, v)
#define atomic_fetch_and(p, v) __sync_fetch_and_and(p, v)
#define atomic_fetch_xor(p, v) __sync_fetch_and_xor(p, v)
#define atomic_flag_test_and_set(p) atomic_exchange(&(p)->__is_set, 1)
#define atomic_flag_clear(p) atomic_store(&(p)->__is_set, 0)

#define atomic_load_explicit(p, order) atomic_load(p)
#define atomic_store_explicit(p, v, order) atomic_store(p, v)
#define atomic_exchange_explicit(p, v, order) atomic_exchange(p, v)
#define atomic_compare_exchange_strong_explicit(p, old, v, success, failure) \
    atomic_compare_exchange_strong(p, old, v)
#define atomic_compare_exchange_weak_explicit(p, old, v, success, failure) \
    atomic_compare_exchange_weak(p, old, v)
#define atomic_fetch_add_explicit(p, v, order) atomic_fetch_add(p, v)
#define atomic_fetch_sub_explicit(p, v, order) atomic_fetch_sub(p, v)
#define atomic_fetch_or_explicit(p, v, order) atomic_fetch_or(p, v)
#define atomic_fetch_and_explicit(p, v, order) atomic_fetch_and(p, v)
#define atomic_fetch_xor_explicit(p, v, order) atomic_fetch_xor(p, v)
#define atomic_flag_test_and_set_explicit(p, order) atomic_flag_test_and_set(p)
#define atomic_flag_clear_explicit(p, order) atomic_flag_clear(p)
