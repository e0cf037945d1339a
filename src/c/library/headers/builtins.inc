// Included before every file. libclang does not say which atomic built-in a call is, so each is
// spelt here by operations that lower/intrinsics.c knows. All are sequentially consistent.
#pragma once
long __interleave_atomic_load(), __interleave_atomic_store(), __interleave_atomic_update();
long __interleave_compare_swap(), __interleave_compare_exchange();
#define __INTERLEAVE_AS(p, call) ((__typeof__(((void)0, *(p))))call)
#define __INTERLEAVE_FETCH(p, op, v) __INTERLEAVE_AS(p, __interleave_atomic_update(p, v, op, 0))
#define __INTERLEAVE_APPLY(p, op, v) __INTERLEAVE_AS(p, __interleave_atomic_update(p, v, op, 1))

#define __sync_fetch_and_add(p, v) __INTERLEAVE_FETCH(p, '+', v)
#define __sync_fetch_and_sub(p, v) __INTERLEAVE_FETCH(p, '-', v)
#define __sync_fetch_and_or(p, v) __INTERLEAVE_FETCH(p, '|', v)
#define __sync_fetch_and_and(p, v) __INTERLEAVE_FETCH(p, '&', v)
#define __sync_fetch_and_xor(p, v) __INTERLEAVE_FETCH(p, '^', v)
#define __sync_add_and_fetch(p, v) __INTERLEAVE_APPLY(p, '+', v)
#define __sync_sub_and_fetch(p, v) __INTERLEAVE_APPLY(p, '-', v)
#define __sync_or_and_fetch(p, v) __INTERLEAVE_APPLY(p, '|', v)
#define __sync_and_and_fetch(p, v) __INTERLEAVE_APPLY(p, '&', v)
#define __sync_xor_and_fetch(p, v) __INTERLEAVE_APPLY(p, '^', v)
#define __sync_lock_test_and_set(p, v) __INTERLEAVE_FETCH(p, '=', v)
#define __sync_lock_release(p) ((void)__interleave_atomic_store(p, 0))
#define __sync_val_compare_and_swap(p, old, v) __INTERLEAVE_AS(p, __interleave_compare_swap(p, old, v, 0))
#define __sync_bool_compare_and_swap(p, old, v) ((_Bool)__interleave_compare_swap(p, old, v, 1))
#define __sync_synchronize() ((void)0)

#define __atomic_load_n(p, order) __INTERLEAVE_AS(p, __interleave_atomic_load(p))
#define __atomic_store_n(p, v, order) ((void)__interleave_atomic_store(p, v))
#define __atomic_exchange_n(p, v, order) __INTERLEAVE_FETCH(p, '=', v)
#define __atomic_compare_exchange_n(p, old, v, weak, success, failure) \
    ((_Bool)__interleave_compare_exchange(p, old, v, weak))
#define __atomic_fetch_add(p, v, order) __sync_fetch_and_add(p, v)
#define __atomic_fetch_sub(p, v, order) __sync_fetch_and_sub(p, v)
#define __atomic_fetch_or(p, v, order) __sync_fetch_and_or(p, v)
#define __atomic_fetch_and(p, v, order) __sync_fetch_and_and(p, v)
#define __atomic_fetch_xor(p, v, order) __sync_fetch_and_xor(p, v)
#define __atomic_add_fetch(p, v, order) __sync_add_and_fetch(p, v)
#define __atomic_sub_fetch(p, v, order) __sync_sub_and_fetch(p, v)
#define __atomic_or_fetch(p, v, order) __sync_or_and_fetch(p, v)
#define __atomic_and_fetch(p, v, order) __sync_and_and_fetch(p, v)
#define __atomic_xor_fetch(p, v, order) __sync_xor_and_fetch(p, v)
#define __atomic_test_and_set(p, order) ((_Bool)__interleave_atomic_update((char *)(p), 1, '=', 0))
#define __atomic_clear(p, order) ((void)__interleave_atomic_store((char *)(p), 0))
#define __atomic_thread_fence(order) ((void)0)
#define __atomic_signal_fence(order) ((void)0)

#define __builtin_expect(value, likely) ((long)(value))
#define __builtin_ia32_pause() ((void)0)
