/* Marks what a shared build exports; everything else in the library is hidden. */
#pragma once

#if defined(__GNUC__)
#define PAIRUP_API __attribute__((visibility("default")))
#else
#define PAIRUP_API
#endif
