"""Small concurrent C programs, in families aimed at the arguments of explorer/reductions/transactions.h
and explorer/c/plan.c.

A family is a grammar. In a rule, `<name>` is one of the alternatives of that rule, and `[a|b]` is one of
those, drawn afresh each time. `@` is a number that makes a name unique.
An alternative may begin with its weight, as in `3:`.

Each thread folds what it sees into its `r`, and ends with a statement for each value of that. So which
statements are reached tells much about which interleavings a search has covered.
"""
import random
import re

PRELUDE = """\
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
void __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void), __VERIFIER_assume(int);
int __VERIFIER_nondet_bool(void);
#define LOCK(m) pthread_mutex_lock(&m)
#define UNLOCK(m) pthread_mutex_unlock(&m)
#define P(s) sem_wait(&s)
#define V(s) sem_post(&s)
#define BEGIN __VERIFIER_atomic_begin()
#define END __VERIFIER_atomic_end()
#define SEE(value) (r = (3 * r + (value) + 1) % 7)
pthread_mutex_t a = PTHREAD_MUTEX_INITIALIZER, b = PTHREAD_MUTEX_INITIALIZER;
sem_t s, t;
pthread_t ids[3];
struct timespec soon;
int x, y, z, shown; // `a` guards x and `shown`, and `b` guards y, unless the family says otherwise
"""
OUTCOMES = 7

# What a family does not define itself. A thread is `first`, `second` or `third`.
COMMON = {
    "globals": [""],
    "setup": ["sem_init(&s, 0, 0); sem_init(&t, 0, 0);"],
    "first": ["<thread>"],
    "second": ["<thread>"],
    "third": ["2:", "<part>"],
    "thread": ["<part>", "2:<part> <part>"],
    "main": ["2:", "<part>"],
    "ending": ["<joins> SEE(x); SEE(y); SEE(z);"],
    # At most one of each is put in a program, anywhere.
    "failure": ["2:assert(r != [0|1|2|3|4|5]);", "assert(r % 2 == [0|1]);", "assert(r > [1|3]);"],
    "race": ["2:z = [1|2]; z = 0;", "2:SEE(z); z = 1;", "<on_x> <on_y>"],
    "hang": ["2:if (r [!=|<|>] [1|2|3]) P(t);", "LOCK([a|b]);", "2:P([s|t]);"],
    "on_x": ["2:SEE(x);", "x = [0|1|2];", "2:SEE(x); x = (x + 1) % 3;", "x = 1; x = 0;"],
    "on_y": ["2:SEE(y);", "y = [0|1|2];", "2:SEE(y); y = (y + 1) % 3;"],
    "on_z": ["2:SEE(z);", "z = [0|1|2];", "z = 1; z = 0;"],
    "in_a": ["LOCK(a); <on_x> UNLOCK(a);"],
    "in_b": ["LOCK(b); <on_y> UNLOCK(b);"],
    "idle": ['printf("%d", r);', "sched_yield();", "usleep(1);"],
}

FAMILIES = {
    # At most one acquisition: a thread must be seen holding one lock and wanting the next.
    "nested-locks": {
        "part": ["<in_a>", "<in_b>", "3:LOCK(a); [|<on_x>] LOCK(b); <both> <release>",
                 "2:LOCK(b); [|<on_y>] LOCK(a); <both> <release>",
                 "LOCK(a); <on_x> LOCK(b); UNLOCK(a); <on_y> UNLOCK(b);"],
        "both": ["", "<on_x>", "<on_y>", "SEE(x); y = x;"],
        "release": ["UNLOCK(a); UNLOCK(b);", "UNLOCK(b); [|<on_x>] UNLOCK(a);"],
    },
    # A transaction that only leads up to a wait is put off, and its accesses stay pending.
    "put-off-waits": {
        "globals": ["pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER;"],
        "first": ["<lead> <wait> [|<part>]", "LOCK(b); UNLOCK([b|b|a]); <lead> <wait>",
                  "2:LOCK(b); V(t); <lead> <in_a> UNLOCK(b);"],
        "lead": ["3:<on_z>", "<idle>", "<on_z> <idle> <on_z>"],
        "wait": ["2:P(s);", "<in_a>", "BEGIN; if (!y) P(s); END;", "pthread_rwlock_wrlock(&l);"],
        "part": ["2:V(s);", "<in_a>", "V(s); P(s);", "LOCK(a); <in_b> UNLOCK(a);", "P(t); <on_z>",
                 "pthread_rwlock_rdlock(&l);", "[<on_z>|y = 1; y = 0;]"],
        "ending": ["2:<joins> SEE(z);", "", "pthread_exit(NULL);", "while (1) { <in_a> }"],
    },
    # A token guards an access only if it was the last one.
    "semaphores": {
        "setup": ["sem_init(&s, 0, [1|1|2]); sem_init(&t, 0, [0|1|1|2]);"],
        "part": ["4:P(s); <on_x> V(s);", "P(t); <on_y> V(t);", "V(t);", "P(s); P(t); <on_x> V(t); V(s);",
                 "P(t); P(s); <on_x> V(s); V(t);", "P(s); P(s); <on_x> V(s); V(s);", "V(s); P(s);",
                 "V(t); <in_a> P(t);"],
    },
    # No access comes among the left movers.
    "after-release": {
        "first": ["<on_z> V(s); <late>", "LOCK(a); <on_x> V(s); <on_x> UNLOCK(a); <late>",
                  "<on_z> <in_a> V(s); <idle> <late>"],
        "second": ["P(s); <on_z> [|<in_a>] [|V(t);]", "<in_a> P(s); <on_z>"],
        "third": ["2:", "<in_a>"],
        "late": ["2:", "<on_z>", "<in_a>", "LOCK(a); UNLOCK(a); <on_x>"],
        "part": ["<in_a>", "<in_b>"],
    },
    "release-chains": {
        "first": ["LOCK(a); LOCK(b); <on_x> <on_y> <chain> [|<part>]"],
        "second": ["P(s); <part> [|P(t);] [|<part>]", "<part> P([s|t]); <part>"],
        "chain": ["UNLOCK(a); <gap> V(s); <gap> UNLOCK(b); <gap> V(t);",
                  "V(t); V(s); <gap> UNLOCK(b); <gap> UNLOCK(a);",
                  "V(s); UNLOCK(b); <gap> LOCK(b); <on_y> UNLOCK(a); UNLOCK(b); V(t);"],
        "gap": ["4:", "2:<idle>", "SEE(__VERIFIER_nondet_bool());", "<on_x>"],
        "part": ["<in_a>", "<in_b>"],
    },
    # Marks are learnt one after another, as one race opens the way to the next.
    "flags": {
        "globals": ["int f, g;", "2:atomic_int f, g;"],
        "first": ["<on_z> f = 1; [|f = 0;|while (!g); <on_z>]", "f = 1; if (!g) { <on_z> } f = 0;",
                  "f = 1; while (g) [;|sched_yield();] <on_z> f = 0;"],
        "second": ["while (!f) [;|<idle>] <on_z> [|g = 1;]", "g = 1; if (!f) { <on_z> } g = 0;",
                   "g = 1; while (f); <on_z> g = 0;", "if (f) { <on_z> g = 1; g = 0; }"],
        "part": ["SEE(f); SEE(g);", "if (g) { <on_y> }", "<in_a>"],
    },
    "atomics": {
        "globals": ["atomic_int f, n; int e;"],
        "part": ["3:while (atomic_exchange(&f, 1)); <on_z> atomic_store(&f, 0);",
                 "int e@ = 0; if (atomic_compare_exchange_strong(&f, &e@, 1)) { <on_z> f = 0; }",
                 "SEE(atomic_fetch_add(&n, 1));", "n = 1; n = 0;", "while (n == [1|0]);",
                 "SEE(n); SEE(f);",
                 "if (atomic_fetch_add(&n, 1) == 1) { <on_z> }", "SEE(__sync_fetch_and_add(&e, 1));",
                 "[SEE(e);|SEE(__sync_bool_compare_and_swap(&e, 1, 0));]"],
    },
    # A call that polls can tell that an object is taken.
    "polls": {
        "setup": ["sem_init(&s, 0, [1|1|2]); sem_init(&t, 0, 0);"],
        "first": ["<poll> [|<poll>]"],
        "part": ["3:<in_a>", "3:P(s); V(s);", "V(s); P(s);", "V(s); V(s);", "<poll>",
                 "LOCK(b); UNLOCK(b); LOCK(a); V(s); UNLOCK(a);"],
        "poll": ["if (<try_a>) { SEE(1); } else { <on_x> UNLOCK(a); }",
                 "if ([sem_trywait(&s)|sem_timedwait(&s, &soon)]) { SEE(1); } else { V(s); }",
                 "int v@; sem_getvalue(&s, &v@); SEE(v@);",
                 "sem_t copy@ = s; int v@; sem_getvalue(&copy@, &v@); SEE(v@);",
                 "while (pthread_mutex_trylock(&a)) r = 5; <on_x> UNLOCK(a);"],
        "try_a": ["pthread_mutex_trylock(&a)", "pthread_mutex_timedlock(&a, &soon)"],
    },
    "conds": {
        "globals": ["2:pthread_cond_t c = PTHREAD_COND_INITIALIZER;",
                    "// with --spurious\npthread_cond_t c = PTHREAD_COND_INITIALIZER;"],
        "first": ["<wait> [|<wake>]"],
        "second": ["<wake> [|<wake>|<in_a>]"],
        "part": ["<wait>", "<wake>"],
        "wait": ["3:LOCK(a); [while|if] (!x) pthread_cond_wait(&c, &a); SEE(x); [|x = 0;] UNLOCK(a);",
                 "LOCK(a); if (!x) SEE(!pthread_cond_timedwait(&c, &a, &soon)); SEE(x); UNLOCK(a);"],
        "wake": ["LOCK(a); x = [1|2]; <signal> [|SEE(x);] UNLOCK(a);", "LOCK(a); x = 1; UNLOCK(a); <signal>",
                 "[x = 1; <signal>|<signal> <in_a>]"],
        "signal": ["pthread_cond_signal(&c);", "pthread_cond_broadcast(&c);"],
    },
    "barriers": {
        "globals": ["pthread_barrier_t c;"],
        "setup": ["sem_init(&s, 0, 0); sem_init(&t, 0, 0); pthread_barrier_init(&c, NULL, 2);"],
        "first": ["<on_z> <meet> [|<in_a>] [|||<on_z>]", "LOCK(a); <meet> <on_x> UNLOCK(a);"],
        "second": ["[|<in_a>] <meet> <on_z>", "<meet> if (r == 2) { <on_z> } <in_a>"],
        "part": ["3:<in_a>", "<meet>", "<meet> <meet>"],
        "meet": ["pthread_barrier_wait(&c);", "SEE(pthread_barrier_wait(&c) != 0);"],
    },
    # A read lock is a guard only against a write lock.
    "rwlocks": {
        "globals": ["pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER;"],
        "part": ["3:<read> SEE(z); <leave>", "3:<write> <on_z> <leave>", "<read> <on_z> <leave>",
                 "<read> <read> SEE(z); <leave> <leave>", "LOCK(a); <write> <on_z> <leave> UNLOCK(a);",
                 "<read> <in_a> <leave>",
                 "if (pthread_rwlock_try[rd|wr]lock(&l)) { SEE(1); } else { SEE(z); <leave> }"],
        "read": ["pthread_rwlock_rdlock(&l);"],
        "write": ["pthread_rwlock_wrlock(&l);"],
        "leave": ["pthread_rwlock_unlock(&l);"],
    },
    # A release is a use of its object, which might come too late.
    "lifetimes": {
        "globals": ["struct box { pthread_mutex_t m; sem_t k; int v; } *box;"],
        "setup": ["sem_init(&s, 0, 0); sem_init(&t, 0, 0); box = calloc(1, sizeof *box); "
                  "pthread_mutex_init(&box->m, NULL); sem_init(&box->k, 0, 0);"],
        "first": ["struct box *own = box; <use>"],
        "use": ["LOCK(own->m); own->v = 1; UNLOCK(own->m); V(s);", "LOCK(own->m); V(s); UNLOCK(own->m);",
                "2:V(s); [|<idle>] V(own->k);", "V(own->k); V(s);",
                "V(s); BEGIN; own->v = 1; P(t); END;", "V(s); LOCK(own->m); UNLOCK(own->m);",
                "LOCK(a); <on_x> V(s); UNLOCK(a); V(own->k);"],
        "second": ["P(s); [|||<in_a>|P(box->k);] <end>"],
        "end": ["2:free(box);", "pthread_mutex_destroy(&box->m);", "pthread_mutex_init(&box->m, NULL);",
                "2:sem_init(&box->k, 0, 0); [|P(box->k);]", "memset(&box->k, 0, sizeof box->k);",
                "BEGIN; [free(box)|pthread_mutex_destroy(&box->m)|sem_init(&box->k, 0, 0)]; END;",
                "struct box copy = *box; P(copy.k);"],
        "part": ["<in_a>", "<in_b>"],
    },
    # A block is private until a pointer to it is stored, and is used again once none is left.
    "escapes": {
        "globals": ["int *slot;\n"
                    "void lend(int wait) { int own = 1; LOCK(a); slot = &own; UNLOCK(a); "
                    "if (wait == 1) own = 2; if (wait) { LOCK(a); slot = NULL; UNLOCK(a); } }"],
        "first": ["<give> [|<give>]", "for (int i = 0; i < [2|3]; i++) { <give> }"],
        "second": ["<take> [|<take>]"],
        "part": ["<take>"],
        "give": ["lend([0|1|2|2]);",
                 "2:int *p@ = malloc(sizeof(int)); *p@ = 1; LOCK(a); int *old@ = slot; slot = p@; "
                 "UNLOCK(a); [free(old@);|free(old@);|*p@ = 2;|]"],
        "take": ["3:LOCK(a); if (slot) SEE(*slot); UNLOCK(a);", "LOCK(a); if (slot) *slot = 0; UNLOCK(a);",
                 "LOCK(a); int *p@ = slot; [|slot = NULL;] UNLOCK(a); if (p@) SEE(*p@);"],
    },
    # An exit frees every thread but those that wait for each other's mutexes.
    "exits": {
        "first": ["<thread>", "2:LOCK(a); [|V(t);|V(t);] <on_x> LOCK(b); UNLOCK(b); UNLOCK(a);"],
        "second": ["<thread>", "2:LOCK(b); [|V(t);|V(t);] <on_y> LOCK(a); UNLOCK(a); UNLOCK(b);"],
        "part": ["2:<in_a>", "<on_x>", "<in_a> if (r == [1|2]) exit(0);",
                 "V(s); <in_b>", "LOCK(a); SEE(x); if (x) pthread_exit(NULL); UNLOCK(a);"],
        "ending": ["3:", "sleep(1); exit(0);", "pthread_exit(NULL);", "2:pthread_join(ids[0], NULL); y = 1;",
                   "LOCK(a); <on_x>"],
    },
    # A join moves right and the end of a thread left, whoever else has the handle.
    "handles": {
        "second": ["<part> [|<on_first>]", "<on_first> <part>"],
        "on_first": ["2:pthread_join(ids[0], NULL); [|<on_x>]", "SEE(pthread_detach(ids[0]) != 0);"],
        "part": ["2:<in_a>", "<in_b>", "V(s);"],
        "ending": ["pthread_detach(ids[1]); <in_a> pthread_exit(NULL);", "pthread_join(ids[1], NULL); <on_y>",
                   "<on_first> <in_a>", "[|LOCK(a);] pthread_join(ids[1], NULL); SEE(x);",
                   "pthread_join(ids[1], NULL); pthread_create(&ids[1], NULL, second, NULL); <in_b>"],
    },
    # With cancellation, a wait can tell that there is no token, and a join that a thread still runs.
    "cancels": {
        "globals": ["pthread_cond_t c = PTHREAD_COND_INITIALIZER;"],
        "setup": ["sem_init(&s, 0, [0|1]); sem_init(&t, 0, 0);"],
        "first": ["<point> [|<part>] [|<point>]"],
        "point": ["2:P(s); <in_a> V(s);", "LOCK(a); <on_x> [pthread_testcancel();|<idle>] <on_x> UNLOCK(a);",
                  "LOCK(a); while (!x) pthread_cond_wait(&c, &a); UNLOCK(a);",
                  "<in_b> pthread_testcancel(); <in_b>"],
        "part": ["<in_a>", "<in_b>", "V(s); [|P(s);]", "LOCK(a); x = 1; pthread_cond_signal(&c); UNLOCK(a);"],
        "ending": ["pthread_cancel(ids[0]); [|V(s);] void *result; pthread_join(ids[0], &result); "
                   "SEE(result == PTHREAD_CANCELED); pthread_join(ids[1], NULL); [|<in_b>]"],
    },
    # A section is one step, which may poll, block or give up on anything that it reads.
    "atomic-sections": {
        "setup": ["sem_init(&s, 0, 1); sem_init(&t, 0, 0);"],
        "first": ["BEGIN; <inside> [|<inside>] END; [|<part>]"],
        "part": ["3:BEGIN; <inside> END;", "2:<in_a>", "<on_z>", "P(s); V(s);", "V(t);"],
        "inside": ["4:<on_z>", "<in_a>", "P(s); SEE(z); V(s);", "__VERIFIER_assume(z [==|!=] 1);",
                   "if ([z|__sync_fetch_and_or(&z, 0)] != 1) P(t);",
                   "if (pthread_mutex_trylock(&a)) { SEE(1); } else { UNLOCK(a); }",
                   "if (sem_trywait(&s)) { SEE(1); } else { V(s); P(t); }"],
    },
    # A step that fails is the first of its transaction, so the others see all that came before it.
    "errors": {
        "first": ["[|<in_b>] LOCK(a); <on_x> <tell> <fail> UNLOCK(a);", "<tell> <fail>"],
        "second": ["2:P(s); <part>", "<part> [|<part>]"],
        "tell": ["2:V(s); <idle>", "z = 1; [|z = 0;] <idle>", "LOCK(b); <on_y> UNLOCK(b); <idle>",
                 "V(s); V(t);"],
        "fail": ["assert(r == [0|1|2]);", "3:SEE(2 / [r|(r - 1)] != 0);", "UNLOCK(b);", "<idle>"],
        "part": ["<in_a>", "2:<in_b>", "<on_z>", "LOCK(b); SEE(y); if (y) P(t); UNLOCK(b);"],
    },
    # Values that decide nothing are left out, though their accesses still race.
    "printed-values": {
        "globals": ["int sum, table[2], *where = &sum; struct { int kept, told; } pair;"],
        "part": ["3:LOCK(a); <count> [|<count>] UNLOCK(a);", "<in_a>", "LOCK(a); <decide> UNLOCK(a);",
                 "[<count>|<in_b>]"],
        "count": ["sum += [1|2|x|rand() % 2];", 'printf("%d", [sum|table[1]|pair.told]);', "*where += 1;",
                  "table[x % 2] = sum;", "pair.told += pair.kept;", "pair.kept = [1|sum];",
                  "where = &[table[0]|pair.told|x];", "memcpy(table, &pair, sizeof pair);"],
        "decide": ["int own@; where = &own@; V(s); own@ = 1; SEE(2 / (x - 1) != 0); where = &sum;",
                   "SEE(pair.kept);", "SEE(table[0]);", "SEE(*where);", "shown = 6 / (2 - sum);"],
    },
    # A test of a value that was drawn goes both ways, but a real run may have only the worse one.
    "drawn-values": {
        "globals": ["int __VERIFIER_nondet_int(void), drawn;\n"
                    "#ifdef NARROW\n#define RAND (rand() % 4)\n#define ANY (rand() % 5 - 1)\n"
                    "#else\n#define RAND rand()\n#define ANY __VERIFIER_nondet_int()\n#endif"],
        "first": ["int d = <draw>; <use> [||<use>]"],
        "draw": ["3:RAND", "2:ANY", "RAND % 3"],
        "second": ["3:P(s); [||<in_a>]", "<part>"],
        "use": ["5:while (<test>) { <in_a> } V(s);", "2:if (<test>) { <part> }",
                "if (<test>) { V(s); } else { <in_b> V([s|t]); }",
                "LOCK(a); drawn = d; UNLOCK(a);", "SEE(d [+|-] 1 > 0);",
                "for (int i = 0; i < d % 3; i++) V(s);", "V(s); while (<test>) sched_yield();"],
        "test": ["2:d % 2", "2:d [>|<|==] [1|2]", "!d", "(char)d < 0", "d % 3 < 0", "d & 1"],
        "part": ["2:<in_a>", "<in_b>", "P(s);", "V(s);", "LOCK(a); SEE(drawn > 2); UNLOCK(a);"],
        "third": [""],
    },
    # Only a loop of more than 16 rounds is repeated at will, and its extra runs are no way out.
    "long-loops": {
        "setup": ["sem_init(&s, 0, [0|0|1]); sem_init(&t, 0, 1);"],
        "first": ["3:<loop> { <round> } [|<after>]", "<loop> { V(s); } [|<after>]",
                  "int i = 0; while (i < 17) { <round> i++; } [|SEE(i);]"],
        "second": ["<loop> { <round> }", "2:<loop> { P(s); } [|<after>]", "2:<after>"],
        "third": [""],
        "part": ["<in_a>"],
        "loop": ["3:for (int i = 0; i < [17|18]; i++)", "for (unsigned i = 17; i > 0; i--)",
                 "for (long i = 1; i <= 36; i += 2)"],
        "round": ["2:LOCK(a); shown++; UNLOCK(a);", "V(s);", "P(t); y = !y; V(t);", "V(s); P(s);",
                  "LOCK(a); x = 1; UNLOCK(a); if (i == 16) V(s);", "P(t); if (y) { V(t); break; } V(t);"],
        "after": ["<in_a>", "P(s);", "P(t); <on_y> V(t);", "V(s);"],
    },
    # A loop that may be entered for ever, or never end, is not repeated at will.
    "ways-out": {
        "first": ["2:<forever> { <rounds> if (odd) break; } V(s);",
                  "again:; <rounds> if (!odd) goto again; V(s);",
                  "2:for (int i = 0; i < 17; i += [1|1|(char)256]) { <in_a> } V(s);"],
        "forever": ["while (1)", "for (;;)"],
        "rounds": ["int odd = 0; for (int i = 0; i < [17|18|18]; i++) { odd = !odd; LOCK(a); UNLOCK(a); }"],
        "second": ["4:P(s); [|<in_a>]", "<in_a>"],
        "third": [""],
        "part": ["<in_a>"],
    },
    # Whether all are stuck depends on what counts as a change: any step of a transaction, but no blank.
    "spins": {
        "first": ["[|<in_a>] while (!y) { <round> }"],
        "round": ["4:shown = 1;", "shown = !shown;", "4:z = 1; z = 0; <nap> [|<nap>] [|<nap>]", "<nap>"],
        "nap": ["sched_yield();", "usleep(1);"],
        "second": ["3:<in_a>", "y = 1;"],
        "third": [""],
        "part": ["<in_a>"],
    },
}

# The seeds whose programs get each slip, as a modulus and remainders: a short range has every mixture.
SLIPS = {"failure": (3, [0, 1]), "race": (5, [1]), "hang": (4, [2])}
THREADS = ["first", "second", "third"]
CHOICE = re.compile(r"\[((?:[^\[\]|]|\[[^\[\]|]*\])*(?:\|(?:[^\[\]|]|\[[^\[\]|]*\])*)+)\]")


class Writer:
    def __init__(self, family, seed):
        self.rules = {**COMMON, **FAMILIES[family]}
        self.random = random.Random(f"{family} {seed}")
        self.seed = seed
        self.names = 0

    def expand(self, rule):
        weighted = [re.fullmatch(r"(?:(\d):)?(.*)", text, re.S).groups() for text in self.rules[rule]]
        _, text = self.random.choices(weighted, [int(weight or 1) for weight, _ in weighted])[0]
        self.names += 1
        text = text.replace("@", str(self.names))
        text = CHOICE.sub(lambda match: self.random.choice(match[1].split("|")), text)
        return re.sub(r"<(\w+)>", lambda match: self.expand(match[1]), text)

    def add_slips(self, bodies):
        """A failure may come inside a critical section; the others come between them."""
        for slip, (modulus, remainders) in SLIPS.items():
            if self.seed % modulus not in remainders:
                continue
            name = self.random.choice(sorted(bodies))
            body = bodies[name]
            places = [len(body)]
            if slip == "failure":
                places += [match.start() for match in re.finditer(r"(?<=; )(UNLOCK|V)\(", body)]
            at = self.random.choice(places)
            bodies[name] = f"{body[:at]} {self.expand(slip)} {body[at:]}"
            if slip == "race":
                other = self.random.choice(sorted(set(bodies) - {name}))
                bodies[other] += " " + self.expand(slip)


def function(head, body, result):
    outcomes = "".join(f"    if (r == {value})\n        r = -1;\n" for value in range(OUTCOMES))
    lines = "".join(f"    {line.strip()}\n" for line in re.split(r"(?<=;) (?![^(]*\) [{;])", body.strip()))
    return f"\n{head} {{\n    int r = 0;\n{lines}{outcomes}    return {result};\n}}\n"


def program(family, seed):
    writer = Writer(family, seed)
    bodies = {name: body for name in THREADS if (body := writer.expand(name))}
    threads = list(bodies)
    # With main, four busy threads would be too many for the unreduced search.
    bodies["main"] = writer.expand("main") if len(threads) < len(THREADS) else ""
    writer.add_slips(bodies)
    writer.rules["joins"] = [" ".join(f"pthread_join(ids[{i}], NULL);" for i in range(len(threads)))]
    creates = [f"pthread_create(&ids[{i}], NULL, {name}, NULL);" for i, name in enumerate(threads)]
    main = " ".join([writer.expand("setup"), 'shown = rand() % 2; printf("%d", shown);', *creates,
                     bodies["main"], writer.expand("ending")])
    return (f"// {family} {seed}\n{PRELUDE}{writer.expand('globals')}\n"
            + "".join(function(f"void *{name}(void *unused)", bodies[name], "NULL") for name in threads)
            + function("int main(void)", main, "0"))
