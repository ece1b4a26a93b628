ENTRY(reset)
MEMORY {
    FLASH : ORIGIN = 0, LENGTH = 256K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .data : { *(.data*) } > RAM
    .bss : { *(.bss*) *(COMMON) } > RAM
    ASSERT(SIZEOF(.data) == 0, "reset() copies no data")
    stack_bottom = ALIGN(4);
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
