// windows.h defines near, far, min and max as macros. momus.hpp hides them from the headers that it includes,
// and this file serves a host that includes those one by one. It has no guard, so that it can look again.

#include <cstddef> // libstdc++ removes min and max itself

#if defined(min) || defined(max)
#error "min and max are macros: define NOMINMAX before windows.h, or include <momus/momus.hpp> instead"
#endif

// They stand for nothing, and other Windows headers use them only through the capital forms.
#if defined(near) || defined(far)
#undef near
#undef far
#undef NEAR
#undef FAR
#define NEAR
#define FAR
#endif
