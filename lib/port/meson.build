linux = host_machine.system() == 'linux'

port_sources = files(
  'address.c', 'custom.c', 'name.c', 'port.c', 'simulated.c', 'tcp.c', 'waiter.c',
  os / 'device.c', os / 'os.c', os / 'socket.c',
  serialport.found() ? 'serialport.c' : 'no_serialport.c',
  linux ? 'i2c_linux.c' : 'no_i2c.c',
)
if os == 'windows'
  port_sources += files('windows/lookup.c')
else
  port_sources += files(
    'posix/tty.c',
    linux ? 'posix/tty_linux.c' : 'posix/tty_other.c',
    has_getaddrinfo_a ? 'posix/lookup_glibc.c' : 'posix/lookup_other.c',
  )
endif
