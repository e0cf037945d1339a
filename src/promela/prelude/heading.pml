/* Written by `interleave export --promela`. Each `atomic` block is one step of the program.
 *
 *   spin -a model.pml && cc -O2 -DNFAIR=18 -o pan pan.c
 *   ./pan -N assertions
 *   ./pan -N mutual_exclusion            if there is a critical section
 *   ./pan -a -f -N starvation_freedom    if there is any section
 */
