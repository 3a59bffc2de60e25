/* getrandom(2) as it is while the pool fills, or where it is broken. For LD_PRELOAD. */
#include <errno.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <unistd.h>

ssize_t getrandom(void *buffer, size_t length, unsigned flags) {
    static int gathered;
    if (getenv("READY_ONCE_ASKED_TO_BLOCK")) {
        gathered |= length > 0 && !(flags & GRND_NONBLOCK);
        errno = EAGAIN;
        return gathered ? syscall(SYS_getrandom, buffer, length, flags) : -1;
    }
    const char *ready = getenv("READY_ONCE_FILE_EXISTS");
    if (!ready) {
        errno = EIO;
        return -1;
    }
    while (access(ready, F_OK) != 0) {
        if (flags & GRND_NONBLOCK) {
            errno = EAGAIN;
            return -1;
        }
        usleep(1000);
    }
    return syscall(SYS_getrandom, buffer, length, flags);
}
