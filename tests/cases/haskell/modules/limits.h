#ifndef LIMIT
#define LIMIT 9
#endif
