// Enough to hand a function's further arguments on to vprintf(). To read one is not modelled.
#pragma once
typedef int va_list;
#define va_start(list, ...) ((void)((list) = 0))
#define va_end(list) ((void)0)
#define va_arg(list, type) ((type)va_arg(list))
