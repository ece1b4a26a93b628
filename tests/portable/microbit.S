/* The vectors, and the one semihosting call, of microbit.c. */
    .syntax unified
    .section .vectors, "a"
    .word stack_top, reset

    .text
    .global semihost_print
    .thumb_func
semihost_print:
    movs r1, r0
    movs r0, #4
    bkpt 0xAB
    bx lr
