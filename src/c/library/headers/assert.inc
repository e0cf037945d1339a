#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) __interleave_assert((_Bool)(__VA_ARGS__), #__VA_ARGS__)
#endif
void __interleave_assert(_Bool, const char *);
#define static_assert _Static_assert
