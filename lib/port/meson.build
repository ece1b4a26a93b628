port_sources = files(
  'custom.c', 'name.c', 'port.c', 'simulated.c', 'tcp.c', 'waiter.c',
  os / 'os.c', os / 'socket.c',
  os / (os == 'windows' and not serialport.found() ? 'no_device.c' : 'device.c'),
  serialport.found() ? 'serialport.c' : 'no_serialport.c',
  host_machine.system() == 'linux' ? 'i2c_linux.c' : 'no_i2c.c',
)
