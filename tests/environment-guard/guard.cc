// A new variable may move the whole environment, and so crash a thread that is in getenv. That
// happens once in thousands of starts; under this library, it happens every time that it could.

#include <cstdio>
#include <cstdlib>

#include <dlfcn.h>
#include <sys/single_threaded.h>

extern "C" int setenv(const char* name, const char* value, int replace) {
  if (!__libc_single_threaded && std::getenv(name) == nullptr) {
    std::fprintf(stderr, "%s was added to the environment while other threads ran\n", name);
    std::abort();
  }
  return reinterpret_cast<decltype(&setenv)>(dlsym(RTLD_NEXT, "setenv"))(name, value, replace);
}
