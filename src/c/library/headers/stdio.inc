#pragma once
#include <stdarg.h>
#include <stddef.h>
typedef long ssize_t;
typedef struct __interleave_file FILE;
#define stdout ((FILE *)1)
#define stderr ((FILE *)2)
#define stdin ((FILE *)3)
#define EOF (-1)
#define BUFSIZ 8192
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
int printf(const char *, ...), fprintf(FILE *, const char *, ...), sprintf(char *, const char *, ...),
    snprintf(char *, size_t, const char *, ...), scanf(const char *, ...), fscanf(FILE *, const char *, ...),
    sscanf(const char *, const char *, ...), puts(const char *), fputs(const char *, FILE *), putchar(int),
    fputc(int, FILE *), putc(int, FILE *), getchar(void), fgetc(FILE *), getc(FILE *), fflush(FILE *);
char *fgets(char *, int, FILE *);
void perror(const char *);
FILE *fopen(const char *, const char *);
