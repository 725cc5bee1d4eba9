/* Preloaded into 32-bit Wine under qemu-i386 7.2, which takes MAP_FIXED_NOREPLACE for a mere hint. Wine then
 * spends most of a minute at every start probing for address space. Needs no 32-bit headers or libraries. */
enum {
    SYS_MUNMAP = 91,
    SYS_MMAP2 = 192,
    FIXED_NOREPLACE = 0x100000,
    PAGE_SIZE = 4096
};
enum {
    ALREADY_MAPPED = 17,
    INVALID_ARGUMENT = 22,
    LAST_ERRNO = 4095
};

int *__errno_location(void);
long raw_syscall(long number, long a, long b, long c, long d, long e, long f);
long mmap64(long address, long size, long protection, long flags, long file, long long offset);

__asm__(".text\n.hidden raw_syscall\nraw_syscall:\n"
        "push %ebp; push %edi; push %esi; push %ebx\n"
        "mov 20(%esp), %eax; mov 24(%esp), %ebx; mov 28(%esp), %ecx; mov 32(%esp), %edx\n"
        "mov 36(%esp), %esi; mov 40(%esp), %edi; mov 44(%esp), %ebp\n"
        "int $0x80\n"
        "pop %ebx; pop %esi; pop %edi; pop %ebp; ret\n");

long mmap64(long address, long size, long protection, long flags, long file, long long offset)
{
    const long page = (long)(offset / PAGE_SIZE);
    const long result =
        offset % PAGE_SIZE ? -INVALID_ARGUMENT : raw_syscall(SYS_MMAP2, address, size, protection, flags, file, page);

    if (result < 0 && result >= -LAST_ERRNO) {
        *__errno_location() = (int)-result;
        return -1;
    }
    if ((flags & FIXED_NOREPLACE) && result != address) {
        raw_syscall(SYS_MUNMAP, result, size, 0, 0, 0, 0);
        *__errno_location() = ALREADY_MAPPED;
        return -1;
    }
    return result;
}
