// Assertions that cost too much to make in every run.
//
// assert() is for invariants that are cheap to check, and stays on in the product: an abort is
// better than a wrong proof. AUDIT() is for those in an inner loop, or that take a pass of their
// own. It is on in the tests, and with the CMake option INTERLEAVE_AUDIT.
#ifndef BASE_AUDIT_H
#define BASE_AUDIT_H

#include <assert.h>

#ifdef INTERLEAVE_AUDIT
enum { AUDITING = 1 };
#else
enum { AUDITING = 0 };
#endif

// The condition is always compiled, so that it cannot rot.
#define AUDIT(condition) assert(!AUDITING || (condition))

#endif
