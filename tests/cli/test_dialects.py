"""Listings in the dialects: how each is read, what is refused, and that the advice works."""
import codecs
import concurrent.futures
import json
import re
import subprocess

from support import ROOT, SANITIZED, CommandTest

SPINS = "bool f[2]; int x\nProcess Pi:\n  f[i] = 1\n  while (f[j]);\n"

CORE_LOCK = "bool f[2]; int x;\nprocess P(i in 0..1) {\n  f[i] = 1;\n  while (f[1 - i]);\n  %s\n  x++;\n  f[i] = 0;\n  %s\n}\n"

# A text, and a part of its reading in the core language, with spaces for line breaks.
READINGS = [
    # Blocks
    ("var a, b, x: integer;\nprocess A:\n  if a = 1 then\n    if b = 1 then x := 1\n  else x := 2\n",
     "if (a == 1) { if (b == 1) { x = 1; } } else { x = 2; }"),
    ("program T; var a, b, x: integer;\nbegin\n  if a = 1 then\n    if b = 1 then x := 1\n  else x := 2\nend.\n",
     "if (a == 1) { if (b == 1) { x = 1; } else { x = 2; } }"),
    ("program T; var a, x: integer;\nbegin\n  if a = 1 then\n    x := 1;\n    x := 2\nend.\n",
     "if (a == 1) { x = 1; } x = 2;"),
    ("var x: entier\nProcessus A\n si x = 0 alors\n  x := 1\n sinon si x = 1 alors\n  x := 2\n fin si\n x := 3\n",
     "} else if (x == 1) { x = 2; } x = 3;"),
    ("var x: entier\nProcessus A\nsi x = 0 alors\nx := 1\nsinon si x = 1 alors\nx := 2\nfinsi\nx := 4\nfinsi\nx := 3\n",
     "} else { if (x == 1) { x = 2; } x = 4; } x = 3;"),
    ("bool b; int x\nProcessus A\n si non b alors x := 1 fin si\n", "if (!b) { x = 1; }"),
    ("int x\nProcessus A\n répéter\n  x := 1\n tant que x = 0\n x := 2\n", "do { x = 1; } while (x == 0); x = 2;"),
    ("x = 0\ns = Semaphore(1)\n## Thread A\ns.wait()\n    if x == 0: x = 1; x = 2\n    x = 3\ns.signal()\n",
     "P(s); if (x == 0) { x = 1; x = 2; } x = 3; V(s);"),
    ("x = 0\n## Thread A\nif x == 0:\n    # critical section\nx = 1\n## Thread B\nx = 2\n", "if (x == 0) { critical; } x = 1;"),
    ("bool b\nP1:\n  while b\n     wait\n  b ← true\nP2:\n  b ← false\n", "while (b) { } b = true;"),
    ("int x\np:\n  do 2 times\n    x ← 1\n  x ← 2\nq:\n  x ← 3\n", "in 1..2) { x = 1; } x = 2;"),
    ("{ two\n  lines }\nprogram T; var k: integer;\nbegin for k := 1 to 2 do end.\n", "in 1..2) { }"),
    ("program T; var x: integer;\nbegin\n  case x of\n    1, 2: x := 5;\n    3..4: if x = 3 then x := 6;\n  else x := 7; x := 8\n  end;\n  x := 9\nend.\n",
     "int case_ = x; if (case_ == 1 || case_ == 2) { x = 5; } else if (case_ >= 3 && case_ <= 4) { if (x == 3) { x = 6; } } "
     "else { x = 7; x = 8; } } x = 9;"),
    ("type c = (red, green);\nvar x: c;\nprocess A;\nbegin\n  CASE x OF\n  red: if x = red then x := green else x := red;\n  green: begin x := red end\n  END\nend;\n",
     "if (case_ == 0) { if (x == 0) { x = 1; } else { x = 0; } } else if (case_ == 1) { x = 0; }"),
    # Comments and words
    ("var f: array[0..1] of boolean;\nProcess Pi\nrepeat\n  f[i] := true; { wants in }\n  while f[j] do {};\n"
     "  {Critical section}\n  f[i] := false\nforever\n", "f[i] = true; while (f[j]) { } critical; f[i] = false;"),
    ("int x\nP1:\n  x--\n  --x\n  x = 1 -- then done\nP2:\n  x = 2 # or 3\n", "x--; x -= 1; x = 1; } process P2 { x = 2; }"),
    ("var debut, fin, a: entier\nProcessus A\n  pour k de debut a fin faire a := fin finpour\n",
     "for (k in debut..fin) { a = fin; }"),
    ("bool done; int loop\nP1:\n  while not done\n     loop = loop + 1\nP2:\n  done = true\n", "while (!done) { loop = loop + 1; }"),
    ("var y, o: entero\nProceso A\n  si y = 1 y o = 2 o no (y = o) entonces y := o fin si\n", "if (y == 1 && o == 2 || !(y == o))"),
    ("var s, s': sémaphore := 1\nProcessus A\n  P(s'); V(S)\n", "P(s_); V(s);"),
    ("var in-use: boolean; n, m: integer;\nprocess A; begin in-use := true; n := n-m end;\n", "in_use = true; n = n - m;"),
    ("begin integer free places; free places := 1;\nparbegin\nfirst: begin again 1: P(free places); V(free places); goto again 1 end\nparend end\n",
     "process first { again_1: P(free_places); V(free_places); goto again_1; }"),
    ("x = 7\n## Thread A\nx = x // 2 % 3\n## Thread B\nx = 1\n", "x = (x / 2 % 3 + 3) % 3;"),
    ("var x: integer;\nprocess A; begin x := x + 1 mod 3 end;\n", "x = ((x + 1) % 3 + 3) % 3;"),
    ("int x\nProcessus A\n  x := 1\n  allant de\n", "// 'allant de' is private work"),
    ("s := 1; % guards x %\n% the rest\nProcess A:\nbegin P(s); V(s) end;\n", "semaphore s = 1; process A { P(s); V(s); }"),
    ("binarysem s = 1; int x\nA:\n  wait(s)\n  take the item\nB:\n  while (x) sleep\n", "is private work } process B { while (x) { } }"),
    # Declarations
    ("var a: array[1..2, -1..1] of 0..3 := 2;\nprocess A; begin a[1, -1] := 0 end;\n", "int(0..3) a[1..2][-1..1] = 2;"),
    ("var s: semaphore; { initially 2 }\n    t: semaphore (:= 1);\nprocess A; begin P(s); P(t) end;\n", "semaphore s = 2; semaphore t = 1;"),
    ("type colour = (red, green); cell = record c: colour; n: integer end;\nvar x: cell;\nprocess A; begin X.C := GREEN end;\n", "x.c = 1;"),
    ("semaphore array[1..2] f ← [1, ..., 1]\nbinary semaphore S ← (1, ∅)\np:\n  wait(S)\nq:\n  wait(f[1])\n",
     "semaphore f[1..2] = 1; binary semaphore S = 1;"),
    ("var x: integer;\nfunction Twice(var v: integer): integer; begin v := 1; twice := 2 end;\nprocess A; begin x := TWICE(x) end;\n",
     "int Twice(int *v) { int twice; *v = 1; twice = 2; return twice; }"),
    ("var k, r: integer;\nprocess A; begin for k := 1 to 2 do r := k end;\n", "process A { for (k in 1..2) { r = k; } }"),
    ("var k, r: integer;\nprocess A; begin for k := 1 to 2 do ; r := k end;\n", "for (k_2 in 1..2) { k = k_2; } r = k;"),
    ("int r;\nprocess P(i in 0..1) { for (k = 0; k < 2; k++) r = k; }\n", "process P(i in 0..1) { int k = 0;"),
    ("private int mine = 3; int x;\nvoid f() { x = mine++; }\nprocess P(i in 0..1) { f(); }\n", "private int mine = 3;"),
    ("// both semaphores are initialised to 1\nsemaphore a\nsemaphore b\n\nsemaphore c\nP1:\n  P(a)\nP2:\n  P(b)\n",
     "semaphore a = 1; semaphore b = 1; semaphore c;"),
    ("x = 0\n## Thread\nn = num_threads()\nx = n\n", "n = 2; x = n;"),
    ("int x\nProcédure poser(m)\n  Poser(m)\n  x := m\ncobegin poser(1) coend\n", "is private work x = m;"),
    ("typedef int semaforo;\nsemaforo s = 1;\nprocess A { down(&s); }\n", "semaphore s = 1; process A { P(s); }"),
    ("program T; var common: integer := 2;\nbegin common := 1 end.\n", "int common = 2;"),
    ("const n = 3;\nvar b: array[0,...,n-1] of integer;\nprocess A; begin b[0] := 1 end;\n", "int b[3];"),
    ("monitor M {\n private:\n  condition_variable c;\n public:\n  void f() { c.signal() }\n};\nprocess A { M.f(); }\n", "{ cond c; void f() {"),
    ("int x\nP1:\n  if x = 0 then f    { one more remark; it has no code at all }\nP2:\n  while test&set(x) do skip\n", "while (test_and_set(&x)) { }"),
    ("integer array t[1..2] = all 3\nvar f: array[0..1] of\n  boolean\nInitialise:\nf[0] = true\n\nP1:\n  t[1] = 1\nP2:\n  t[2] = 1\n",
     "int t[1..2] = 3; bool f[2]; init { f[0] = true; }"),
    ("class L { int[] a; L(int n) { a = new int[n]; Arrays.fill(a, -1); } void lock() { } void unlock() { } }\n",
     "init { for (each in 0..1) { a[each] = -1; } }"),
    # Who runs
    ("int x;\n// thread 1\nwhile (1) { x = 1; }\n // thread2\n while (1) { x = 2; }\n", "process P1 { while (1) { x = 1; } } process thread2 {"),
    ("int x;\nP1: x = 1;\nP2: x = 2;\n", "process P1 { x = 1; } process P2 { x = 2; }"),
    ("semaphore s = 1; int x;\nentry:\nwait(s);\nexit:\nsignal(s);\n", "process P(i in 0..1) { entry: P(s); exit: V(s); }"),
    ("int x;\n// the baker\nwhile (1) x = 1;\n// the miller\nwhile (1) x = 2;\n", "process baker { while (1) { x = 1; } } process miller {"),
    ("int x\nloop forever\np1: x ← 1\np2: x ← 2\nloop forever\nq1: x ← 3\nq2: x ← 4\n", "x = 2; } } process q { while (1) { x = 3;"),
    ("int x\nProcess P0:\n  x = 1\nProcess  P1:\n  x = 2\n", "process P0 { x = 1; } process P1 { x = 2; }"),
    ("int x\np q\np1: x ← 1 q1: x ← 3\np2: x ← 2 q2: x ← 4\n", "process p { x = 1; x = 2; } process q { x = 3; x = 4; }"),
    ("int x;\nP0          | P1\nx = 1; // a | x = 3;\nx = 2;      | x = 4;\n", "process P0 { x = 1; x = 2; } process P1 { x = 3; x = 4; }"),
    ("int x\nReader:\n  x = 1\nWriter:\n  x = 2\n", "process Reader(copy in 0..1)"),
    ("int x\nReader:\n  x = 1\nWriter:\n  x = 2\ncobegin Reader; Writer coend\n", "process Reader { Reader(); } process Writer { Writer(); }"),
    ("int x\np:\nloop forever\np1: read\np2: x ← 1\nq:\nloop forever\nq1: x ← 2\n", "// 'read' is private work x = 1; } } process q {"),
    ("var f: array[1..3] of boolean;\nProcess Pi\n  f[i] := true\n", "process P(i in 1..3)"),
    ("semaphore c[5] = 1;\ndo { wait(c[i]); wait(c[(i + 1) % 5]); } while (true);\n", "process P(i in 0..4)"),
    ("int n; semaphore c[4] = 1;\nwait(c[(i + 1) % 4]);\n", "process P(i in 0..3)"),
    ("int x\nP1:\n  while (x) int y = 2\nP2:\n  x = 1\n", "while (x) { int y = 2; }"),
    ("bool f[3];\nwhile (1) { f[i] = 1; for (k = 0; k < 3; k++) while (k != i && f[k]); critical; }\n", "process P(i in 0..2)"),
    ("var x, y: integer;\ncobegin\n  x := 1; y := x\n//\n  x := 2\ncoend\n", "process main_1 { x = 1; y = x; } process main_2 { x = 2; }"),
    ("program T; var x: integer;\nprocess type W(n: integer); begin x := n end;\nvar w: array[1..2] of W; k: integer;\n"
     "begin cobegin for k := 1 to 2 do w[k](k) coend end.\n", "(k in 1..2) { W(k); }"),
    ("bool f[3]\nthread P(i) for i in 1..2:\n    f[i] = true\n    critical\n", "process P(i in 1..2) { f[i] = true; critical; }"),
    ("int x\nProcessus Pi pour i de 1 à 3 faire\n    x := i\n", "process P(i in 1..3) { x = i; }"),
    ("int x\nprocess: p\nx = 1\nprocess: q\nx = 2\n", "process p { x = 1; } process q { x = 2; }"),
    ("int x\nco [i = 1 to 2] {\n  x = i\n}\nx = 0\n", "{ int i = 2; x = i; } } x = 0;"),
    ("int x;\nvoid *f(void *arg) { x = 1; return NULL; }\ncobegin f; f coend\n", "int f() { x = 1; return 0; }"),
    ("int f[];\nf[0] = 0;\nf[2] = 1;\nP1:\n  f[1] = 1\nP2:\n  f[1] = 2\n", "int f[3];"),
    ("semaphore m = 1\nProcess Pi:\n  P(m)\n  V(m)\n", "process P(i in 0..1) { P(m); V(m); }"),
    ("var m: entier := 1\nProcessus Pi\n  p(m)\n  v(m)\ncobegin P(0); P(1) coend\n", "(int i) { P(m); V(m); }"),
    ("int x\nprocess a\n    while true do\n        task 1\n        x = 1\nprocess b\n    x = 2\n", "// 'task 1' is private work x = 1; } }"),
    ("semaphore s = 1\nTâche A (modifié s : sémaphore)\n  P(s)\nTâche B\n  V(s)\n", "process A { P(s); }"),
    ("int x;\nmonitor M { int v; M() { v = 3; } void f() { v--; } }\nprocess A { M.f(); }\n", "init { M(); }"),
    ("int x\nInit_tout()\n  x ← 1\nP1:\n  x ← 2\nP2:\n  x ← 3\n", "init { Init_tout(); }"),
    ("int x\nvoid f(int k) { x = k }\nmain() {\n cobegin\n  for (int k = 1; k <= 3; k++) f(k);\n coend\n}\n", "(k in 1..3) { f(k); }"),
    ("int x\nvoid f(int k) { x = k }\ncobegin\n  for (k = 0; k < 2; k += 1) f(k);\ncoend\n", "(k in 0..1) { f(k); }"),
    ("m = creer_mutex\ns = Sémaphore(initial = 2)\nproducteurs :\n  while (1) lock(m)\nconsommateurs :\n  P(s)\n",
     "mutex m; semaphore s = 2; process producteurs(copy in 0..1) { while (1) { lock(m); } } process consommateurs {"),
    ("int x;\nco x = 1; // <x = x + 1;> oc\n", "process main_1 { x = 1; } process main_2 { atomic { x = x + 1; } }"),
    ("int x, y;\nco x = y; // y = x; // x = 2; oc;\n", "{ x = y; } process main_2 { y = x; } process main_3 { x = 2; }"),
    ("int x;\nco x = 1;\n// x = 2; oc  # done\n", "process main_1 { x = 1; } process main_2 { x = 2; }"),
    # Output that says where the section is
    ("int f;\nvoid w(int n) { while (f); cout << \"process \" << n << \" critical section\\n\"; }\nmain() { cobegin { w(1); w(2); } }\n",
     "while (f) { } critical; print("),
    (SPINS + "  print \"non-critical section\"\n  print \"left the critical section\"\n", '{ } print("non-critical section"); print('),
    (SPINS + "  print \"critical section\"\n  x++\n  CS\n", '{ } print("critical section"); x++; critical;'),
    (SPINS + "  print \"P1 is now in its critical section\"\n", "{ } critical; print("),
    (SPINS + "  print \"critical section\"\n  print \"critical section\"\n", '{ } print("critical section"); print('),
    # Comments that say where the section begins and ends
    (SPINS + "  // début de la section critique\n  x++\n  // fin de la section critique\n  f[i] = 0\n", "critical { x++; } f[i] = 0;"),
    (SPINS + "  // enter critical region\n  x++\n  f[i] = 0 // leave critical region\n", "critical { x++; } f[i] = 0;"),
    (SPINS + "  // begin CS\n  f[i] = 0\n  x++\n  // end CS\n", "critical { f[i] = 0; x++; }"),
    (SPINS + "  // critical section starts\n  f[i] = 0\n", "{ } critical; f[i] = 0;"),
    (SPINS + "  // begin CS\n  while (x);\n  x++\n", "{ } while (x) { } x++; }"),
    ("semaphore m = 1; int x\nProcess Pi:\n  // begin CS\n  P(m)\n  x++\n  V(m)\n", "{ P(m); x++; V(m); }"),
    ("semaphore m = 1; int x\nProcess Pi:\n  P(m) // begin CS\n  x++\n  V(m) // end CS\n", "P(m); critical { x++; } V(m);"),
    ("semaphore m = 1, e = 1; int x\nProcess Pi:\n  P(e)\n  P(m) // begin CS\n  x++\n  V(m) // end CS\n", "P(m); x++; V(m);"),
    ("int x\nP0:\n  while (x);\n  // begin CS\n  x++\nP1:\n  while (x);\n  x++\n", "process P0 { while (x) { } x++; }"),
    ("int x\nP0:\n  if (x) // enter critical section\n    x++\nP1:\n  x++\n", "process P0 { if (x) { x++; } }"),
    (CORE_LOCK % ("// -> section critique ici <-", ""), "{ } critical; x++;"),
    (SPINS + "  // begin CS\ncobegin P0; P1 coend\n", "{ } critical;"),
    (CORE_LOCK % ("// begin critical section", "// end critical section"), "{ } critical { x++; } f[i] = 0; }"),
    (CORE_LOCK % ("// now nobody else can be in the critical section", "// that was the critical section"), "{ } x++;"),
    (CORE_LOCK % ("", "// all that was in the critical section"), "{ } x++; f[i] = 0; }"),
    (CORE_LOCK % ("// not yet in the critical section", ""), "{ } x++;"),
    ("mutex m; int x;\nprocess P(i in 0..1) { lock(m);\n// begin critical section\nx++; unlock(m); }\n", "lock(m); x++;"),
    ("int f, x\nProcess Pi:\n  while f = 1\n    skip\n  if x = 0\n    f ← 1\n    # begin critical section\n  x ← 1\n", "{ f = 1; } x = 1; }"),
    # Calls and operators
    ("var v: array[1..3] of entier\nProcessus i\n  attendre ∀k ≠ i : v[k] < 1\n", "await (forall (k in 1..3) !(k != i) || v[k] < 1);"),
    ("integer array[1..2] t\nprocess Pi:\n  for all other processes j\n    await t[i] << t[j]\n",
     "for (j in 1..2) { if (j != i) { await ((t[i], i) < (t[j], j)); } }"),
    ("int f[1:2] = ([2] 0);\nprocess A[i = 1 to 2] { for [k = 1 to 2 st k != i] <await (f[k] == 0) f[i] = 1;> }\n",
     "if (k != i) { atomic { await (f[k] == 0); f[i] = 1; } }"),
    ("integer common\np:\n  integer mine\n  test-and-set(common, mine)\nq:\n  common ← 0\n", "mine = test_and_set(&common);"),
    ("Processus Pi\n  masquer les interruptions\n  SC\n  démasquer les interruptions\n", "disable_interrupts(); critical; enable_interrupts();"),
    ("semaphore s; cond_t c; mutex_t m;\nprocess A { s.signal(2); cond_signal(&c, &m); sched_yield(); __sync_synchronize(); }\n",
     "in 1..2) { V(s); } signal(c); fence(); }"),
    ("binarysem s;\nmain() { initialsem(s, 1); cout << \"a\" << 1 << 'b' << endl; }\n", 'sem_init(s, 1); print("a", 1, "b", "\\n");'),
    ("class L implements Lock { AtomicInteger owner = new AtomicInteger(2);\npublic void lock() { while (!owner.compareAndSet(2, ThreadID.get())) {} }\n"
     "public void unlock() { owner.set(2); } }\n",
     "while (!(compare_and_swap(&owner, 2, ThreadID) == 2)) { }"),
    ("class C { int v; synchronized int take() { while (v == 0) wait(); return v; } }\nC c = new C();\ncobegin { c.take(); c.take(); }\n",
     "lock(this); while (v == 0) { wait(waiters, this); } int result = v; unlock(this); return result;"),
    ("int v[3];\nwhile (existe k != i avec v[k] > 0) { /* attente */ }\nSC\n", "while (exists (k in 0..2) k != i && v[k] > 0) { }"),
    ("int x\nProcédure f(donnée a : entier ; donnée résultat b : entier)\n  b ← a\nProcessus A\n  f(1, x)\n", "f(int a, int *b) { *b = a; }"),
    ("class L { boolean b; void lock() { b = true; } void unlock() { b = false; }\n"
     "public static void main(String[] a) { if (a.length > 0) { new Test(new L()).start(); } } }\n", "noncritical; lock(); critical; unlock();"),
    # Monitors
    ("monitor M { condition c; void f() { waitc(c); } }\nprocess A { f(); }\n", "hoare monitor M"),
    ("mesa monitor M { condition c; void f() { waitc(c); } }\nprocess A { f(); }\n", "mesa monitor M"),
    ("monitor M; var c: condition;\nprocedure f; begin c.wait end;\nend monitor\nprocess A; begin M.f end;\n", "hoare monitor M"),
    ("monitor M; var c: condition;\nprocedure f; begin broadcast(c) end;\nend monitor\nprocess A; begin M.f end;\n", "mesa monitor M"),
    ("monitor M { cond c\n void f() { wait(c) } }\nprocess A { M.f() }\n", "mesa monitor M"),
]

# A text, the line of its error, and a part of the message.
REFUSALS = [
    ("bool b\nProcess Pi:\n  while b\n  b = true\n  critical section\n", 4, "or come after an empty loop"),
    ("int a, x;\nP1:\n  if (a == 1)\n     x = 1;\n     x = 2;\nP2:\n  x = 3\n", 5, "could be inside the 'if' of line 3"),
    ("var a, x: entier\nProcessus A\n  si a = 1 alors x := 1 ; x := 2\n", 3, "could be inside the 'si'"),
    ("var x: integer;\nprocess A;\nbegin\n    while x = 0 do\n  x := 1\nend;\n", 5, "or come after an empty loop"),
    ("var x: entier\nProcessus A\n  tant que x = 0 faire ;\n     x := 1\n", 4, "could be inside the 'tant que'"),
    ("var x: integer;\nprocess A;\nbegin\n  x := 1\nend;\nend;\n", 6, "closes nothing"),
    ("int x;\np1: x = 1;\np2: x = 2;\n", 2, "could number a line, or head a process"),
    ("int x\nP1:\n  x = 1\nFumeur:\n  x = 2\nGuichet:\n  x = 3\n", 6, "could head a process, or label a step"),
    ("bool f;\nProcess P0:\nwhile (true) { while (f); critical section }\n", 2, "nobody to exclude"),
    ("int x\nP1:\n  while x\n      x ← 0\n    x ← 1\nP2:\n  x ← 2\n", 5, "could be inside the 'while' of line 3"),
    ("int x\nProducer:\n  for k in 0..1:\n    loop:\n      x = k\nConsumer:\n  x = 2\n", 3, "never gets past its first round"),
    ("bool f[2]\nProcess Pi:\n  for i in 0..1:\n    f[i] = true\n    critical\n", 3, "could number the processes"),
    ("bool f[2]\nfor i in 0..1:\n    f[i] = true\n    critical\n", 2, "could number the processes"),
    ("lock_t held = 0\nP1:\n  held = 1\nP2:\n  held = 0\n", 1, "add 'typedef int lock_t;'"),
    ("int x;\nprocess A { asm(\"cli\"); x = 1; }\n", 2, "disable_interrupts"),
    ("int s\ns = 1\nwhile fetch-and-add(s, -1) < 1\n  fetch-and-add(s, 1)\nCS\n", 2, "could run once, or in each process"),
    ("int x\nvoid f() { x++ }\ncobegin\n  for (k = 0; k < 2; k++) f();\ncoend\n", 4, "or be one process"),
    ("int x\np:\np1: x ← 1\np2: x ← 2\nq:\nq1: x ← 1\nq2: x ← 2\nend\np3: until x = 0\n", 9, "closes nothing"),
    ("int x\n// thread 1\nx = 1\n// thread 2\n}\n", 5, "closes nothing"),
    ("class C:\n  def f(self*):\n    pass\n## Thread A\npass\n", 2, "each of which takes 'self'"),
    ("b = Barrier(1)\n## Thread A\n" + "b.wait()\n" * 1001, 1003, "more than the limit of 1000 places"),
    ("int x\nco x = 1; // x = 2;\n", 2, "this 'co' has no 'oc'"),
    ("int x;\nwhile (1) x = 1;\nwhile (1) x = 2;\n", 3, "can never run"),
    ("int x\nloop forever\nx ← 1\nloop forever\nx ← 2\n", 4, "or be another process"),
    ("int x\nProducer:\n  x = 1\ncobegin Producer; Consumer coend\n", 4, "no process or procedure 'Consumer'"),
    ("semaphore a[3] = 1, b[4] = 1;\nwait(a[(i + 1) % 3]); wait(b[(i + 1) % 4]);\n", 2, "say how many"),
    ("int count\nProducer:\n  increment count\nConsumer:\n  while (count == 0);\n", 3, "may change what line 5 depends on"),
    ("semaphore s = 1\nP1:\n  release the door\nP2:\n  wait(s)\n", 3, "hardly private work"),
    ("semaphore door = 1\nP1:\n  take door\nP2:\n  wait(door)\n", 3, "may use 'door'"),
    ("int x\nP1:\n  x = 1\n  sonst\n  x = 2\nP2:\n  x = 3\n", 4, "hardly private work"),
    ("bool b\nProcess Pi:\n  critcal section\n", 3, "hardly private work"),
    ("bool b\nProcess Pi:\n  now in the critical section at last\n", 3, "nothing marks that"),
    ("var lock, key: boolean;\nrepeat\n  key := true;\n  repeat Swap(lock, key) until not key;\n  CS;\n  lock := false\nuntil false\n",
     1, "'key' could be shared or private"),
    ("bool L;\nvoid AcquireLock(bool L) { while (TAS(L)); }\nvoid ReleaseLock(bool L) { L = false; }\n", 2, "could be the shared variable"),
    ("var x: entier\nProcessus A\n  selon x faire\n", 3, "this form of 'selon' is not read"),
    ("int x\nprocess A\n    x = 1\n    process 2\n    x = 2\n", 4, "or be a step of the one above"),
    ("int x\nprocess A\n  loop\n    thread 2\n      x = 2\n", 4, "or be a step in the loop of line 3"),
    ("int x\nprocess A(var y: integer)\n  y := 1\nprocess B\n  x := 1\n", 2, "nothing says what 'A' is given"),
    ("b = Barrier(2)\n## Thread A\nb.lock()\n", 3, "a Barrier has only 'wait()'"),
    ("var v: shared integer;\nprocess A;\nbegin\n  region v do\n  v := 1\nend;\n", 4, "'region' is not read"),
    ("integer a, b\np:\n  await 0 <= a < b\nq:\n  a ← 1\n", 3, "two ways"),
    ("x = 0\ny = 0\n## Thread A\nx, y = y, x\n", 4, "one variable at a time"),
    ("monitor M;\nvar x: integer;\nprocedure f; begin x := 1 end;\nprocedure run; begin f end;\nbegin cobegin run; run coend end.\n",
     4, "inside the monitor or after it"),
    ("process P[3] { <await (true)> }\n", 1, "or how many there are"),
    ("class A { int x; void lock() { int x = 1; this.x = x; } void unlock() { } }\n", 1, "rename the local 'x'"),
    ("var f: array[2..1] of boolean;\nprocess A; begin f[1] := true end;\n", 1, "the range 2..1 is empty"),
]

PROGRAMS = sorted([*(ROOT / "tests/programs/dialects").glob("*.ilv"), *(ROOT / "tests/programs/notation").glob("*.ilv"),
                   *(ROOT / "tests/programs/language").glob("*.ilv"), *(ROOT / "programs").glob("*monitors/*.ilv")])

PASCAL_LOCK = """\
var keen : array[1..2] of boolean;
    last : 1..2;
Process Pi
begin
  repeat
    keen[i] := true;
    if true then last := i;
    while keen[j] and (last = i) do ;
    critical section;
    keen[i] := false
  forever
end
"""

COLUMNS_LOCK = """\
boolean wantp ← false, wantq ← false
p                           q
loop forever                loop forever
p1: wantp ← true            q1: wantq ← true
p2: while wantq             q2: while wantp
p3:    skip                 q3:    skip
p4: critical section        q4: critical section
p5: wantp ← false           q5: wantq ← false
"""

FRENCH_LOCK = """\
var désir : tableau[0..1] de booléen
Processus i
  répéter
    désir[i] ← vrai
    tant que désir[j] faire rien fin tant que
    section critique
    désir[i] ← faux
  jusqu'à faux
"""


class DialectTest(CommandTest):
    def verdicts(self, text, *flags):
        report = self.run_json("check", "-", *flags, input=text)
        return {name: (entry["verdict"], entry.get("bound")) for name, entry in report["properties"].items()}

    def test_readings(self):
        for text, part in READINGS:
            with self.subTest(text):
                listing = self.run_command("show", "--core", "-", input=text, status=0).stdout
                self.assertIn(part, " ".join(listing.split("\n\n", 1)[1].split()))

    def test_refusals(self):
        for text, line, part in REFUSALS:
            with self.subTest(text):
                errors = self.run_command("check", "-", input=text, status=2).stderr
                self.assertRegex(errors, f"<stdin>:{line}:\\d+: error: .*{re.escape(part)}")

    def test_the_reading_is_core_and_has_the_same_verdicts(self):
        def both(path):
            listing = self.run_command("show", "--core", path)
            if listing.returncode == 0 and "--entry" not in path.read_text():
                # A value that grows for ever would take many seconds. With several threads, how far a
                # search has come when memory runs out depends on their timing.
                limit = ("--max-memory", "16M", "--threads", "1")
                return (self.verdicts(path.read_text(), *limit),
                        self.verdicts(listing.stdout, *limit, "--dialect", "core", "--strict"))
        stride = 4 if SANITIZED else 1  # the release build runs them all
        with concurrent.futures.ThreadPoolExecutor(2) as pool:
            results = [(path, pair) for path, pair in zip(PROGRAMS[::stride], pool.map(both, PROGRAMS[::stride])) if pair]
        self.assertGreater(len(results), 15 if SANITIZED else 80)
        for path, (original, reread) in results:
            self.assertEqual(original, reread, path)

    def test_the_reading_starts_no_line_with_a_number(self):
        listing = self.run_command("show", "--core", "-", input="const M = 2; process A { fill(M); }", status=0).stdout
        self.run_command("check", "-", "--dialect", "core", input=listing, status=0)

    def test_the_reading_has_a_supplied_noncritical_unless_that_is_owed_a_step(self):
        self.assertIn("while (1) {\n        noncritical;\n", self.run_command("show", "--core", "-", input=PASCAL_LOCK).stdout)
        buffer = ("semaphore m = 1, full;\nprocess A { while (1) { P(m); critical; V(m); V(full); P(full); } }\n"
                  "process B { while (1) { P(m); critical; V(m); V(full); } }")
        listing = self.run_command("show", "--core", "-", input=buffer).stdout
        self.assertIn("owed a step", " ".join(listing.replace("//", "").split()))
        self.assertNotRegex(listing, r"(?m)^ +noncritical;")

    def test_the_report_names_the_dialect_and_a_flag_forces_it(self):
        self.assertEqual(self.run_json("check", "-", input=FRENCH_LOCK)["dialect"], "french")
        self.assertIn("read as French pseudo-code", self.run_command("check", "-", input=FRENCH_LOCK).stdout)
        self.assertEqual(self.run_json("check", "peterson")["dialect"], "core")
        self.run_command("check", "-", "--dialect", "core", input=FRENCH_LOCK, status=2)
        either = "int x; process A { x = 1; if (x = 2) x = 3; } final x == 1;"
        self.run_command("check", "-", input=either, status=1)
        self.run_command("check", "-", "--dialect", "pascal", input=either.replace("==", "="), status=0)

    def test_the_report_says_which_rule_a_monitor_follows(self):
        for name, rule in ("buffer-hoare-monitor", "Hoare's rule"), ("parking-mesa-while", "Mesa's rule"):
            self.assertIn(rule, " ".join(self.run_command("check", name).stdout.split()))

    def test_sections_are_seen_in_six_languages(self):
        for phrase in ("sección crítica", "seção crítica", "região crítica", "kritischer Abschnitt", "sezione critica",
                       "code de la section critique", "Critical section of process i"):
            for marker in f"/* {phrase} */", f"<{phrase}>":
                with self.subTest(marker):
                    text = f"bool b;\nwhile (1) {{ while (b); b = 1;\n{marker}\nb = 0; }}"
                    self.assertEqual(self.verdicts(text)["mutual-exclusion"][0], "violated")

    def test_a_section_in_only_one_process_is_pointed_out(self):
        text = "bool b; process A { while (b); critical; } process B { while (b); %s }"
        self.assertIn("Only A has a section marked", self.run_command("check", "-", input=text % "").stdout)
        self.assertNotIn("has a section marked", self.run_command("check", "-", input=text % "critical;").stdout)

    def test_readers_share_their_section_but_not_with_a_writer(self):
        text = ("room = Semaphore(2)\n## Thread reader\nroom.wait()\n# critical section for readers\nroom.signal()\n"
                "## Thread writer * 1\nroom.wait()\nroom.wait()\n# critical section for writers\nroom.signal(2)\n")
        self.assertEqual({name: self.verdicts(text)[name][0] for name in ("assertions", "mutual-exclusion")},
                         {"assertions": "holds", "mutual-exclusion": "holds"})
        self.assertEqual(self.verdicts(text.replace("room.wait()\nroom.wait()", "room.wait()"))["assertions"][0], "violated")

    def test_a_lightswitch_lets_readers_share_and_keeps_writers_out(self):
        text = ("light = Lightswitch()\nroom = Semaphore(1)\nr = 0\n"
                "## Thread reader\nlight.lock(room)\n<r += 1>\nassert(r < %d)\n<r -= 1>\nlight.unlock(room)\n"
                "## Thread writer\nroom.wait()\nassert(r == 0)\nroom.signal()\n")
        self.assertEqual(self.verdicts(text % 3), {"assertions": ("holds", None), "deadlock-freedom": ("holds", None)})
        self.assertEqual(self.verdicts(text % 2)["assertions"][0], "violated")

    def test_a_barrier_keeps_rounds_apart(self):
        text = ("n = %d\nb = Barrier(n)\nn = 0\ndone = [0, 0]\n## Thread A\nfor k in range(2):\n    done[0] += 1\n    b.wait()\n    assert(done[1] >= done[0])\n"
                "## Thread B\nfor k in range(2):\n    done[1] += 1\n    b.phase1()\n    b.phase2()\n")
        self.assertEqual(self.verdicts(text % 2), {"assertions": ("holds", None), "deadlock-freedom": ("holds", None)})
        self.assertEqual(self.verdicts(text % 1)["assertions"][0], "violated")
        self.assertEqual(self.verdicts(text % 3)["deadlock-freedom"][0], "violated")

    def test_a_heading_takes_its_count_from_a_flag(self):
        report = self.run_json("check", "-", "-D", "Client=3", input="int x\nClient:\n  x = 1\nServer:\n  x = 2\n")
        self.assertEqual(report["processes"], ["Client[0]", "Client[1]", "Client[2]", "Server"])

    def test_a_loop_in_a_cobegin_is_one_process_or_several(self):
        text = "int x%s\nvoid f() { x++; }\ncobegin %s coend\n"
        self.assertIn("this loop is one process", self.run_command("check", "-", input=text % (";", "for (int k = 0; k < 2; k++) f();")).stdout)
        for loop, count in ("for k := 1 to 2 do f();", 2), ("f(); { for (k = 0; k < 3; k++) f(); }", 2):
            self.assertEqual(len(self.run_json("check", "-", input=text % ("", loop))["processes"]), count)

    def test_code_that_cannot_run_is_pointed_out(self):
        result = self.run_command("check", "-", input="int x; void f() { }\nprocess A { while (1) x = 1;\nx = 2; }")
        self.assertIn("<stdin>:3:1: warning: this can never run, since line 2", result.stderr)
        self.assertIn("nothing calls 'f'", result.stdout)
        for live in "while (1) { if (x) break; } x = 2;", "while (1) { if (x) goto out; } out: x = 2;", "while (1) ; return;":
            self.assertNotIn("never run", self.run_command("check", "-", input=f"int x; process A {{ {live} }}").stderr)

    def test_traces_keep_the_indices_and_lines_of_the_text(self):
        broken = PASCAL_LOCK.replace("keen[j] and", "false and")
        self.assertRegex(self.run_command("check", "-", input=broken, status=1).stdout, r"\b6\b.*STORE keen\[2\]")
        outside = self.run_command("check", "-", input=PASCAL_LOCK.replace("keen[j]", "keen[i - 1]"), status=1).stdout
        self.assertIn("index 0 is outside keen, which has 1..2", " ".join(outside.split()))

    def test_fences_are_written_in_the_dialect(self):
        for text, added in ((PASCAL_LOCK, "then begin last := i; fence(); end;\n"), (FRENCH_LOCK, "\n    fence()\n"),
                            (COLUMNS_LOCK, "q1: wantq ← true; fence()")):
            with self.subTest(added):
                self.write("a.ilv", text)
                flags = "--memory", "tso", "--check", "mutual-exclusion"
                patch = self.run_json("fences", "a.ilv", *flags, status=0)["patch"]
                subprocess.run(["patch", "-s", "a.ilv"], input=patch.encode(), cwd=self.folder, check=True)
                patched = (self.folder / "a.ilv").read_text()
                self.assertEqual(patched.count("fence()"), 2 if text is COLUMNS_LOCK else 1)
                self.assertIn(added, patched)
                self.run_command("check", "a.ilv", *flags, status=0)

    def test_encodings_and_pasting(self):
        forms = [lambda text: codecs.BOM_UTF8 + text.encode(), lambda text: text.replace("\n", "\r\n").encode("utf-16"),
                 lambda text: text.replace(" ", "\u00a0").encode(), lambda text: text.replace("'", "’").encode(),
                 lambda text: text.replace("←", ":=").encode("cp1252"), lambda text: text.replace("é", "e\u0301").encode()]
        for text in FRENCH_LOCK, PASCAL_LOCK, COLUMNS_LOCK:
            clean = self.verdicts(text)
            for number, form in enumerate(forms):
                with self.subTest(text=text, form=number):
                    report = self.run_json("check", self.write("a.ilv", form(text)))
                    self.assertEqual({name: (entry["verdict"], entry.get("bound")) for name, entry in report["properties"].items()}, clean)

    def test_a_saved_run_of_a_dialect_replays(self):
        self.write("a.ilv", FRENCH_LOCK)
        self.write("run.json", json.dumps(self.run_json("check", "a.ilv", "--dialect", "french", status=1)))
        self.assertIn("deadlock", self.run_command("replay", "a.ilv", "run.json", status=1).stdout)


class AdviceTest(CommandTest):
    """Each applies what the message says, as a user would, and checks the result."""

    def with_advice_applied(self, text):
        for _ in range(6):
            result = self.run_command("check", "-", "--json", input=text)
            if result.returncode != 2:
                return {name: entry["verdict"] for name, entry in json.loads(result.stdout)["properties"].items()}
            declaration = re.search(r"add (?:the shared )?'([^']+)'", result.stderr)
            processes = re.search(r"as in '(cobegin[^']+)'", result.stderr)
            self.assertTrue(declaration or processes, result.stderr)
            text = f"{declaration[1]}\n{text}" if declaration else f"{text}\n{processes[1]}\n"
        self.fail(text)

    def test_a_right_lock_is_right_once_its_variables_are_declared(self):
        for text in (
                "do { key = true; while (key) Swap(&lock, &key); CS; lock = false; } while (true);",
                "void enter() { old = true; while (old) old = TestAndSet(&lock); }\nvoid leave() { lock = false; }",
                "process P(i in 0..1) { while (1) { flag[i] = true; turn = 1 - i; while (flag[1 - i] && turn != i); CS; flag[i] = false; } }",
                "Processus i\n  répéter\n    veut[i] := vrai\n    tour := j\n    attendre non veut[j] ou tour = i\n    SC\n    veut[i] := faux\n  jusqu'à faux",
                "Process Pi\nbegin\n  repeat wait(door); critical section; signal(door) forever\nend"):
            with self.subTest(text):
                verdicts = self.with_advice_applied(text)
                self.assertEqual([verdicts[name] for name in ("assertions", "deadlock-freedom", "mutual-exclusion")], ["holds"] * 3)

    def test_philosophers_get_a_fork_each(self):
        verdicts = self.with_advice_applied("do { wait(fork[i]); wait(fork[(i + 1) % 3]); signal(fork[i]); signal(fork[(i + 1) % 3]); } while (1);")
        self.assertEqual(verdicts, {"assertions": "holds", "deadlock-freedom": "violated"})

    def test_procedures_that_nothing_runs_can_be_run(self):
        for text in ("var s: semaphore;\nprocedure give; begin signal(s) end;\nprocedure take; begin wait(s) end;",
                     "s = Semaphore(0)\ndef give():\n    s.signal()\ndef take():\n    s.wait()",
                     "semaphore s;\nvoid give() { V(s); }\nvoid take() { P(s); }"):
            with self.subTest(text):
                self.assertEqual(self.with_advice_applied(text)["deadlock-freedom"], "holds")

    def test_each_reading_that_a_refusal_offers_is_then_read(self):
        loop = "var b: boolean;\nProcess Pi:\n  while b do{}\n  {}b := true\n  critical section\n"
        body = "var a, x: integer;\nprocess A;\nbegin\n  if a = 1 then{}\n    x := 1;\n{}x := 2{}\nend;\n"
        for refused, readings in (
                (loop.format("", ""), {loop.format("", "  "): "while (b) { b = true; }", loop.format(";", ""): "while (b) { } b = true;"}),
                (body.format("", "    ", ""), {body.format(" begin", "    ", " end"): "x = 1; x = 2; } }", body.format("", "  ", ""): "x = 1; } x = 2;"})):
            self.run_command("check", "-", input=refused, status=2)
            for text, part in readings.items():
                self.assertIn(part, " ".join(self.run_command("show", "--core", "-", input=text, status=0).stdout.split()))
