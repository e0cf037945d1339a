#pragma once
#include <getopt.h>
#include <sys/types.h>
typedef long intptr_t;
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define _SC_NPROCESSORS_ONLN 84
unsigned sleep(unsigned);
int usleep(useconds_t);
pid_t getpid(void);
ssize_t write(int, const void *, size_t);
long syscall(long, ...);
void _exit(int);
